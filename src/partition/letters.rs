//! The letters that recompression works on: the second stage of Section 5.
//!
//! A block of at most `tau / 8` symbols has as its letter `vbit` of the strings of `tau / 2 + 1` symbols at
//! its two ends. Longer blocks, and those whose strings are equal, have none. Invariant: neighbouring
//! letters differ (Lemma 5), and a letter depends only on the text from its block's start on.

use super::AHEAD;
use super::schedule::Schedule;
use crate::base::{Job, Meter, Word, memory};
use crate::error::Result;
use crate::simd::{Isa, Kernels, dispatch};
use crate::text::Symbols;

/// Letters below this are small: nearly all, on ordinary text.
pub(super) const SMALL: usize = 128;
/// In place of a letter that is not small, and is worked out again when it is needed.
const LARGE: u8 = SMALL as u8;
const NONE: u8 = u8::MAX;

pub(super) struct Letters<'a, P> {
    isa: Isa,
    text: Symbols<'a>,
    length: usize,
    positions: &'a [P],
    /// A byte for the block after each position.
    codes: Vec<u8>,
}

impl<'a, P: Word> Letters<'a, P> {
    /// A position is one unit of progress.
    pub fn new(job: Job, text: Symbols<'a>, schedule: Schedule, positions: &'a [P]) -> Result<Self> {
        let mut codes = memory::zeroed(positions.len())?;
        job.for_chunks(
            &mut codes,
            |start, out| dispatch!(job.isa, k => encode(k, job, text, schedule, &positions[start..], out)),
        )?;
        Ok(Self { isa: job.isa, text, length: schedule.string_len(), positions, codes })
    }

    /// For the positions with these indices, in order, calls `small` or `large` with the index and the
    /// letters on both sides. `small` also gets the pairs that lack a letter, with `SMALL` in its place.
    #[inline(always)]
    pub fn each_pair<S>(
        &self,
        job: Job,
        indices: std::ops::Range<usize>,
        state: &mut S,
        small: impl Fn(&mut S, usize, usize, usize),
        large: impl Fn(&mut S, usize, usize, usize) -> Result<()>,
    ) -> Result<()> {
        let mut meter = Meter::new(job);
        // The last large letter, and the index of its block.
        let mut cached = (usize::MAX, 0);
        for at in indices.start.max(1)..indices.end {
            let (left, right) = (self.codes[at - 1], self.codes[at]);
            if (left == LARGE) & (right != NONE) | (right == LARGE) & (left != NONE) {
                self.text.prefetch_lines(self.positions.get(at + AHEAD).map_or(0, |x| x.get()), 0..3);
                let left = if cached.0 == at - 1 { cached.1 } else { self.letter(at - 1) };
                cached = (at, self.letter(at));
                meter.spend(cached.1 / 16)?;
                large(state, at, left, cached.1)?;
            } else {
                small(state, at, left.min(LARGE).into(), right.min(LARGE).into());
            }
        }
        Ok(())
    }

    fn letter(&self, block: usize) -> usize {
        if self.codes[block] != LARGE {
            return self.codes[block].into();
        }
        let (x, y) = (self.positions[block].get(), self.positions[block + 1].get());
        dispatch!(self.isa, k => self.text.vbit(k, x, y, 0, self.length)).unwrap_or(SMALL)
    }
}

#[inline(always)]
fn encode<P: Word>(
    k: impl Kernels,
    job: Job,
    text: Symbols,
    schedule: Schedule,
    positions: &[P],
    codes: &mut [u8],
) -> Result<()> {
    let (length, mut meter) = (schedule.string_len(), Meter::new(job));
    let in_word = (16 * text.size() * length).min(SMALL);
    for (at, code) in codes.iter_mut().enumerate() {
        text.prefetch(positions.get(at + AHEAD).map_or(0, |x| x.get()));
        let Some(y) = positions.get(at + 1).map(|y| y.get()) else {
            *code = NONE;
            break;
        };
        let x = positions[at].get();
        let (letter, short) = (crate::text::vbit(text.word(x), text.word(y)), y - x <= schedule.mergeable());
        *code = if short { letter as u8 } else { NONE };
        if letter as usize >= in_word && short {
            let letter = text.vbit(k, x, y, 0, length);
            meter.spend(letter.map_or(length, |letter| letter / 16))?;
            *code = if letter.is_some() { LARGE } else { NONE };
        }
    }
    Ok(())
}
