//! The guide that sorts LMS suffixes only as far as it takes to name them.
//!
//! A group stays tied once its suffixes share the text up to their second next LMS suffix. That text shows where the
//! first next one is, so it lies at one offset in all of them, and they sort as those do. No suffix is compared past
//! its third next LMS suffix or a fixed depth, so the time is linear.

use super::marks::Marks;
use crate::simd::Kernels;
use crate::sort::strings::{Comparer, Guide, Item, Limit, Round, Step};

/// A larger group is compared for at least [`LEAST_BYTES`]. Most such groups are common words, which part soon.
const FEW: usize = 32;
const LEAST_BYTES: usize = 64;
/// From this depth on, most groups are named without another look at the text.
const DEEP: usize = 16;

pub(super) struct Names<'m>(pub &'m Marks);

/// The size of a group, as far as it matters, and the position of its first suffix.
pub(super) struct Survey {
    count: usize,
    first: usize,
}

impl Guide for Names<'_> {
    type Value = u64;
    type Notes = ();
    type Survey = Survey;

    #[inline(always)]
    fn value(&self, entry: usize) -> u64 {
        entry as u64
    }

    #[inline(always)]
    fn entry(value: u64) -> usize {
        value as usize
    }

    #[inline(always)]
    fn survey(
        _: &mut Comparer<impl Kernels, Self>,
        survey: &mut Option<Survey>,
        _: usize,
        items: &[Item<Self>],
    ) -> bool {
        *survey = Some(Survey { count: items.len(), first: items[0].value as usize });
        false
    }

    #[inline(always)]
    fn decide(
        comparer: &Comparer<impl Kernels, Self>,
        survey: Option<Survey>,
        depth: usize,
        _: usize,
    ) -> Round {
        let Some(Survey { count, first }) = survey else { return Round::Tied };
        let marks = comparer.order.guide.0;
        let Some(second_next) = marks.after(first).nth(1) else { return Round::Pivot(first, Limit::NONE) };
        let least = if count > FEW { 8 * LEAST_BYTES / comparer.symbols.bits() } else { 0 };
        let limit = least.max(second_next - first);
        if comparer.order.text.cut(first, limit + 1) <= limit {
            return Round::Pivot(first, Limit::NONE);
        }
        if depth >= limit { Round::Tied } else { Round::Pivot(first, Limit::at(limit)) }
    }

    #[inline(always)]
    fn fetch(comparer: &Comparer<impl Kernels, Self>, step: Step, items: &[Item<Self>]) {
        if let Round::Undecided = step.round {
            comparer.order.guide.0.prefetch(items[0].value as usize);
            if step.depth >= DEEP {
                return;
            }
        }
        comparer.fetch_text(step, items);
    }
}
