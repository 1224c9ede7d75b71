//! A comparison sort in place that looks at its job between pieces. It takes O(b log b) time.

use crate::base::{CHUNK, Job};
use crate::error::Result;

/// The recursion halves `items`, so it is less than 64 deep.
pub(crate) fn sort<T: Ord>(job: Job, items: &mut [T]) -> Result<()> {
    if items.len() <= CHUNK {
        items.sort_unstable();
    } else if !items.is_sorted() {
        let (lesser, _, greater) = items.select_nth_unstable(items.len() / 2);
        for half in [lesser, greater] {
            job.tick(0)?;
            sort(job, half)?;
        }
    }
    Ok(())
}
