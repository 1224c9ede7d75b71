//! Cole-Vishkin refinement: Sections 3 and 4.
//!
//! The text between neighbouring positions is a *block*. A phase with threshold `h` merges blocks of at
//! most `h` symbols, by the rule in `rule`. Invariant after it:
//!
//! - whether `x` is a position depends only on the symbols from `x - 4h` to `x + 10h`;
//! - any two neighbouring blocks together have at least `h + 2` symbols;
//! - a block longer than `17h` has a period of at most `h`.
//!
//! So a stretch can be refined as if it were a whole text, given those margins. `base` runs the first
//! phases that way, on vectors. `levels` runs the rest, on the few positions that remain.

mod base;
mod levels;
mod rule;
mod window;

use super::schedule::Schedule;
use crate::base::{CHUNK, Job, LargeArray, Stage, Uint, memory};
use crate::error::Result;
use crate::text::Symbols;
use levels::Levels;

/// Each thread takes several parts of the text, so that the threads end at about the same time.
const PARTS_PER_THREAD: usize = 32;
/// A part has at least this many times `tau` symbols, so that its margins of `0.7 tau` add little.
const LEAST_PART_TAUS: usize = 8;
/// The fewest symbols that are worth a part of their own.
const LEAST_PART: usize = 1 << 16;

/// The positions that survive all phases.
pub(super) fn refine<P: Uint>(job: Job, text: Symbols, schedule: Schedule) -> Result<LargeArray<P>> {
    let len = text.len();
    job.begin(Stage::Refine, len)?;
    if schedule.top() == 0 {
        return job.tabulate(len, P::new);
    }
    let most = if job.threads == 1 { 1 } else { PARTS_PER_THREAD * job.threads };
    let stretch = len.div_ceil(most).max(LEAST_PART_TAUS * schedule.tau).max(LEAST_PART);
    let mut parts = memory::with_capacity(len.div_ceil(stretch))?;
    parts.resize_with(len.div_ceil(stretch), Vec::new);
    job.for_each_with(parts.iter_mut().enumerate(), |scratch, (index, part)| {
        let range = index * stretch..len.min((index + 1) * stretch);
        // Room for the density of ordinary text; a vector that is moved as it grows would double the peak.
        *part = memory::with_capacity(schedule.most_positions(range.len()) * 3 / 8)?;
        Levels::new(job, text, schedule, scratch)?.refine(range, part)
    })?;
    if parts.len() == 1 {
        return Ok(parts.swap_remove(0).into());
    }
    let mut all = memory::large_zeros(parts.iter().map(Vec::len).sum())?;
    let mut rest = &mut all[..];
    let places = parts.into_iter().map(|part| (rest.split_off_mut(..part.len()).unwrap_or_default(), part));
    job.for_each_with(places, |(), (place, part)| {
        place.chunks_mut(CHUNK).zip(part.chunks(CHUNK)).try_for_each(|(place, chunk)| {
            place.copy_from_slice(chunk);
            job.tick(0)
        })
    })?;
    Ok(all)
}
