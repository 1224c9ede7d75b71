//! The letters that recompression works on: the second stage of Section 5.
//!
//! A block of at most `tau / 8` symbols has as its letter `vbit` of the strings of `tau / 2 + 1` symbols at
//! its two ends. Longer blocks, and those whose strings are equal, have none. Invariant: neighbouring
//! letters differ, as `vbit(x, y)` and `vbit(y, z)` always do.
//!
//! Reading the text is what costs here. So the filter notes the letters that its first words give away, and
//! a merged block takes its letter from its halves where it can.
//!
//! A letter takes O(tau) time and 2 bytes. Its *code* is the letter itself, or `NONE`, or `OPEN`.

use std::{hint::select_unpredictable, ops::Range};

use super::schedule::Schedule;
use crate::base::{CHUNK, Job, LargeArray, Meter, Uint, memory};
use crate::error::Result;
use crate::simd::{Kernels, dispatch, vbit};
use crate::text::Symbols;

/// How many positions ahead a pass over the set fetches the text.
pub(super) const AHEAD: usize = 32;
/// Letters below this are small: nearly all, on ordinary text.
pub(super) const SMALL: usize = 128;
/// In place of the letter of a block that has none.
const NONE: u16 = u16::MAX;
/// In place of a letter that has not been worked out, or does not fit.
const OPEN: u16 = NONE - 1;

/// The positions so far, and the letter of the block after each.
pub(super) struct Letters<'a, P> {
    pub job: Job<'a>,
    pub text: Symbols<'a>,
    pub schedule: Schedule,
    pub positions: LargeArray<P>,
    pub codes: LargeArray<u16>,
}

/// The letters on both sides of a position.
pub(super) enum Pair {
    /// Both are small, or one is missing and stands here as [`SMALL`].
    Small(usize, usize),
    Large(usize, usize),
}

/// The code of a block of `length` symbols, from the first words of the strings at its ends.
#[inline(always)]
pub(super) fn code_from_words(schedule: Schedule, length: usize, first: u64, second: u64) -> u16 {
    let code = select_unpredictable(first == second, OPEN, vbit(first, second) as u16);
    select_unpredictable(length <= schedule.mergeable(), code, NONE)
}

impl<P: Uint> Letters<'_, P> {
    /// Removes the positions that are marked in `goes`, which are neither the first nor the last.
    pub fn merge(&mut self, goes: &[bool]) -> Result<()> {
        let Self { job, schedule, .. } = *self;
        // Each piece is merged in place, and then they move together.
        let last = goes.len() - 1;
        let mut pieces = memory::with_capacity(last.div_ceil(CHUNK))?;
        let mut positions = &mut self.positions[..];
        let mut codes = &mut self.codes[..];
        let mut start = 0;
        // For each piece, the indices of the positions that it keeps.
        let mut kept = memory::with_capacity(last.div_ceil(CHUNK))?;
        kept.resize(last.div_ceil(CHUNK), 0..0);
        for kept in &mut kept {
            let mut end = last.min(start + CHUNK);
            while goes[end] {
                job.poll(end)?;
                end += 1;
            }
            let (own_positions, later_positions) = positions.split_at_mut(end - start);
            let (own_codes, later_codes) = codes.split_at_mut(end - start);
            positions = later_positions;
            codes = later_codes;
            *kept = start..start;
            let goes = &goes[start..end];
            pieces
                .push((Piece { positions: own_positions, codes: own_codes, goes, end: positions[0] }, kept));
            start = end;
        }
        job.for_each_with(pieces.into_iter(), |(), (piece, kept)| {
            kept.end += merge(job, schedule, piece)?;
            Ok(())
        })?;
        let mut len = 0;
        for kept in kept.into_iter().chain(std::iter::once(last..last + 1)) {
            if kept.start != len {
                self.positions.copy_within(kept.clone(), len);
                self.codes.copy_within(kept.clone(), len);
            }
            len += kept.len();
            job.tick(0)?;
        }
        self.positions.truncate(len);
        self.codes.truncate(len);
        Ok(())
    }

    /// Works out the open letters from the text. A position is one unit of progress.
    pub fn complete(&mut self) -> Result<()> {
        let Self { job, text, schedule, ref positions, .. } = *self;
        job.for_each_with(self.codes.chunks_mut(CHUNK).enumerate(), |open, (chunk, codes)| {
            let open = memory::scratch(open, codes.len())?;
            dispatch!(job.isa, cpu => complete(cpu, job, text, schedule, &positions[chunk * CHUNK..], codes, open))?;
            job.tick(codes.len())
        })
    }

    /// Calls `visit` with the index and the pair of each of these positions but the text's first. The letters
    /// must be complete.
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

    /// The letter of a block that has one.
    #[inline]
    pub fn letter(&self, block: usize) -> Result<usize> {
        if self.codes[block] != OPEN {
            return Ok(self.codes[block].into());
        }
        self.job.tick(0)?;
        let (x, y) = (self.positions[block].get(), self.positions[block + 1].get());
        Ok(dispatch!(self.job.isa, cpu => self.text.vbit(cpu, x, y, 0, self.schedule.string_len()))
            .unwrap_or(OPEN.into()))
    }
}

/// The blocks from a position that stays to another such position, at `end`.
struct Piece<'p, P> {
    positions: &'p mut [P],
    codes: &'p mut [u16],
    goes: &'p [bool],
    end: P,
}

/// [`Letters::merge`] for one piece. Returns how many blocks are left.
fn merge<P: Uint>(job: Job, schedule: Schedule, piece: Piece<P>) -> Result<usize> {
    let Piece { positions, codes, goes, end } = piece;
    // This needs no poll: a piece exceeds a chunk only by positions that go, and the search stops at the first.
    if !goes.contains(&true) {
        return Ok(goes.len());
    }
    let positions = &mut positions[..goes.len()];
    let codes = &mut codes[..goes.len()];
    let mergeable = schedule.mergeable();
    let unless_long =
        |start: P, end: P, code: u16| select_unpredictable(end.get() - start.get() <= mergeable, code, NONE);
    // The block that is being made: its index, its start and its code so far.
    let mut kept = 0;
    let mut start = positions[0];
    let mut code = codes[0];
    for chunk in (1..goes.len()).step_by(CHUNK) {
        for at in chunk..goes.len().min(chunk + CHUNK) {
            let position = positions[at];
            let next = codes[at];
            (positions[kept], codes[kept]) = (start, unless_long(start, position, code));
            // If the halves differ first in different bits, the whole does so in the earlier one.
            let merged =
                select_unpredictable((code.max(next) < OPEN) & (code ^ next > 1), code.min(next), OPEN);
            (start, code) = select_unpredictable(goes[at], (start, merged), (position, next));
            kept += usize::from(!goes[at]);
        }
        job.tick(0)?;
    }
    (positions[kept], codes[kept]) = (start, unless_long(start, end, code));
    Ok(kept + 1)
}

#[inline(always)]
fn complete<P: Uint>(
    cpu: impl Kernels,
    job: Job,
    text: Symbols,
    schedule: Schedule,
    positions: &[P],
    codes: &mut [u16],
    open: &mut [u32],
) -> Result<()> {
    let mut count = 0;
    for (at, &code) in codes.iter().enumerate() {
        open[count] = at as u32;
        count += usize::from(code == OPEN);
    }
    let length = schedule.string_len();
    let mut meter = Meter::new(job);
    let ends = |block: u32| [0, 1].map(|end| positions[block as usize + end].get());
    for (at, &block) in open[..count].iter().enumerate() {
        ends(open[(at + AHEAD / 4).min(count - 1)])
            .into_iter()
            .for_each(|end| text.prefetch_lines(end, 0..2));
        let [x, y] = ends(block);
        let letter = text.vbit(cpu, x, y, 0, length);
        meter.spend(letter.map_or(length, |letter| letter / 16))?;
        codes[block as usize] = letter.map_or(NONE, |letter| letter.min(OPEN.into()) as u16);
    }
    Ok(())
}
