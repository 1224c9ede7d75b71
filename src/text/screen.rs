//! Finds, 64 positions at a time, the suffixes of a dense stride whose first symbols lie in a range.
//!
//! Invariant: it lets through each suffix whose first [`DEPTH`] symbols lie in the range, and each shorter one. That
//! takes about one vector instruction for each position.

use std::ops::{Range, RangeInclusive};

use super::{Coding, Symbols, Text};
use crate::base::{Stride, work};
use crate::simd::{Kernels, Keyed, LANES, each_lane};

/// The symbols that are compared. They tell 256 strings of bases apart, which is more than a stream has passes.
const DEPTH: usize = 4;
/// At a greater step, comparing the key of each suffix is faster.
const MOST_STEP: usize = 8;
/// The most suffixes that are screened in one call, and the rows that they span.
const MOST_SUFFIXES: usize = 512;
const MOST_ROWS: usize = MOST_SUFFIXES * MOST_STEP / LANES;
/// The suffixes that are taken from a row between two looks at whether it has more. Most rows have no more.
const AT_ONCE: usize = 4;

pub(crate) struct Screen<'t> {
    text: &'t Text<'t>,
    stride: Stride,
    /// A bit at each multiple of the step.
    multiples: u64,
    least: [u8; DEPTH],
    greatest: [u8; DEPTH],
    unpacked: [u8; MOST_ROWS * LANES + DEPTH],
}

impl<'t> Screen<'t> {
    /// For a range of `keys` of this `coding`. There is none for a great step, or for wide symbols other than letters.
    pub fn new(
        text: &'t Text<'t>,
        stride: Stride,
        coding: Coding,
        keys: &RangeInclusive<u64>,
    ) -> Option<Self> {
        let keys = coding.screened_range(text.symbols(), keys)?;
        let bits = text.symbols().bits().min(8);
        let symbols = |key: u64| std::array::from_fn(|at| (key << (at * bits) >> (64 - bits)) as u8);
        (stride.step <= MOST_STEP).then(|| Self {
            text,
            stride,
            multiples: (0..LANES).step_by(stride.step).fold(0, |mask, at| mask | 1 << at),
            least: symbols(*keys.start()),
            greatest: symbols(*keys.end()),
            unpacked: [0; MOST_ROWS * LANES + DEPTH],
        })
    }

    /// Of the stride's positions in `slots`, writes those that get through to the values of `out`, and counts them. It
    /// does nothing if they lie near the end of the text.
    #[inline(always)]
    pub fn apply(
        &mut self,
        cpu: impl Kernels,
        slots: &Range<usize>,
        out: &mut [Keyed<u64>; MOST_SUFFIXES],
    ) -> Option<usize> {
        let first = self.stride.position(slots.start);
        let span = (slots.len() - 1) * self.stride.step + 1;
        let mut masks = [0; MOST_ROWS];
        let masks = &mut masks[..span.div_ceil(LANES)];
        let len = masks.len() * LANES + DEPTH;
        let symbols = match self.text.symbols().from(first).until(len) {
            short if short.len() < len => return None,
            Symbols::Plain(plain) if plain.shift == 0 => plain.bytes,
            Symbols::Plain(plain) => {
                plain.saturate(&mut self.unpacked[..len]);
                &self.unpacked[..len]
            }
            Symbols::Packed(packed) => {
                packed.unpack(&mut self.unpacked[..len]);
                &self.unpacked[..len]
            }
        };
        for (row, mask) in masks.iter_mut().enumerate() {
            *mask = cpu.mask(&inside(symbols[row * LANES..].first_chunk()?, self.least, self.greatest));
        }
        if self.text.cut(first, len) < len {
            for end in self.text.record_ends(first..first + len) {
                for at in (end - first).saturating_sub(DEPTH - 1)..span.min(end - first) {
                    masks[at / LANES] |= 1 << (at % LANES);
                }
            }
        }
        masks[masks.len() - 1] &= u64::MAX >> (span.wrapping_neg() % LANES);
        work::count(slots.len());

        let mut kept = 0;
        let mut offset = 0;
        for (row, mask) in masks.iter().enumerate() {
            let in_stride = self.multiples << offset;
            let mut rest = mask & in_stride;
            // A slot after the last suffix gets a stray value. If `out` is full, there is none.
            while rest != 0 {
                for _ in 0..AT_ONCE {
                    if let Some(slot) = out.get_mut(kept) {
                        slot.value = (first + row * LANES) as u64 + u64::from(rest.trailing_zeros());
                    }
                    kept += usize::from(rest != 0);
                    rest &= rest.wrapping_sub(1);
                }
            }
            offset = self.stride.step - 1 - in_stride.leading_zeros() as usize;
        }
        Some(kept)
    }
}

/// For each lane, 0xFF if the [`DEPTH`] symbols from there on lie from `least` to `greatest`, and else 0.
#[inline(always)]
fn inside(symbols: &[u8; LANES + DEPTH], least: [u8; DEPTH], greatest: [u8; DEPTH]) -> [u8; LANES] {
    each_lane!(lane => {
        let (mut above, mut below) = (true, true);
        for at in (0..DEPTH).rev() {
            let symbol = symbols[lane + at];
            above = (symbol >= least[at]) & (above | (symbol != least[at]));
            below = (symbol <= greatest[at]) & (below | (symbol != greatest[at]));
        }
        u8::from(above & below).wrapping_neg()
    })
}
