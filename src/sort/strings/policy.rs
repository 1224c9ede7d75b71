//! How a user of the string sorter says how far to compare.

use super::{AHEAD, Item};
use crate::base::{Job, Word};
use crate::error::Result;
use crate::simd::Kernels;
use crate::text::Symbols;

/// What to do with a group that has stopped splitting on short keys.
pub(crate) enum Plan {
    /// Leave it tied.
    Leave,
    /// Compare everything with the item at `pivot`, up to `limit` symbols. The first `others` items are
    /// compared to their first difference instead, and the rest at least just beyond that.
    Compare { pivot: usize, limit: usize, others: usize },
    /// All items agree up to an anchor `span` symbols on: order them by [`Policy::anchor_rank`].
    Anchors { span: usize },
}

pub(crate) trait Policy<P: Word>: Sync {
    /// Whether `plan` leaves all items that agree with a pivot up to its limit. The sorter then need not ask.
    const LEAVES_AT_LIMIT: bool = false;

    /// May reorder the group, and leave notes in its keys for `lce`.
    fn plan(&self, job: Job, group: &mut [Item<P>], depth: usize) -> Result<Plan>;

    /// Hints that the item will be planned for.
    #[inline(always)]
    fn prefetch(&self, _item: &Item<P>) {}

    /// The distance to the item's anchor, if it has one.
    #[inline(always)]
    fn span(&self, _item: &Item<P>) -> Option<usize> {
        None
    }

    /// The LCE of two suffixes, given that their first `known` symbols agree. From `limit` on, any length
    /// that they share will do.
    #[inline(always)]
    fn lce(&self, k: impl Kernels, text: Symbols, pair: [&Item<P>; 2], known: usize, limit: usize) -> usize {
        text.lce(k, pair[0].position(), pair[1].position(), known, limit)
    }

    /// Takes note of work done, in bytes compared.
    #[inline(always)]
    fn charge(&self, _work: usize) {}

    /// Takes note that the sorter is done with more suffixes, of which some are still in groups.
    #[inline(always)]
    fn finished(&self, _placed: usize, _tied: usize) {}

    /// For [`Plan::Anchors`]: the rank of the suffix at the item's anchor.
    fn anchor_rank(&self, _item: &Item<P>) -> usize {
        unreachable!("this policy does not plan by anchors")
    }

    /// For [`Plan::Anchors`]: the LCE of the anchors with these ranks.
    fn anchor_lce(&self, _a: usize, _b: usize) -> usize {
        unreachable!("this policy does not plan by anchors")
    }
}

/// The span of a suffix with no anchor: longer than any real one, and equal to no other.
#[inline(always)]
fn unanchored(position: usize) -> usize {
    usize::MAX / 2 - position
}

/// Compares a group until all its items have the same [`Policy::span`], and agree that
/// far. Then does `settled(span)`. Leaves each item's span in its key.
///
/// The pivot is an item with the longest span. Inside periodic stretches that splits the group by run
/// length in one round, with the signed lengths of Section 2 as keys.
#[inline(always)]
pub(crate) fn anchor_plan<P: Word>(
    policy: &impl Policy<P>,
    job: Job,
    group: &mut [Item<P>],
    depth: usize,

    settled: impl FnOnce(usize) -> Plan,
) -> Result<Plan> {
    let (mut longest, mut shortest) = (0, usize::MAX);
    for at in 0..group.len() {
        job.poll(at)?;
        group.get(at + AHEAD).inspect(|ahead| policy.prefetch(ahead));
        let span = policy.span(&group[at]).unwrap_or_else(|| unanchored(group[at].position()));
        group[at].key = span as u64;
        (longest, shortest) = (longest.max(span), shortest.min(span));
    }
    let mut others = 0;
    if shortest < longest {
        for at in 0..group.len() {
            job.poll(at)?;
            let shorter = group[at].key < longest as u64;
            group.swap(others, at);
            others += usize::from(shorter);
        }
    } else if depth >= longest {
        return Ok(settled(longest));
    }
    Ok(Plan::Compare { pivot: others.midpoint(group.len()), limit: longest, others })
}
