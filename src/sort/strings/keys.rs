//! Sorts a few thousand items by their keys.

use super::Item;
use crate::base::Word;
use crate::simd::Kernels;

#[inline(always)]
pub(super) fn sort<P: Word>(_k: impl Kernels, items: &mut [Item<P>], _spare: &mut [Item<P>]) {
    items.sort_unstable_by_key(|item| item.key);
}
