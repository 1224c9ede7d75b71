//! Orders the members of a group by one side of their contexts, as the leaves of a trie.
//!
//! The order is not lexicographic. It has what a sweep needs: two members share the least of what the neighbours
//! between them share. A round compares some *tied* members with one of them, and sorts them by where and how they
//! depart from it. That takes far fewer reads of the text than a sort by comparisons.
//!
//! A member is never compared again on symbols that it has passed, so `m` members take O(m L log m) time.

use super::members::{Member, Search, Side};
use crate::base::work;
use crate::error::Result;
use crate::simd::{Kernels, dispatch};
use crate::sort::cancellable;

/// How many members ahead the text is prefetched.
const AHEAD: usize = 8;

/// A place in the order. The fields lie in one integer, which sorts faster than a struct. From the high bits down:
/// a count of symbols, whether the member goes on after those, the symbol with which it does, and its index.
pub(super) type Place = u128;

const COUNT_SHIFT: u32 = 97;
const GOES_ON: Place = 1 << 96;
const SYMBOL_SHIFT: u32 = 32;

#[inline(always)]
fn place(count: usize, goes_on: bool, index: u32) -> Place {
    (count as Place) << COUNT_SHIFT | if goes_on { GOES_ON } else { 0 } | Place::from(index)
}

/// Which member has this place.
#[inline(always)]
pub(super) fn index(place: Place) -> u32 {
    place as u32
}

/// How many symbols it shares with the one before.
#[inline(always)]
pub(super) fn shared(place: Place) -> u32 {
    (place >> COUNT_SHIFT) as u32
}

/// Fills `places`, of which there is one for each member.
pub(super) fn sort(search: &Search, members: &[Member], side: Side, places: &mut [Place]) -> Result<()> {
    // Between rounds, a place that goes on is tied with the one before, and they share at least its count.
    places.iter_mut().zip(0..).for_each(|(slot, index)| *slot = place(0, index > 0, index));
    dispatch!(search.job.isa, cpu => {
        let mut first = 0;
        while first < places.len() {
            search.job.poll(first)?;
            match places[first + 1..].iter().take_while(|&&place| place & GOES_ON != 0).count() {
                0 => first += 1,
                tied => round(cpu, search, members, side, &mut places[first..=first + tied])?,
            }
        }
        Ok(())
    })
}

#[inline(always)]
fn round(
    cpu: impl Kernels,
    search: &Search,
    members: &[Member],
    side: Side,
    places: &mut [Place],
) -> Result<()> {
    let (before, known) = (shared(places[0]) as usize, shared(places[1]));
    let rest = |place: Place| members[index(place) as usize].after(side, known);
    let pivot = rest(places[places.len() / 2]);
    for at in 0..places.len() {
        search.job.poll(at)?;
        if let Some(&ahead) = places.get(at + AHEAD) {
            search.prefetch_side(rest(ahead), side);
        }
        let (agreed, symbol) = search.departure(cpu, rest(places[at]), pivot, side);
        places[at] = place(known as usize + agreed, symbol.is_some(), index(places[at]))
            | Place::from(symbol.unwrap_or(0)) << SYMBOL_SHIFT;
    }
    work::count(places.len());
    cancellable::sort(search.job, places)?;
    for at in (1..places.len()).rev() {
        let previous = places[at - 1];
        let is_tied = (previous & GOES_ON != 0) & (previous >> SYMBOL_SHIFT == places[at] >> SYMBOL_SHIFT);
        places[at] = place(shared(previous) as usize + usize::from(is_tied), is_tied, index(places[at]));
    }
    places[0] = place(before, false, index(places[0]));
    Ok(())
}
