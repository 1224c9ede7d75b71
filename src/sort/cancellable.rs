//! A comparison sort in place that looks at its job as it goes. It takes O(b log b) time.

use crate::base::{CHUNK, Job};
use crate::error::Result;

/// A pivot is the median of this many evenly spaced items.
const PIVOT_SAMPLES: usize = 31;

pub(crate) fn sort<T: Ord + Copy>(job: Job, items: &mut [T]) -> Result<()> {
    sort_within(job, items, items.len().max(1).ilog2())
}

/// After some `levels` of partitions at a pivot, it takes the exact median. That cannot be interrupted, but it halves
/// the items whatever they are. So the recursion is less than 128 deep.
fn sort_within<T: Ord + Copy>(job: Job, items: &mut [T], levels: u32) -> Result<()> {
    if items.len() <= CHUNK {
        items.sort_unstable();
        return Ok(());
    }
    if items.is_sorted() {
        return Ok(());
    }
    let mut middle = items.len() / 2;
    if levels > 0 {
        middle = partition(job, items)?;
    } else {
        items.select_nth_unstable(middle);
    }
    let (lesser, greater) = items.split_at_mut(middle);
    for part in [lesser, greater] {
        job.tick(0)?;
        sort_within(job, part, levels.saturating_sub(1))?;
    }
    Ok(())
}

/// Moves the items below a pivot to the front, and counts them.
fn partition<T: Ord + Copy>(job: Job, items: &mut [T]) -> Result<usize> {
    let mut samples: [T; PIVOT_SAMPLES] = std::array::from_fn(|at| items[at * items.len() / PIVOT_SAMPLES]);
    let pivot = *samples.select_nth_unstable(PIVOT_SAMPLES / 2).1;
    let mut lesser = 0;
    for at in 0..items.len() {
        let is_less = items[at] < pivot;
        items.swap(lesser, at);
        lesser += usize::from(is_less);
        job.poll(at)?;
    }
    Ok(lesser)
}
