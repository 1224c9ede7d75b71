//! DNA from letters: an owned text of 2 bits a base, whose records are the stretches of A, C, G and T.
//!
//! The sequences follow each other with no position between them. With both strands, the reverse complement of all
//! of them comes next, so the positions `p` and `n - 1 - p` hold complementary bases. Building takes O(n) time.

use std::ops::Range;

use super::packed::{BitOrder, EACH_BYTE};
use super::{Layout, Text};
use crate::base::memory;
use crate::error::{Error, Result, ensure};
use crate::simd::{Isa, Simd, dispatch};
use crate::sys::Bytes;

/// The bases in a word.
const PER_WORD: usize = 32;
/// The letters that are encoded at a time.
const PIECE: usize = 1024;

/// One of the two strands of a sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(i32)]
pub enum Strand {
    /// The sequence as it was appended.
    Forward,
    /// Its reverse complement.
    Reverse,
}

/// Where a stretch of a [`Dna`] text comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Locus {
    /// The number of the sequence, from 0.
    pub sequence: usize,
    /// Where the stretch starts in the sequence as it was appended, on either strand.
    pub offset: usize,
    /// Whether the text holds the stretch itself, or its reverse complement.
    pub strand: Strand,
}

/// Collects sequences of letters for a [`Dna`] text, in a quarter of a byte each.
#[derive(Debug, Default)]
pub struct DnaBuilder {
    /// The bases, low bits first. Other positions hold 0, and so does all after the last.
    words: Vec<u64>,
    len: usize,
    /// The position at which each sequence starts.
    starts: Vec<usize>,
    /// The start and the end of each stretch of bases.
    records: Vec<[usize; 2]>,
}

/// A text of DNA sequences, and the way back from its positions to them.
#[derive(Debug)]
pub struct Dna {
    text: Text<'static>,
    /// The position at which each sequence starts, and last where the forward strand ends.
    starts: Vec<usize>,
}

#[inline(always)]
fn code_of(letter: u8) -> u8 {
    let upper = letter & !0x20;
    let is_base = b"ACGTU".iter().fold(false, |any, &base| any | (upper == base));
    if is_base { Dna::code_of_base(letter) } else { Dna::NO_BASE }
}

#[inline(always)]
fn check_letters(letters: &[u8]) -> Result<()> {
    let allowed = |byte: u8| byte.is_ascii_alphabetic() | (byte == b'-') | (byte == b'.') | (byte == b'*');
    ensure(letters.iter().fold(true, |all, &byte| all & allowed(byte)), Error::Letter)
}

/// The low two bits of each byte, side by side.
#[inline(always)]
fn gather(codes: [u8; 8]) -> u64 {
    let word = u64::from_le_bytes(codes) & (3 * EACH_BYTE);
    let word = (word | word >> 6) & 0x000F_000F_000F_000F;
    let word = (word | word >> 12) & 0x0000_00FF_0000_00FF;
    (word | word >> 24) & 0xFFFF
}

/// Adds the bases of `bases`, lowest first, from `position` on, where `words` holds zeros and a word to spare.
#[inline(always)]
fn put(words: &mut [u64], position: usize, bases: u64) {
    let shifted = u128::from(bases) << (2 * (position % PER_WORD));
    words[position / PER_WORD] |= shifted as u64;
    words[position / PER_WORD + 1] |= (shifted >> 64) as u64;
}

impl DnaBuilder {
    /// A builder with no sequence.
    pub fn new() -> Self {
        Self::default()
    }

    /// Starts the next sequence.
    pub fn begin(&mut self) -> Result<()> {
        memory::push(&mut self.starts, self.len)
    }

    /// Adds `letters` to the current sequence, or to a first one if none was begun. A, C, G and T or U are bases, in
    /// either case. Other letters, `-`, `.` and `*` take a position and match nothing. Any other byte gives
    /// [`Error::Letter`]. On an error nothing is added.
    pub fn append(&mut self, letters: impl AsRef<[u8]>) -> Result<()> {
        let letters = letters.as_ref();
        dispatch!(Isa::select(Simd::Best), _cpu => self.append_letters(letters))
    }

    #[inline(always)]
    fn append_letters(&mut self, letters: &[u8]) -> Result<()> {
        check_letters(letters)?;
        // All memory comes first. Only the first letter, or a base after another letter, can start a record.
        let is_base = |letter: u8| code_of(letter) != Dna::NO_BASE;
        let pairs = letters.iter().zip(letters.get(1..).unwrap_or_default());
        let restarts: usize =
            pairs.map(|(&before, &this)| usize::from(!is_base(before) & is_base(this))).sum();
        let more_words = (self.len + letters.len()) / PER_WORD + 2 - self.words.len();
        memory::reserve(&mut self.records, restarts + 1)?;
        memory::reserve(&mut self.words, more_words)?;
        if self.starts.is_empty() {
            self.begin()?;
        }
        self.words.resize(self.words.len() + more_words, 0);

        let mut codes = [0; PIECE];
        for piece in letters.chunks(PIECE) {
            let codes = &mut codes[..piece.len().next_multiple_of(PER_WORD)];
            codes.iter_mut().zip(piece).for_each(|(code, &letter)| *code = code_of(letter));
            codes[piece.len()..].fill(0);
            for (at, codes) in (self.len..).step_by(PER_WORD).zip(codes.as_chunks::<PER_WORD>().0) {
                let eights = codes.as_chunks().0.iter().rev();
                put(&mut self.words, at, eights.fold(0, |word, &eight| word << 16 | gather(eight)));
            }
            if codes.iter().fold(0, |all, code| all | code) < Dna::NO_BASE {
                self.note_bases(self.len..self.len + piece.len());
            } else {
                for (at, _) in
                    (self.len..).zip(&codes[..piece.len()]).filter(|(_, code)| **code < Dna::NO_BASE)
                {
                    self.note_bases(at..at + 1);
                }
            }
            self.len += piece.len();
        }
        Ok(())
    }

    /// Makes `bases` a part of the last record if they follow it in its sequence, and else a new record.
    #[inline(always)]
    fn note_bases(&mut self, bases: Range<usize>) {
        match self.records.last_mut() {
            Some([_, end]) if *end == bases.start && self.starts.last() != Some(end) => *end = bases.end,
            _ => self.records.push([bases.start, bases.end]),
        }
    }

    /// The text of all sequences so far, followed by their reverse complement if `both_strands` is set. It is a
    /// copy, so the builder can be dropped, or go on.
    pub fn finish(&self, both_strands: bool) -> Result<Dna> {
        let strands = if both_strands { 2 } else { 1 };
        let len = strands * self.len;
        let layout = |len| Layout::Packed { first: 0, len, shift: 1, order: BitOrder::LowFirst };
        let mut words = memory::large_zeros(len / PER_WORD + 2)?;
        words[..self.words.len()].copy_from_slice(&self.words);
        let mut records = memory::with_capacity(strands * self.records.len())?;
        records.extend(&self.records);
        if both_strands {
            let forward = Text::over(Bytes::borrowed(bytemuck::cast_slice(&self.words)), layout(self.len));
            for done in (0..self.len).step_by(PER_WORD) {
                let count = PER_WORD.min(self.len - done);
                // A key has its last base lowest, which reverses the bases.
                let key = forward.symbols().key(self.len - done - count);
                put(&mut words, self.len + done, !key >> (2 * (PER_WORD - count)));
            }
            records.extend(self.records.iter().rev().map(|&[start, end]| [len - end, len - start]));
        }
        let mut starts = memory::with_capacity(self.starts.len() + 1)?;
        starts.extend(self.starts.iter().chain([&self.len]));
        let text = Text::over(Bytes::owned(words, len.div_ceil(4))?, layout(len)).with_bounds(records)?;
        Ok(Dna { text, starts })
    }
}

impl Dna {
    /// The code of a letter that is no base. A, C, G and T are 0 to 3.
    pub const NO_BASE: u8 = 4;

    /// The code of A, C, G, T or U, in either case.
    #[inline(always)]
    pub(crate) fn code_of_base(letter: u8) -> u8 {
        // In ASCII, these two bits number the bases in the order of the alphabet, and give U the number of T.
        (letter >> 1 ^ letter >> 2) & 3
    }

    /// The text, to build over.
    pub fn text(&self) -> &Text<'static> {
        &self.text
    }

    /// The number of sequences.
    pub fn sequence_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The positions of a sequence's forward strand.
    pub fn sequence(&self, sequence: usize) -> Result<Range<usize>> {
        ensure(sequence < self.sequence_count(), Error::Range)?;
        Ok(self.starts[sequence]..self.starts[sequence + 1])
    }

    /// Where the `length` symbols at `position` come from. There is at least one, and all lie in one strand of one
    /// sequence, as those of a match do. Time: O(log sequences).
    pub fn locate(&self, position: usize, length: usize) -> Result<Locus> {
        ensure(position < self.text.len(), Error::Position)?;
        ensure((1..=self.text.len() - position).contains(&length), Error::Range)?;
        let (start, strand) = if position < self.starts[self.sequence_count()] {
            (position, Strand::Forward)
        } else {
            (self.text.len() - position - length, Strand::Reverse)
        };
        let sequence = self.starts.partition_point(|&other| other <= start) - 1;
        ensure(start + length <= self.starts[sequence + 1], Error::Range)?;
        Ok(Locus { sequence, offset: start - self.starts[sequence], strand })
    }

    /// Replaces letters by their codes, for use as a pattern or a query. It takes the letters that
    /// [`DnaBuilder::append`] does. On an error nothing changes.
    pub fn encode(letters: &mut [u8]) -> Result<()> {
        Self::check(letters)?;
        dispatch!(Isa::select(Simd::Best), _cpu => letters.iter_mut().for_each(|letter| *letter = code_of(*letter)));
        Ok(())
    }

    /// Fails as [`encode`](Self::encode) would.
    pub(crate) fn check(letters: &[u8]) -> Result<()> {
        dispatch!(Isa::select(Simd::Best), _cpu => check_letters(letters))
    }

    /// Replaces codes by their reverse complement. Those of no base keep their values.
    pub fn reverse_complement(codes: &mut [u8]) {
        dispatch!(Isa::select(Simd::Best), _cpu => {
            codes.reverse();
            codes.iter_mut().for_each(|code| *code ^= if *code < Self::NO_BASE { 3 } else { 0 });
        });
    }
}
