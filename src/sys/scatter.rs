//! Reads and writes scattered places of one array from several threads.

use std::cell::Cell;
use std::marker::PhantomData;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use bytemuck::Pod;

use crate::simd::prefetch_address;

/// An exclusive borrow of 4 or 8-byte words, shared out for atomic loads and stores.
///
/// After such a store the compiler loads again whatever a closure has captured, so a hot loop works on copies.
#[derive(Clone, Copy)]
pub(crate) struct Scatter<'a, T> {
    words: *mut [T],
    _borrow: PhantomData<&'a [Cell<T>]>,
}

// SAFETY: the only accesses are atomic loads and stores of plain data.
unsafe impl<T: Pod> Sync for Scatter<'_, T> {}

impl<'a, T: Pod> Scatter<'a, T> {
    pub fn new(words: &'a mut [T]) -> Self {
        const { assert!((size_of::<T>() == 4 || size_of::<T>() == 8) && align_of::<T>() == size_of::<T>()) };
        Self { words, _borrow: PhantomData }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.words.len()
    }

    /// Hints that the word at `index`, which may be out of bounds, will be set.
    #[inline(always)]
    pub fn prefetch(&self, index: usize) {
        prefetch_address(self.words.cast::<T>().wrapping_add(index));
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> T {
        assert!(index < self.words.len());
        // SAFETY: as in `set`.
        unsafe {
            let word = self.words.cast::<T>().add(index);
            match size_of::<T>() {
                4 => bytemuck::cast(AtomicU32::from_ptr(word.cast()).load(Relaxed)),
                _ => bytemuck::cast(AtomicU64::from_ptr(word.cast()).load(Relaxed)),
            }
        }
    }

    #[inline(always)]
    pub fn set(&self, index: usize, value: T) {
        assert!(index < self.words.len());
        // SAFETY: the index is in bounds, `new` checked that `T` is laid out like the atomic, and the
        // exclusive borrow rules out accesses that are not atomic.
        unsafe {
            let word = self.words.cast::<T>().add(index);
            match size_of::<T>() {
                4 => AtomicU32::from_ptr(word.cast()).store(bytemuck::cast(value), Relaxed),
                _ => AtomicU64::from_ptr(word.cast()).store(bytemuck::cast(value), Relaxed),
            }
        }
    }
}

impl Scatter<'_, u64> {
    /// Sets `bits` in the word at `index`, whose other bits other threads may be setting.
    #[inline(always)]
    pub fn set_bits(&self, index: usize, bits: u64) {
        assert!(index < self.words.len());
        // SAFETY: as in `set`.
        unsafe { AtomicU64::from_ptr(self.words.cast::<u64>().add(index)) }.fetch_or(bits, Relaxed);
    }
}
