//! How often each letter occurs, and what that says about a file.

use super::alphabet::{Alphabet, Translation};
use super::runs;
use super::warnings::Doubt;

/// After a letter that is no base, this many are counted one by one before a run of bases is looked for again.
const SINGLE_LETTERS: usize = 64;
/// A protein holds U as selenocysteine, but far more rarely than this. RNA holds it more often.
const LETTERS_FOR_EACH_URACIL: usize = 20;

/// How often each letter other than A, C, G and T occurs.
#[derive(Clone, Debug)]
pub(crate) struct Composition {
    total: usize,
    /// By byte. The counts of A, C, G and T are incomplete.
    counts: [usize; 256],
}

impl Default for Composition {
    fn default() -> Self {
        Self { total: 0, counts: [0; 256] }
    }
}

impl Composition {
    /// Counts every byte as a letter.
    pub fn add(&mut self, letters: &[u8]) {
        self.add_run(letters, &[1; 256]);
    }

    /// Counts the bytes before the first that has no translation, and returns their number.
    #[inline(always)]
    pub(super) fn add_run(&mut self, bytes: &[u8], translation: &Translation) -> usize {
        let mut length = 0;
        'run: while length < bytes.len() {
            length += runs::bases(&bytes[length..]);
            for &byte in bytes[length..].iter().take(SINGLE_LETTERS) {
                if translation[usize::from(byte)] == 0 {
                    break 'run;
                }
                self.counts[usize::from(byte)] += 1;
                length += 1;
            }
        }
        self.total += length;
        length
    }

    /// All letters.
    pub fn total(&self) -> usize {
        self.total
    }

    /// The letters that are among `letters`, in either case.
    pub fn count(&self, letters: &[u8]) -> usize {
        let is_among = |byte: &u8| letters.contains(&byte.to_ascii_lowercase());
        (0..=u8::MAX).filter(is_among).map(|byte| self.counts[usize::from(byte)]).sum()
    }

    /// The letters other than A, C, G and T.
    pub fn others(&self) -> usize {
        self.counts.iter().sum::<usize>() - self.count(b"acgt")
    }

    /// A reason to think that the file was not meant for `alphabet`.
    pub(super) fn doubt(&self, alphabet: Alphabet) -> Option<Doubt<'static>> {
        let uracils = self.count(b"u");
        let bases = self.total - self.others() + uracils;
        let unexplained = self.others() - self.count(b"unx-.*");
        let is_like_rna = uracils > self.total / LETTERS_FOR_EACH_URACIL && bases > unexplained;
        if self.total == 0 {
            Some(Doubt::OnlyEmptyRecords)
        } else if alphabet != Alphabet::Letters && unexplained > bases {
            Some(Doubt::LikeProtein)
        } else if alphabet != Alphabet::Nucleotides && is_like_rna {
            Some(Doubt::LikeRna)
        } else {
            None
        }
    }
}
