//! Sorting and partitioning of values by 64-bit keys.
//!
//! The scalar code is here. Items of 16 bytes take the vector quicksort where the CPU has one.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
pub(super) mod avx512;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod fours;
#[cfg(target_arch = "aarch64")]
mod neon;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(super) mod vector;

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
pub(super) fn partition<T: Pod>(items: &mut [Keyed<T>], pivot: u64, spare: &mut [Keyed<T>]) -> usize {
    let len = items.len();
    let mut low = 0;
    let (items, spare) = (items.as_mut_ptr(), spare[..len].as_mut_ptr());
    // SAFETY: items are plain data, and both slices have `len` of them. After `at` items, `low` of them lie at
    // the start of `items`, and the other `at - low` at the end of `spare`. Each write is next to those.
    unsafe {
        for at in 0..len {
            let is_low = (*items.add(at)).key <= pivot;
            let base = std::hint::select_unpredictable(is_low, items, spare.add(len - 1 - at));
            std::ptr::copy(items.add(at), base.add(low), 1);
            low += usize::from(is_low);
        }
        std::ptr::copy_nonoverlapping(spare.add(low), items.add(low), len - low);
    }
    low
}

#[inline(always)]
pub(super) fn sort<T: Pod>(items: &mut [Keyed<T>]) {
    items.sort_unstable_by_key(|item| item.key);
}
