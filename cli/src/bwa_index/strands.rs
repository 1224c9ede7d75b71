//! Bases at 2 bits each, the first one highest: a genome's forward strand, and then both.

use std::ops::Range;

use sparsix::{BitOrder, Text};

use crate::failure::Result;
use crate::sys;

pub const PER_BYTE: usize = 4;

/// The code of A, C, G or T in either case. Any other letter gets some code.
fn code_of(letter: u8) -> u8 {
    (letter >> 1 ^ letter >> 2) & 3
}

/// Reverses the order of the four bases in a byte.
pub fn reversed(byte: u8) -> u8 {
    let swapped = byte.rotate_left(4);
    (swapped & 0x33) << 2 | swapped >> 2 & 0x33
}

/// Four codes, a byte each, as one byte with the first one highest.
pub fn pack(codes: [u8; PER_BYTE]) -> u8 {
    let word = u32::from_be_bytes(codes);
    let pairs = word | word >> 6;
    (pairs | pairs >> 12) as u8
}

/// All bits after the last base are 0.
#[derive(Default)]
pub struct Bases {
    bytes: Vec<u8>,
    len: usize,
}

impl Bases {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The bytes must hold `position`.
    fn set(&mut self, position: usize, code: u8) {
        let shift = 2 * (PER_BYTE - 1 - position % PER_BYTE);
        let byte = &mut self.bytes[position / PER_BYTE];
        *byte = *byte & !(3 << shift) | code << shift;
    }

    fn get(&self, position: usize) -> u8 {
        self.bytes[position / PER_BYTE] >> (2 * (PER_BYTE - 1 - position % PER_BYTE)) & 3
    }

    /// Letters that are no bases get any code.
    pub fn append(&mut self, letters: &[u8]) {
        let (head, rest) = letters.split_at(letters.len().min(self.len.wrapping_neg() % PER_BYTE));
        let (fours, tail) = rest.as_chunks();
        let (start, end) = (self.len, self.len + letters.len());
        self.bytes.extend(fours.iter().map(|four| pack(four.map(code_of))));
        self.bytes.resize(end.div_ceil(PER_BYTE), 0);
        for (position, &letter) in (start..).zip(head).chain((end - tail.len()..).zip(tail)) {
            self.set(position, code_of(letter));
        }
        self.len = end;
    }

    /// These bases, and then their reverse complement. A sort reads them at random, so they get huge pages.
    pub fn into_both_strands(self) -> BothStrands {
        let len = 2 * self.len;
        let mut both = Self { bytes: sys::zeros_in_huge_pages(len.div_ceil(PER_BYTE)), len };
        both.bytes[..self.bytes.len()].copy_from_slice(&self.bytes);
        drop(self);
        let strand = len / 2;
        let (forward, reverse) = both.bytes.split_at_mut(strand.div_ceil(PER_BYTE));
        // With an odd strand, the whole is two bases longer than a number of bytes, and each byte mirrors two halves.
        if strand.is_multiple_of(2) {
            reverse.iter_mut().rev().zip(&*forward).for_each(|(out, &byte)| *out = !reversed(byte));
        } else {
            let halves = forward.windows(2).map(|pair| pair[0] << 4 | pair[1] >> 4);
            reverse.iter_mut().rev().skip(1).zip(halves).for_each(|(out, byte)| *out = !reversed(byte));
        }
        // That leaves the bases in the byte where the strands meet, and in the last.
        for position in (strand..strand.next_multiple_of(PER_BYTE).min(len)).chain(len - len % PER_BYTE..len)
        {
            both.set(position, 3 - both.get(len - 1 - position));
        }
        BothStrands(both)
    }
}

/// The text that all three aligners index.
pub struct BothStrands(Bases);

impl BothStrands {
    pub fn len(&self) -> usize {
        self.0.len
    }

    pub fn text(&self) -> Result<Text<'_>> {
        Ok(Text::from_packed(self.0.bytes(), 0, self.0.len(), 2, BitOrder::HighFirst)?)
    }

    /// The bytes of the forward strand, with zeros after its last base.
    pub fn forward_bytes(&self) -> (&[u8], Option<u8>) {
        let (whole, rest) = (self.len() / 2 / PER_BYTE, self.len() / 2 % PER_BYTE);
        (&self.0.bytes[..whole], (rest > 0).then(|| self.0.bytes[whole] & !(0xFF >> (2 * rest))))
    }

    /// Gives each position in `ranges` of the forward strand the low bits of the next `random` number.
    pub fn randomize(&mut self, ranges: impl Iterator<Item = Range<usize>>, mut random: impl FnMut() -> u64) {
        for position in ranges.flatten() {
            let code = (random() & 3) as u8;
            self.0.set(position, code);
            self.0.set(self.0.len - 1 - position, 3 - code);
        }
    }
}
