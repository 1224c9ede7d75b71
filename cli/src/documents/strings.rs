//! The way between a string as JSON writes it, the *literal*, and its bytes in UTF-8.
//!
//! Cuts are made in the literal, so that what stays keeps its escapes. That needs the place of each decoded byte, which
//! the parser does not tell. A lone surrogate takes three bytes, as its neighbours among the code points do.
//!
//! The parser has checked each literal that gets here.

use std::ops::Range;

use memchr::memchr;

const HIGH_SURROGATES: Range<u32> = 0xd800..0xdc00;
const LOW_SURROGATES: Range<u32> = 0xdc00..0xe000;
/// The bytes of `\uXXXX`.
const UNIT_BYTES: usize = 6;

/// The value of the `\uXXXX` that `literal` starts with, if it does.
fn code_unit(literal: &[u8]) -> Option<u32> {
    let digits = literal.strip_prefix(b"\\u")?.first_chunk::<4>()?;
    digits.iter().try_fold(0, |unit, &digit| Some(unit << 4 | char::from(digit).to_digit(16)?))
}

/// The code point of the escape that `literal` starts with, and the bytes that it takes there.
#[inline(always)]
fn escape(literal: &[u8]) -> (u32, usize) {
    let byte = match literal[1] {
        b'u' => {
            let unit = code_unit(literal).expect("the parser has checked the escape");
            return match code_unit(&literal[UNIT_BYTES..]) {
                Some(low) if HIGH_SURROGATES.contains(&unit) && LOW_SURROGATES.contains(&low) => (
                    0x1_0000 + ((unit - HIGH_SURROGATES.start) << 10) + low - LOW_SURROGATES.start,
                    2 * UNIT_BYTES,
                ),
                _ => (unit, UNIT_BYTES),
            };
        }
        b'b' => 0x08,
        b'f' => 0x0c,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        itself => itself,
    };
    (byte.into(), 2)
}

/// Appends the bytes that `literal` stands for.
pub fn decode(mut literal: &[u8], out: &mut Vec<u8>) {
    out.reserve(literal.len());
    while let Some(plain) = memchr(b'\\', literal) {
        out.extend_from_slice(&literal[..plain]);
        let (point, taken) = escape(&literal[plain..]);
        let continuation = |shift: u32| 0x80 | (point >> shift & 0x3f) as u8;
        match char::from_u32(point) {
            Some(letter) if letter.is_ascii() => out.push(letter as u8),
            Some(letter) => out.extend_from_slice(letter.encode_utf8(&mut [0; 4]).as_bytes()),
            None => out.extend([0xed, continuation(6), continuation(0)]),
        }
        literal = &literal[plain + taken..];
    }
    out.extend_from_slice(literal);
}

/// Moves forward through a literal.
pub struct Cursor<'a> {
    literal: &'a [u8],
    at: usize,
    decoded: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(literal: &'a [u8]) -> Self {
        Self { literal, at: 0, decoded: 0 }
    }

    /// Moves to an `offset` of the decoded bytes that lies between two letters. Returns the part that it has passed.
    pub fn advance_to(&mut self, offset: usize) -> &'a [u8] {
        const SURROGATE_BYTES: usize = 3;
        let start = self.at;
        while self.decoded < offset {
            let rest = &self.literal[self.at..];
            let (decoded, taken) = if rest[0] == b'\\' {
                let (point, taken) = escape(rest);
                (char::from_u32(point).map_or(SURROGATE_BYTES, char::len_utf8), taken)
            } else {
                let most = offset - self.decoded;
                let plain = memchr(b'\\', &rest[..most]).unwrap_or(most);
                (plain, plain)
            };
            self.decoded += decoded;
            self.at += taken;
        }
        &self.literal[start..self.at]
    }
}
