//! Sorts items by their keys: one pass of radix sort over the range that the keys span, and then within each digit.
//!
//! Keys that are evenly spread, as DNA's are, take O(1) time each. Others take no more than a comparison sort.

use std::hint::select_unpredictable;

use bytemuck::Pod;

use crate::simd::{Kernels, Keyed, enter};

/// Fewer items are sorted by comparison alone.
const LEAST: usize = 96;
/// The most digits, whose counts then fit the first cache.
pub(super) const MOST_DIGITS: usize = 1 << 13;
/// The most items of one digit that are left to insertion.
const FEW: usize = 12;

/// `spare` has room for the items and the kernels' slack, and `counts` for [`MOST_DIGITS`] or twice the items. There
/// are fewer than 2^16 items.
#[inline(always)]
pub(super) fn sort<V: Pod>(
    cpu: impl Kernels,
    items: &mut [Keyed<V>],
    spare: &mut [Keyed<V>],
    counts: &mut [u16],
) {
    if items.len() < LEAST { cpu.sort(items, spare) } else { by_digits(cpu, items, spare, counts) }
}

fn by_digits<V: Pod>(cpu: impl Kernels, items: &mut [Keyed<V>], spare: &mut [Keyed<V>], counts: &mut [u16]) {
    enter!(cpu => {
        let (low, high) = items.iter().fold((u64::MAX, 0), |(low, high), item| (item.key.min(low), item.key.max(high)));
        if low == high {
            return;
        }
        let most = items.len().next_power_of_two().min(MOST_DIGITS);
        let shift = ((high - low).ilog2() + 1).saturating_sub(most.ilog2());
        let digit = |item: &Keyed<V>| ((item.key - low) >> shift) as usize;
        let counts = &mut counts[..((high - low) >> shift) as usize + 1];
        counts.fill(0);
        items.iter().for_each(|item| counts[digit(item)] += 1);
        let mut before = 0;
        let mut largest = 0;
        for count in &mut *counts {
            largest = largest.max(*count);
            before += std::mem::replace(count, before);
        }
        // Where one digit has most of the items, the pass would gain nothing.
        if usize::from(largest) > items.len() / 4 * 3 {
            return cpu.sort(items, spare);
        }
        for item in &*items {
            let next = &mut counts[digit(item)];
            spare[usize::from(*next)] = *item;
            *next += 1;
        }
        items.copy_from_slice(&spare[..items.len()]);
        if usize::from(largest) > FEW {
            let mut start = 0;
            for end in counts.iter().map(|&end| usize::from(end)) {
                if end - start > FEW {
                    cpu.sort(&mut items[start..end], spare);
                }
                start = end;
            }
        }
        insert_each(items);
    });
}

/// Insertion sort. Each item first passes its neighbour without a branch, which is as far as most have to go.
#[inline(always)]
fn insert_each<V: Pod>(items: &mut [Keyed<V>]) {
    let mut greatest = items[0];
    for at in 1..items.len() {
        let item = items[at];
        let is_less = item.key < greatest.key;
        // The fields are picked one by one, which keeps them in registers.
        let pick = |a: Keyed<V>, b: Keyed<V>| Keyed {
            key: select_unpredictable(is_less, a.key, b.key),
            value: select_unpredictable(is_less, a.value, b.value),
        };
        let lesser = pick(item, greatest);
        greatest = pick(greatest, item);
        let mut place = at - 1;
        while place > 0 && items[place - 1].key > lesser.key {
            items[place] = items[place - 1];
            place -= 1;
        }
        items[place] = lesser;
    }
    items[items.len() - 1] = greatest;
}
