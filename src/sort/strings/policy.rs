//! How a user of the string sorter says how far to compare.

use super::Item;
use crate::base::Word;
use crate::simd::Kernels;
use crate::text::Symbols;

/// What to do with a group that has stopped splitting on short keys.
pub(crate) enum Plan {
    /// Leave it tied.
    Leave,
    /// Compare everything with the item at `pivot`, up to `limit` symbols. If the group is `mixed`, items
    /// whose span is not `limit` are compared to their first difference, and the others just beyond that.
    Compare { pivot: usize, limit: usize, mixed: bool },
    /// All items agree up to an anchor `span` symbols on: order them by [`Policy::anchor_rank`].
    Anchors { span: usize },
}

pub(crate) trait Policy<P: Word>: Sync {
    fn plan(&self, group: &[Item<P>], depth: usize) -> Plan;

    /// The distance from a suffix to its anchor: a position of the set, to which it is to be compared.
    #[inline(always)]
    fn span(&self, item: &Item<P>) -> usize {
        unanchored(item.position.get())
    }

    /// Hints that the item's span will be needed.
    #[inline(always)]
    fn prefetch(&self, _item: &Item<P>) {}

    /// The LCE of two suffixes, at most `limit`, given that their first `known` symbols agree.
    #[inline(always)]
    fn lce(&self, k: impl Kernels, text: Symbols, pair: [&Item<P>; 2], known: usize, limit: usize) -> usize {
        text.lce(k, pair[0].position.get(), pair[1].position.get(), known, limit)
    }

    /// Takes note of work done, in bytes compared.
    #[inline(always)]
    fn charge(&self, _work: usize) {}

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
pub(crate) fn unanchored(position: usize) -> usize {
    usize::MAX / 2 - position
}

/// Compares a group until all its items have the same span and agree that far, and then does
/// `settled(span)`.
///
/// The pivot is an item with the longest span. Inside periodic stretches that splits the group by run
/// length in one round, with the signed lengths of Section 2 as keys.
#[inline(always)]
pub(crate) fn anchor_plan<P: Word>(
    policy: &impl Policy<P>,
    group: &[Item<P>],
    depth: usize,
    settled: impl FnOnce(usize) -> Plan,
) -> Plan {
    let (mut pivot, mut longest, mut shortest) = (0, 0, usize::MAX);
    for (index, item) in group.iter().enumerate() {
        let span = policy.span(item);
        pivot = if span > longest { index } else { pivot };
        (longest, shortest) = (longest.max(span), shortest.min(span));
    }
    let mixed = shortest < longest;
    if mixed || depth < longest { Plan::Compare { pivot, limit: longest, mixed } } else { settled(longest) }
}
