//! The policy of the direct sort: compare as far as it takes, until a budget linear in n is spent.
//!
//! On ordinary text that finishes the job without reading most of the text. The budget is a part of what
//! the sort through a partitioning set costs, so trying first loses little.

use std::sync::atomic::{AtomicBool, AtomicIsize, Ordering::Relaxed};

use crate::base::{Job, Word};
use crate::error::Result;
use crate::sort::strings::{Item, Plan, Policy};
use crate::text::Symbols;

/// The budget in bytes compared: for each byte of the text, and for each suffix. Part of it is there from the
/// start, and the rest comes as suffixes are finished. So a sort that cannot keep pace gives up early.
const AT_START: [usize; 2] = [2, 256];
const AS_FINISHED: [usize; 2] = [2, 1024];

pub(super) struct Direct {
    remaining: AtomicIsize,
    per_finished: usize,
    gave_up: AtomicBool,
    symbol_size: usize,
}

impl Direct {
    pub fn new(job: Job, text: Symbols, count: usize) -> Self {
        let budget = |[per_byte, per_suffix]: [usize; 2]| {
            if job.forced.anchors { 0 } else { per_byte * text.len() * text.size() + per_suffix * count }
        };
        Self {
            remaining: AtomicIsize::new(budget(AT_START) as isize),
            per_finished: budget(AS_FINISHED) / count.max(1),
            gave_up: AtomicBool::new(false),
            symbol_size: text.size(),
        }
    }

    /// Whether a group was left tied.
    pub fn gave_up(&self) -> bool {
        self.gave_up.load(Relaxed)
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
        if !self.gave_up() {
            self.gave_up.store(true, Relaxed);
            self.remaining.store(isize::MIN / 2, Relaxed);
        }
        Ok(Plan::Leave)
    }

    #[inline(always)]
    fn charge(&self, work: usize) {
        self.remaining.fetch_sub(work as isize, Relaxed);
    }

    #[inline(always)]
    fn finished(&self, count: usize) {
        self.remaining.fetch_add((count * self.per_finished) as isize, Relaxed);
    }
}
