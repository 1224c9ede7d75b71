//! Sorting and partitioning of values by 64-bit keys.
//!
//! With AVX-512, four 16-byte items fill a vector: a quicksort partitions them by compressing, and places
//! the last few by counting smaller keys. Other cases take the scalar code.

use bytemuck::{Pod, Zeroable};

#[derive(Clone, Copy, Zeroable)]
#[repr(C)]
pub(crate) struct Keyed<T> {
    pub key: u64,
    pub value: T,
}

/// How many more items than it works on a kernel needs as spare room.
pub(crate) const SLACK: usize = 4;

#[inline(always)]
pub(super) fn partition<T: Pod>(items: &mut [Keyed<T>], pivot: u64) -> usize {
    let mut front = 0;
    for at in 0..items.len() {
        let low = items[at].key <= pivot;
        items.swap(front, at);
        front += usize::from(low);
    }
    front
}

#[inline(always)]
pub(super) fn sort<T: Pod>(items: &mut [Keyed<T>]) {
    items.sort_unstable_by_key(|item| item.key);
}

#[cfg(target_arch = "x86_64")]
pub(super) mod avx512 {
    use std::arch::x86_64::*;

    use bytemuck::Pod;

    use super::{Keyed, SLACK};
    use crate::simd::{Avx512, Kernels, enter};

    /// The most items that are placed by counting.
    const FEW: usize = 32;

    /// Whether an item is two words, with no padding.
    const fn fits<T>() -> bool {
        size_of::<T>() == 8 && size_of::<Keyed<T>>() == 16
    }

    /// The lanes of the first `count` items of a vector.
    #[inline(always)]
    fn lanes(count: usize) -> __mmask8 {
        ((1_u32 << (2 * count.min(4))) - 1) as u8
    }

    #[inline(always)]
    pub fn partition<T: Pod>(_: Avx512, items: &mut [Keyed<T>], pivot: u64, spare: &mut [Keyed<T>]) -> usize {
        if !fits::<T>() {
            return super::partition(items, pivot);
        }
        let len = items.len();
        let (items, spare) = (items.as_mut_ptr(), spare[..len + SLACK].as_mut_ptr());
        let (mut low, mut high) = (0, 0);
        // SAFETY: the token proves AVX-512, and items are plain words. `low` and `high` add up to `at`. So a
        // whole store at `low` ends where the items just loaded do, and one at `high` ends within the
        // slack. The last few items are loaded and stored under a mask.
        unsafe {
            let pivot = _mm512_set1_epi64(pivot as i64);
            for at in (0..len & !3).step_by(4) {
                let four = _mm512_loadu_si512(items.add(at).cast());
                let lows = _mm512_cmple_epu64_mask(_mm512_unpacklo_epi64(four, four), pivot);
                _mm512_storeu_si512(items.add(low).cast(), _mm512_maskz_compress_epi64(lows, four));
                _mm512_storeu_si512(spare.add(high).cast(), _mm512_maskz_compress_epi64(!lows, four));
                low += lows.count_ones() as usize / 2;
                high = at + 4 - low;
            }
            let real = lanes(len % 4);
            let rest = _mm512_maskz_loadu_epi64(real, items.add(len & !3).cast());
            let lows = _mm512_mask_cmple_epu64_mask(real, _mm512_unpacklo_epi64(rest, rest), pivot);
            _mm512_mask_storeu_epi64(items.add(low).cast(), real, _mm512_maskz_compress_epi64(lows, rest));
            _mm512_storeu_si512(spare.add(high).cast(), _mm512_maskz_compress_epi64(!lows, rest));
            low += lows.count_ones() as usize / 2;
            std::ptr::copy_nonoverlapping(spare, items.add(low), len - low);
        }
        low
    }

    /// Sorts at most `8 * VECTORS` items that fit: each goes after those with a smaller key, and those
    /// before it with the same.
    #[inline(always)]
    fn place<T: Pod, const VECTORS: usize>(_: Avx512, items: &mut [Keyed<T>]) {
        let len = items.len();
        assert!(fits::<T>() && len <= 8 * VECTORS);
        // SAFETY: the token proves AVX-512, and items are plain words. Masks keep the loads within `items`.
        // `copy` is a row of `8 * VECTORS` items. Lanes past the end have the greatest key and come last,
        // so they count toward no place, and each place is below `len`.
        unsafe {
            let mut copy = [[_mm512_set1_epi64(-1); 2]; VECTORS];
            let mut keys = [_mm512_setzero_si512(); VECTORS];
            for vector in 0..VECTORS {
                for (half, four) in copy[vector].iter_mut().enumerate() {
                    let at = len.min(8 * vector + 4 * half);
                    *four = _mm512_mask_loadu_epi64(*four, lanes(len - at), items.as_ptr().add(at).cast());
                }
                let even = _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14);
                keys[vector] = _mm512_permutex2var_epi64(copy[vector][0], even, copy[vector][1]);
            }
            let mut taken = [0_u8; FEW];
            for at in 0..len {
                let item = copy.as_ptr().cast::<Keyed<T>>().add(at).read();
                let (key, mut smaller) = (_mm512_set1_epi64(item.key as i64), 0);
                for keys in keys {
                    smaller += _mm512_cmplt_epu64_mask(keys, key).count_ones() as usize;
                }
                let equal = &mut taken[smaller % FEW];
                *items.get_unchecked_mut(smaller + usize::from(*equal)) = item;
                *equal += 1;
            }
        }
    }

    #[inline(always)]
    pub fn sort<T: Pod>(k: Avx512, items: &mut [Keyed<T>], spare: &mut [Keyed<T>]) {
        match items.len() {
            _ if !fits::<T>() => super::sort(items),
            ..=8 => place::<T, 1>(k, items),
            len => quicksort(k, items, spare, 2 * len.ilog2()),
        }
    }

    /// After `levels` levels of recursion, the scalar sort takes over and keeps the worst case.
    fn quicksort<T: Pod>(k: Avx512, items: &mut [Keyed<T>], spare: &mut [Keyed<T>], levels: u32) {
        enter!(k => {
            let mut items = &mut *items;
            for levels in (0..levels).rev() {
                let len = items.len();
                match len {
                    ..=16 => return place::<T, 2>(k, items),
                    17..=FEW => return place::<T, 4>(k, items),
                    _ => {}
                }
                let median = |[a, b, c]: [u64; 3]| a.min(b).max(a.max(b).min(c));
                let pivot = median(
                    [0, 3, 6]
                        .map(|third| median([0, 1, 2].map(|at| items[(third + at) * (len / 9) + 1].key))),
                );
                let at = k.partition(items, pivot, spare);
                let (low, high) = items.split_at_mut(at);
                items = low;
                if !high.is_empty() {
                    quicksort(k, high, spare, levels);
                } else if let Some(below) = pivot.checked_sub(1) {
                    // The pivot is the greatest key, so the items that have it are done.
                    let less = k.partition(items, below, spare);
                    items = &mut items[..less];
                } else {
                    return;
                }
            }
            super::sort(items)
        })
    }
}
