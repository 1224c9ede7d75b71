//! A quicksort on vectors. It places the last few items of each part by counting smaller keys.

use bytemuck::Pod;

use super::Keyed;
use crate::simd::{Kernels, enter};

/// The most items that are placed by counting.
pub(super) const FEW: usize = 32;

/// Whether an item is two words, with no padding.
pub(super) const fn fits<T>() -> bool {
    size_of::<T>() == 8 && size_of::<Keyed<T>>() == 16
}

pub trait Place: Kernels {
    /// Sorts items of a type that [`fits`]: at most `8 * EIGHTS`, and at most [`FEW`].
    fn place<T: Pod, const EIGHTS: usize>(self, items: &mut [Keyed<T>]);
}

/// Gives each item the place after those with a smaller key, and those before it with the same.
#[derive(Default)]
pub(super) struct Places([u8; FEW]);

impl Places {
    #[inline(always)]
    pub fn next(&mut self, smaller: usize) -> usize {
        let equal = &mut self.0[smaller % FEW];
        *equal += 1;
        smaller + usize::from(*equal) - 1
    }
}

#[inline(always)]
pub fn sort<T: Pod>(cpu: impl Place, items: &mut [Keyed<T>], spare: &mut [Keyed<T>]) {
    match items.len() {
        _ if !fits::<T>() => super::sort(items),
        ..=8 => cpu.place::<T, 1>(items),
        len => quicksort(cpu, items, spare, 2 * len.ilog2()),
    }
}

/// After `levels` levels of recursion, the scalar sort takes over and keeps the worst case.
fn quicksort<T: Pod>(cpu: impl Place, items: &mut [Keyed<T>], spare: &mut [Keyed<T>], levels: u32) {
    enter!(cpu => {
        let mut items = &mut *items;
        for levels in (0..levels).rev() {
            let len = items.len();
            match len {
                ..=16 => return cpu.place::<T, 2>(items),
                17..=FEW => return cpu.place::<T, 4>(items),
                _ => {}
            }
            let median = |[a, b, c]: [u64; 3]| a.min(b).max(a.max(b).min(c));
            let pivot = median(
                [0, 3, 6]
                    .map(|third| median([0, 1, 2].map(|at| items[(third + at) * (len / 9) + 1].key))),
            );
            let at = cpu.partition(items, pivot, spare);
            let (low, high) = items.split_at_mut(at);
            items = low;
            if !high.is_empty() {
                quicksort(cpu, high, spare, levels);
            } else if let Some(below) = pivot.checked_sub(1) {
                // The pivot is the greatest key, so the items that have it are done.
                let less = cpu.partition(items, below, spare);
                items = &mut items[..less];
            } else {
                return;
            }
        }
        super::sort(items)
    })
}
