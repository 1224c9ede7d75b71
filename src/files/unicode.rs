//! Turns UTF-16 and UTF-32 into UTF-8.

use super::fault::{Fault, Reading};
use super::stream::{Source, Stream, Warn};
use crate::error::Result;

const BYTE_ORDER_MARK: u32 = 0xfeff;
/// The most bytes of a character, in each of the three encodings.
const LONGEST_CHARACTER: usize = 4;
/// The bytes by which text without a byte-order mark is told from binary data.
const SAMPLE: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Encoding {
    /// The bytes of a code unit.
    unit_size: usize,
    is_big_endian: bool,
}

/// UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
const ENCODINGS: [Encoding; 4] = [
    Encoding { unit_size: 4, is_big_endian: false },
    Encoding { unit_size: 4, is_big_endian: true },
    Encoding { unit_size: 2, is_big_endian: false },
    Encoding { unit_size: 2, is_big_endian: true },
];

impl Encoding {
    /// Tells the encoding by a byte-order mark, or else by the zeros in the first character. `None` is UTF-8.
    pub fn of(stream: &mut Stream) -> Reading<Option<Self>> {
        let start = stream.peek_exactly(SAMPLE)?;
        Ok(ENCODINGS.into_iter().find(|encoding| match encoding.units(start).next() {
            Some(BYTE_ORDER_MARK) => true,
            // Many binary formats start with a small number too, but text has no NUL.
            Some(first) if (u32::from(b'\t')..=u32::from(b'~')).contains(&first) => {
                b">@".contains(&(first as u8)) || encoding.units(start).all(|unit| unit != 0)
            }
            _ => false,
        }))
    }

    fn name(self) -> &'static str {
        if self.unit_size == 2 { "UTF-16" } else { "UTF-32" }
    }

    fn units(self, bytes: &[u8]) -> impl Iterator<Item = u32> {
        let append = |value: u32, &byte: &u8| value << 8 | u32::from(byte);
        bytes.chunks_exact(self.unit_size).map(move |unit| {
            if self.is_big_endian { unit.iter().fold(0, append) } else { unit.iter().rfold(0, append) }
        })
    }

    /// The first character of `bytes`, and its size there.
    fn decode(self, bytes: &[u8]) -> Reading<(char, usize)> {
        const HIGH_SURROGATES: std::ops::Range<u32> = 0xd800..0xdc00;
        let mut units = self.units(bytes);
        let mut next_unit = || units.next().ok_or(Fault::TruncatedText(self.name()));
        let first = next_unit()?;
        let (character, size) = if self.unit_size == 2 && HIGH_SURROGATES.contains(&first) {
            let pair = [first as u16, next_unit()? as u16];
            (char::decode_utf16(pair).next().and_then(|character| character.ok()), size_of_val(&pair))
        } else {
            (char::from_u32(first), self.unit_size)
        };
        Ok((character.ok_or(Fault::CorruptText(self.name()))?, size))
    }
}

/// The source of a stream's text in UTF-8.
pub(super) struct Transcoder {
    pub input: Stream,
    pub encoding: Encoding,
}

impl Source for Transcoder {
    fn read(&mut self, out: &mut [u8]) -> Reading<usize> {
        let bytes = self.input.peek(LONGEST_CHARACTER)?;
        let (mut consumed, mut produced) = (0, 0);
        while consumed < bytes.len() && produced + LONGEST_CHARACTER <= out.len() {
            match self.encoding.decode(&bytes[consumed..]) {
                Ok((character, size)) => {
                    produced += character.encode_utf8(&mut out[produced..]).len();
                    consumed += size;
                }
                // The next call has the whole character, and meets the fault again if it is one.
                Err(_) if produced > 0 => break,
                Err(fault) => return Err(self.input.later_fault().unwrap_or(fault)),
            }
        }
        self.input.skip(consumed);
        Ok(produced)
    }

    fn fraction_read(&self) -> f64 {
        self.input.fraction_read()
    }

    fn tell_doubts(&self, warn: Warn<'_>) -> Result<()> {
        self.input.tell_doubts(warn)
    }
}
