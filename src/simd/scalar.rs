//! Steps on single words, which the kernels of every instruction set share. Each takes O(1) time, without a branch.

use std::hint::select_unpredictable;

/// The paper's `vbit`: twice the index of the lowest bit in which `x` and `y` differ, plus `x`'s bit
/// there. It is 128 or 129 if they are equal.
#[inline(always)]
pub(crate) fn vbit(x: u64, y: u64) -> u32 {
    let bit = (x ^ y).trailing_zeros();
    2 * bit + (x.wrapping_shr(bit) & 1) as u32
}

#[inline(always)]
pub(super) fn last_up_to<T: Copy + Ord>(words: &[T; 8], bound: T) -> usize {
    [4, 2, 1].into_iter().fold(0, |last, by| select_unpredictable(words[last + by] <= bound, last + by, last))
}
