//! The policy of the direct sort: compare as far as it takes, until a budget linear in n is spent.
//!
//! On ordinary text that finishes the job without reading most of the text. The budget is a part of what
//! the sort through a partitioning set costs, so trying first loses little.

use std::sync::atomic::{AtomicIsize, AtomicUsize, Ordering::Relaxed};

use crate::base::{Job, Word};
use crate::error::Result;
use crate::sort::strings::{Item, Plan, Policy};
use crate::text::Symbols;

/// The budget in bytes compared: for each byte of the text, and for each suffix. Part of it is there from the
/// start, and the rest comes as suffixes find their place. So a sort that cannot keep pace gives up early, and
/// one that met a single hopeless group recovers. No more than the first part is ever saved up, or such a
/// group would waste it all, on one thread.
const AT_START: [usize; 2] = [2, 256];
const AS_PLACED: [usize; 2] = [2, 1024];

pub(super) struct Direct {
    remaining: AtomicIsize,
    at_start: isize,
    per_placed: usize,
    tied: AtomicUsize,
    symbol_size: usize,
}

impl Direct {
    pub fn new(job: Job, text: Symbols, count: usize) -> Self {
        let budget = |[per_byte, per_suffix]: [usize; 2]| {
            if job.forced.anchors { 0 } else { per_byte * text.bytes_in(text.len()) + per_suffix * count }
        };
        let at_start = budget(AT_START) as isize;
        Self {
            remaining: AtomicIsize::new(at_start),
            at_start,
            per_placed: budget(AS_PLACED) / count.max(1),
            tied: AtomicUsize::new(0),
            symbol_size: 8 / text.per_word(),
        }
    }

    /// How many suffixes were left tied.
    pub fn tied(&self) -> usize {
        self.tied.load(Relaxed)
    }
}

impl<P: Word> Policy<P> for Direct {
    #[inline(always)]
    fn plan(&self, _: Job, group: &mut [Item<P>], depth: usize) -> Result<Plan> {
        let remaining = self.remaining.load(Relaxed).max(0) as usize;
        let share = remaining >> (group.len().next_power_of_two() * self.symbol_size).ilog2();
        if share >= 8 {
            return Ok(Plan::Compare { pivot: group.len() / 2, limit: depth + share, others: 0 });
        }
        Ok(Plan::Leave)
    }

    #[inline(always)]
    fn charge(&self, work: usize) {
        self.remaining.fetch_sub(work as isize, Relaxed);
    }

    #[inline(always)]
    fn finished(&self, placed: usize, tied: usize) {
        self.tied.fetch_add(tied, Relaxed);
        self.remaining.fetch_add((placed * self.per_placed) as isize, Relaxed);
        self.remaining.fetch_min(self.at_start, Relaxed);
    }
}
