//! Cuts many items in two at a pivot key, in place.
//!
//! A cut takes linear time, and room for one batch on each thread. It keeps no order within a side.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::items::Item;
use crate::base::{CHUNK, Job, Uint, memory};
use crate::error::Result;
use crate::simd::{Kernels, SLACK, dispatch};

/// The items that a cut takes at a time.
pub(super) const BATCH: usize = 512;

/// The evenly spaced keys whose median is a pivot. The number is odd, so that one is in the middle.
const SAMPLE: usize = 63;

/// The least and the greatest of some keys.
pub(super) type Bounds = (u64, u64);

/// The `at` items with keys up to the pivot now come first. Their greatest key is `below`, and the least key
/// of the others is `above`. A side with no items gives a key of the other side.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(super) struct Cut {
    pub at: usize,
    pub below: u64,
    pub above: u64,
}

/// Widens `bounds` by the keys of `items`, each less `offset`.
#[inline(always)]
fn widen<P>(bounds: Bounds, items: &[Item<P>], offset: u64) -> Bounds {
    items
        .iter()
        .map(|item| item.key.wrapping_sub(offset))
        .fold(bounds, |(low, high), key| (low.min(key), high.max(key)))
}

pub(super) fn bounds<P: Uint>(job: Job, items: &[Item<P>]) -> Result<Bounds> {
    let (least, greatest) = (AtomicU64::new(u64::MAX), AtomicU64::new(0));
    job.for_each_with(items.chunks(CHUNK), |(), chunk| {
        let (low, high) = dispatch!(job.isa, _cpu => widen((u64::MAX, 0), chunk, 0));
        least.fetch_min(low, Relaxed);
        greatest.fetch_max(high, Relaxed);
        Ok(())
    })?;
    Ok((least.into_inner(), greatest.into_inner()))
}

pub(super) fn sample_median<P>(items: &[Item<P>]) -> u64 {
    let mut sample: [u64; SAMPLE] =
        std::array::from_fn(|at| items[(at + 1) * (items.len() / (SAMPLE + 1))].key);
    *sample.select_nth_unstable(SAMPLE / 2).1
}

/// Two cuts lie side by side: one at `front`, and one that starts at `start` with `low` items before it.
/// Swapping these slices makes them one.
#[inline(always)]
fn misplaced<T>(items: &mut [T], front: usize, start: usize, low: usize) -> (&mut [T], &mut [T]) {
    let (done, rest) = items.split_at_mut(start);
    let count = low.min(start - front);
    (&mut done[front..][..count], &mut rest[low - count..low])
}

/// Cuts on this thread, a batch at a time. The pivot is below `u64::MAX`.
#[inline(always)]
pub(super) fn alone<P: Uint>(
    cpu: impl Kernels,
    job: Job,
    items: &mut [Item<P>],
    pivot: u64,
    spare: &mut [Item<P>],
) -> Result<Cut> {
    // Less `pivot + 1`, the keys above the pivot are the small values and the others the large ones.
    let mut at = 0;
    let mut rotated = (u64::MAX, 0);
    let len = items.len();
    for start in (0..len).step_by(BATCH) {
        job.poll(start + BATCH - 1)?;
        let batch = &mut items[start..len.min(start + BATCH)];
        rotated = widen(rotated, batch, pivot + 1);
        let low = cpu.partition(batch, pivot, spare);
        let (highs, lows) = misplaced(items, at, start, low);
        highs.swap_with_slice(lows);
        at += low;
    }
    Ok(Cut { at, below: rotated.1.wrapping_add(pivot + 1), above: rotated.0.wrapping_add(pivot + 1) })
}

/// [`alone`] on a share for each thread, and then the swaps between the shares.
pub(super) fn together<P: Uint>(job: Job, items: &mut [Item<P>], pivot: u64) -> Result<Cut> {
    let share = items.len().div_ceil(job.threads).max(CHUNK);
    let mut cuts = memory::zeroed::<Cut>(items.len().div_ceil(share))?;
    job.for_each_with(items.chunks_mut(share).zip(&mut cuts), |buffer, (items, cut)| {
        let spare = memory::scratch(buffer, BATCH + SLACK)?;
        *cut = dispatch!(job.isa, cpu => alone(cpu, job, items, pivot, spare))?;
        Ok(())
    })?;
    let mut whole = Cut { at: 0, below: 0, above: u64::MAX };
    for (cut, start) in cuts.into_iter().zip((0..).step_by(share)) {
        let (highs, lows) = misplaced(items, whole.at, start, cut.at);
        job.for_each_with(highs.chunks_mut(CHUNK).zip(lows.chunks_mut(CHUNK)), |(), (highs, lows)| {
            highs.swap_with_slice(lows);
            Ok(())
        })?;
        whole.at += cut.at;
        if cut.below <= pivot {
            whole.below = whole.below.max(cut.below);
        }
        if cut.above > pivot {
            whole.above = whole.above.min(cut.above);
        }
    }
    Ok(whole)
}
