//! A caller's list of positions, in ascending order and without repeats, in O(b) time and at most `n / 8` bytes.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::limits::{Limits, list_bytes};
use crate::base::{CHUNK, Job, LargeArray, Uint, Width, each_width, memory, with_width};
use crate::error::{Error, Result, ensure};
use crate::simd::prefetch;
use crate::sort::integers::sorted_distinct;

/// How many entries ahead a loop fetches the bitmap.
const AHEAD: usize = 16;

/// Whichever form is smaller.
pub(super) enum Distinct {
    Sorted(Width<LargeArray<u32>, LargeArray<u64>>),
    /// A bit for each position of the text.
    Bitmap(LargeArray<u64>),
}

/// Checks that all of `list` lies below `length`, and tells whether it ascends strictly.
pub(super) fn check_list<W: Uint>(job: Job, list: &[W], length: usize) -> Result<bool> {
    let ascends = AtomicBool::new(true);
    job.for_each_with(list.chunks(CHUNK).enumerate(), |(), (index, chunk)| {
        if !(index == 0 || list[index * CHUNK - 1] < chunk[0]) || !chunk.is_sorted_by(|a, b| a < b) {
            ascends.store(false, Relaxed);
        }
        ensure(
            chunk.iter().fold(true, |inside, position| inside & (position.get() < length)),
            Error::Position,
        )
    })?;
    Ok(ascends.into_inner())
}

/// Swaps the entries that `keep` accepts to the front of `list`, and counts them.
pub(super) fn move_to_front<W: Uint>(
    job: Job,
    list: &mut [W],
    mut keep: impl FnMut(usize) -> bool,
) -> Result<usize> {
    let mut kept = 0;
    for at in 0..list.len() {
        job.poll(at)?;
        if keep(list[at].get()) {
            list.swap(kept, at);
            kept += 1;
        }
    }
    Ok(kept)
}

/// Sets a bit, and tells whether it was clear.
#[inline(always)]
fn mark(bits: &mut [u64], at: usize) -> bool {
    let word = &mut bits[at / 64];
    let bit = 1 << (at % 64);
    std::mem::replace(word, *word | bit) & bit == 0
}

impl Distinct {
    /// For a checked list.
    pub(super) fn of<W: Uint>(job: Job, limits: &Limits, list: &[W]) -> Result<Self> {
        let length = limits.length;
        if list_bytes(length, list.len(), limits.is_wide) < 8 * length.div_ceil(64) {
            return Ok(Self::Sorted(
                with_width!(limits.is_wide, P => sorted_distinct::<W, P>(job, list, length)?),
            ));
        }
        let mut bits = job.resident_zeros(length.div_ceil(64))?;
        for (at, position) in list.iter().enumerate() {
            job.poll(at)?;
            prefetch(&bits, list.get(at + AHEAD).map_or(0, |ahead| ahead.get() / 64));
            mark(&mut bits, position.get());
        }
        Ok(Self::Bitmap(bits))
    }

    pub(super) fn len(&self) -> usize {
        match self {
            Self::Sorted(positions) => each_width!(positions, positions => positions.len()),
            Self::Bitmap(bits) => bits.iter().map(|word| word.count_ones() as usize).sum(),
        }
    }

    /// Moves the repeated entries of the `list` that this was made of behind the others.
    pub(super) fn move_repeats_back<W: Uint>(&mut self, job: Job, list: &mut [W]) -> Result<usize> {
        if self.len() == list.len() {
            return Ok(list.len());
        }
        match self {
            Self::Sorted(positions) => each_width!(positions, positions => {
                let mut seen = memory::large_zeros(positions.len().div_ceil(64))?;
                move_to_front(job, list, |entry| mark(&mut seen, positions.partition_point(|x| x.get() < entry)))
            }),
            Self::Bitmap(bits) => {
                bits.fill(0);
                move_to_front(job, list, |entry| mark(bits, entry))
            }
        }
    }
}
