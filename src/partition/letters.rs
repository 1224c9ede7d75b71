//! The letters that recompression works on: the second stage of Section 5.
//!
//! A block of at most `tau / 8` symbols has as its letter `vbit` of the strings of `tau / 2 + 1` symbols at
//! its two ends. Longer blocks, and those whose strings are equal, have none. Invariant: neighbouring
//! letters differ, as `vbit(x, y)` and `vbit(y, z)` always do.

use std::ops::Range;

use super::AHEAD;
use super::schedule::Schedule;
use crate::base::{Job, Meter, Word, memory};
use crate::error::Result;
use crate::simd::{Kernels, dispatch, vbit};
use crate::text::Symbols;

/// Letters below this are small: nearly all, on ordinary text.
pub(super) const SMALL: usize = 128;
const NONE: u16 = u16::MAX;
/// In place of a letter that does not fit, and is worked out again when it is needed.
const HUGE: u16 = NONE - 1;

pub(super) struct Letters<'a, P> {
    job: Job<'a>,
    text: Symbols<'a>,
    length: usize,
    positions: &'a [P],
    /// For the block after each position.
    codes: Vec<u16>,
}

/// The letters on both sides of a position.
pub(super) enum Pair {
    /// Both are small, or one is missing and stands here as [`SMALL`].
    Small(usize, usize),
    Large(usize, usize),
}

impl<'a, P: Word> Letters<'a, P> {
    /// A position is one unit of progress.
    pub fn new(job: Job<'a>, text: Symbols<'a>, schedule: Schedule, positions: &'a [P]) -> Result<Self> {
        let mut codes = memory::zeroed(positions.len())?;
        job.for_chunks(
            &mut codes,
            |start, out| dispatch!(job.isa, k => encode(k, job, text, schedule, &positions[start..], out)),
        )?;
        Ok(Self { job, text, length: schedule.string_len(), positions, codes })
    }

    /// Calls `visit` with the index and the pair of each of these positions but the text's first.
    #[inline(always)]
    pub fn each_pair(
        &self,
        indices: Range<usize>,
        mut visit: impl FnMut(usize, Pair) -> Result<()>,
    ) -> Result<()> {
        let start = indices.start.max(1);
        for (at, codes) in (start..).zip(self.codes[start - 1..indices.end].windows(2)) {
            let [left, right] = [codes[0], codes[1]].map(usize::from);
            // One comparison tells that the greater code is neither small nor `NONE`.
            if left.max(right).wrapping_sub(SMALL) < usize::from(NONE) - SMALL {
                visit(at, Pair::Large(self.letter(at - 1)?, self.letter(at)?))?;
            } else {
                visit(at, Pair::Small(left.min(SMALL), right.min(SMALL)))?;
            }
        }
        Ok(())
    }

    #[inline]
    fn letter(&self, block: usize) -> Result<usize> {
        if self.codes[block] != HUGE {
            return Ok(self.codes[block].into());
        }
        self.job.tick(0)?;
        let (x, y) = (self.positions[block].get(), self.positions[block + 1].get());
        Ok(dispatch!(self.job.isa, k => self.text.vbit(k, x, y, 0, self.length)).unwrap_or(HUGE.into()))
    }
}

#[inline(always)]
fn encode<P: Word>(
    k: impl Kernels,
    job: Job,
    text: Symbols,
    schedule: Schedule,
    positions: &[P],
    codes: &mut [u16],
) -> Result<()> {
    let (length, mut meter) = (schedule.string_len(), Meter::new(job));
    let in_word = (16 * text.size() * length).min(SMALL) as u16;
    codes[codes.len() - 1] = NONE;
    let mut word = text.word(positions[0].get());
    for (at, (code, ends)) in codes.iter_mut().zip(positions.windows(2)).enumerate() {
        text.prefetch(positions.get(at + AHEAD).map_or(0, |x| x.get()));
        let (x, y) = (ends[0].get(), ends[1].get());
        let next = text.word(y);
        let letter = vbit(std::mem::replace(&mut word, next), next) as u16;
        *code = std::hint::select_unpredictable(y - x <= schedule.mergeable(), letter, NONE);
        if (in_word..NONE).contains(code) {
            let letter = text.vbit(k, x, y, 0, length);
            meter.spend(letter.map_or(length, |letter| letter / 16))?;
            *code = letter.map_or(NONE, |letter| letter.min(HUGE.into()) as u16);
        }
    }
    Ok(())
}
