//! Which letters a sequence can hold, and which of them match.

use crate::error::{Error, Result, ensure};

/// Which letters a sequence can hold, and which of them match. Case never matters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Alphabet {
    /// A, C, G and T match, and U is T. The other nucleotide codes, X, `-`, `.` and `*` match nothing. Any other
    /// letter is refused.
    #[default]
    Nucleotides,
    /// A, C, G and T match, and any other letter matches nothing, as with `mummer -n`.
    Acgt,
    /// Every letter matches itself, as in mummer. This serves proteins.
    Letters,
}

/// For each byte, the lower-case letter that it stands for, or 0 if it is no part of a sequence. Where only bases
/// match, every other letter stands for `n`.
pub(crate) type Translation = [u8; 256];

const fn translate(letter: u8, alphabet: Alphabet) -> u8 {
    match (letter, alphabet) {
        // These have a meaning in the files' syntax.
        (b'0'..=b'9' | b'>' | b'@' | b'+' | b';' | b'#' | b'/', _) => 0,
        (b'a' | b'c' | b'g' | b't', _) | (_, Alphabet::Letters) => letter,
        (_, Alphabet::Acgt) => b'n',
        (b'u', _) => b't',
        (b'r' | b'y' | b's' | b'w' | b'k' | b'm' | b'b' | b'd' | b'h' | b'v' | b'n', _) => b'n',
        (b'x' | b'-' | b'.' | b'*', _) => b'n',
        _ => 0,
    }
}

const fn table(alphabet: Alphabet) -> Translation {
    let mut table = [0; 256];
    let mut byte = b'!';
    while byte <= b'~' {
        table[byte as usize] = translate(byte.to_ascii_lowercase(), alphabet);
        byte += 1;
    }
    table
}

impl Alphabet {
    pub(crate) fn translation(self) -> &'static Translation {
        match self {
            Self::Nucleotides => &const { table(Self::Nucleotides) },
            Self::Acgt => &const { table(Self::Acgt) },
            Self::Letters => &const { table(Self::Letters) },
        }
    }

    /// Replaces letters by those that they stand for. On an error some may have changed.
    pub(crate) fn translate(self, letters: &mut [u8]) -> Result<()> {
        let translation = self.translation();
        letters.iter_mut().for_each(|letter| *letter = translation[usize::from(*letter)]);
        ensure(!letters.contains(&0), Error::Letter)
    }
}
