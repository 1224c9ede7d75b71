//! Placing a few items by counting smaller keys, four keys at a time. AVX2 and NEON share it.

use bytemuck::{Pod, Zeroable};

use super::Keyed;
use super::vector::{FEW, Place, Places, fits};
use crate::simd::Kernels;

pub trait Fours: Kernels {
    /// The two words of an item.
    type Item: Pod;
    /// Four keys, in the form that compares fastest.
    type Keys: Pod;
    type Count: Pod + Into<u64>;
    /// Four of `Count`.
    type Counts: Pod;

    fn keys(self, items: [Self::Item; 4]) -> Self::Keys;

    /// Adds one to the count of each of `keys` that is greater than `key`. The unchecked writes of a sort are sound
    /// only because these counts are right.
    fn count_greater(self, counts: Self::Counts, keys: Self::Keys, key: u64) -> Self::Counts;
}

impl<K: Fours> Place for K {
    #[inline(always)]
    fn place<T: Pod, const EIGHTS: usize>(self, items: &mut [Keyed<T>]) {
        const { assert!(size_of::<K::Item>() == 16 && size_of::<K::Counts>() == 4 * size_of::<K::Count>()) };
        let len = items.len();
        assert!(fits::<T>() && len <= FEW.min(8 * EIGHTS));
        if len < 2 {
            return;
        }
        let mut copy = [[[K::Item::zeroed(); 4]; 2]; EIGHTS];
        let mut keys = [[K::Keys::zeroed(); 2]; EIGHTS];
        for (four, (copy, keys)) in
            copy.as_flattened_mut().iter_mut().zip(keys.as_flattened_mut()).enumerate()
        {
            for (at, item) in copy.iter_mut().enumerate() {
                let index = (4 * four + at).min(len - 1);
                // SAFETY: the index is in bounds, and an item that fits is two plain words.
                *item = unsafe { items.as_ptr().add(index).cast::<K::Item>().read_unaligned() };
            }
            *keys = self.keys(*copy);
        }
        // For each item, the number of items with a smaller key.
        let mut smaller = [[K::Counts::zeroed(); 2]; EIGHTS];
        for item in &*items {
            for (smaller, &keys) in smaller.as_flattened_mut().iter_mut().zip(keys.as_flattened()) {
                *smaller = self.count_greater(*smaller, keys, item.key);
            }
        }
        let mut places = Places::default();
        for at in 0..len {
            // SAFETY: `smaller` and `copy` are rows of `8 * EIGHTS` counts and items. Only `len` keys were
            // counted, so each place is below `len`.
            unsafe {
                let place = places.next(smaller.as_ptr().cast::<K::Count>().add(at).read().into() as usize);
                *items.get_unchecked_mut(place) = copy.as_ptr().cast::<Keyed<T>>().add(at).read();
            }
        }
    }
}
