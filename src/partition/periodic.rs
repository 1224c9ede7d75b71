//! Drops the positions inside periodic stretches: the first stage of Section 5.
//!
//! Two positions at most `tau / 4` apart whose strings of `tau / 2 + 1` symbols are equal *cover* the
//! blocks between them. A position goes if the blocks on both its sides are covered. Invariant: a block
//! made this way has a period of at most `tau / 4`, and deep inside such a period no position is left.

use super::schedule::Schedule;
use super::{AHEAD, retain};
use crate::base::{Job, Meter, Stage, Word, memory, work};
use crate::error::Result;
use crate::simd::{Kernels, dispatch};
use crate::text::Symbols;

pub(super) fn filter<P: Word>(
    job: Job,
    text: Symbols,
    schedule: Schedule,
    positions: &mut Vec<P>,
) -> Result<()> {
    job.begin(Stage::Filter, positions.len())?;
    let mut goes = memory::zeroed(positions.len())?;
    job.for_chunks(
        &mut goes,
        |start, out| dispatch!(job.isa, k => mark(k, job, text, schedule, positions, start, out)),
    )?;
    retain(job, positions, &goes)
}

/// Marks which of the positions from index `start` on go.
#[inline(always)]
fn mark<P: Word>(
    k: impl Kernels,
    job: Job,
    text: Symbols,
    schedule: Schedule,
    positions: &[P],
    start: usize,
    goes: &mut [bool],
) -> Result<()> {
    let (period, length) = (schedule.period(), schedule.string_len());
    let compared = u64::MAX >> (64 - 8 * text.size() * length.min(text.per_word()));
    let first = positions.partition_point(|x| x.get() + period < positions[start].get());
    let mut meter = Meter::new(job);
    // All blocks from the current position to the one with index `covered` are covered.
    let mut covered = 0;
    for at in first..start + goes.len() {
        text.prefetch(positions.get(at + AHEAD).map_or(0, |x| x.get()));
        let (x, left_covered) = (positions[at].get(), at > 0 && covered >= at);
        let word = text.word(x);
        let from = covered.max(at) + 1;
        for (other, y) in
            (from..).zip(positions[from..].iter().map(|y| y.get()).take_while(|y| y - x <= period))
        {
            work::count(text.per_word());
            if (word ^ text.word(y)) & compared == 0 {
                let known = meter.extend(
                    0,
                    length,
                    #[inline(always)]
                    |known, limit| text.lce(k, x, y, known, limit),
                )?;
                if text.vbit(k, x, y, known, length).is_none() {
                    covered = other;
                }
            }
        }
        if at >= start {
            goes[at - start] = left_covered && covered > at;
        }
    }
    Ok(())
}
