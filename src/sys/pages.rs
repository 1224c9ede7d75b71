//! Large arrays in mappings of their own, so that they can ask for huge pages.
//!
//! Huge pages make an array's first writes and random reads much cheaper. Linux cannot take that advice back, so
//! it is never given about the heap, which is the host's: it goes away with the mapping.

use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;

use bytemuck::Zeroable;
use memmap2::MmapMut;

use crate::error::{Error, Result};

/// The least size that holds an aligned huge page of 2 MiB wherever it starts.
const LEAST_MAPPED_BYTES: usize = 4 << 20;
/// The alignment of a mapping, at least.
const SMALLEST_PAGE: usize = 4096;

/// Zeroed pages that are advised to be huge.
struct Mapping(MmapMut);

impl Mapping {
    fn new(size: usize) -> Result<Self> {
        let pages = MmapMut::map_anon(size).map_err(|_| Error::OutOfMemory)?;
        // Where the kernel has no huge pages, small ones do.
        #[cfg(target_os = "linux")]
        drop(pages.advise(memmap2::Advice::HugePage));
        if watching::allows(size as isize) { Ok(Self(pages)) } else { Err(Error::OutOfMemory) }
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        watching::allows(-(self.0.len() as isize));
    }
}

/// An owned array that never grows. It lies on the heap or in a mapping, and reading costs the same for both.
pub(crate) struct LargeArray<T> {
    /// They lie in one of the two fields below.
    elements: NonNull<[T]>,
    _heap: Vec<T>,
    _mapping: Option<Mapping>,
}

// SAFETY: the array owns its elements, as a `Vec` does.
unsafe impl<T: Send> Send for LargeArray<T> {}
// SAFETY: as for `Send`.
unsafe impl<T: Sync> Sync for LargeArray<T> {}

impl<T: Zeroable> LargeArray<T> {
    /// `len` zeros. Pages cost nothing until they are written.
    pub fn zeroed(len: usize) -> Result<Self> {
        const { assert!(!std::mem::needs_drop::<T>() && align_of::<T>() <= SMALLEST_PAGE) };
        let size = len.checked_mul(size_of::<T>()).ok_or(Error::OutOfMemory)?;
        if size < LEAST_MAPPED_BYTES || !cfg!(target_os = "linux") {
            return bytemuck::allocation::try_zeroed_vec(len)
                .map(Self::from)
                .map_err(|()| Error::OutOfMemory);
        }
        let mut mapping = Mapping::new(size)?;
        let elements = NonNull::slice_from_raw_parts(NonNull::from(&mut mapping.0[..]).cast(), len);
        Ok(Self { elements, _heap: Vec::new(), _mapping: Some(mapping) })
    }
}

impl<T> LargeArray<T> {
    /// Keeps the first `len` elements, or all if there are fewer. The memory is held until the array is dropped.
    pub fn truncate(&mut self, len: usize) {
        self.elements = NonNull::slice_from_raw_parts(self.elements.cast(), len.min(self.elements.len()));
    }
}

impl<T> From<Vec<T>> for LargeArray<T> {
    fn from(mut heap: Vec<T>) -> Self {
        Self { elements: NonNull::from(&mut heap[..]), _heap: heap, _mapping: None }
    }
}

impl<T> Default for LargeArray<T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<T> Deref for LargeArray<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the elements are a vector's, or began as aligned zeros of a type that allows them. Their memory
        // stays in place for as long as `self` lives, and nothing else refers to it.
        unsafe { self.elements.as_ref() }
    }
}

impl<T> DerefMut for LargeArray<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as in `deref`, and the borrow is exclusive.
        unsafe { self.elements.as_mut() }
    }
}

impl<'a, T> IntoIterator for &'a LargeArray<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T> IntoIterator for &'a mut LargeArray<T> {
    type Item = &'a mut T;
    type IntoIter = std::slice::IterMut<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

/// A global allocator does not see mappings, so the tests and the benchmark count them through a watcher.
pub(crate) mod watching {
    #[cfg(feature = "internals")]
    static WATCHER: std::sync::OnceLock<fn(isize) -> bool> = std::sync::OnceLock::new();

    /// Calls `watcher` with the size of each new mapping, which fails if it returns false, and with the negated size of
    /// each mapping that is freed. Only the first watcher counts.
    #[cfg(feature = "internals")]
    #[doc(hidden)]
    pub fn watch_mappings(watcher: fn(isize) -> bool) {
        WATCHER.get_or_init(|| watcher);
    }

    pub(super) fn allows(_bytes: isize) -> bool {
        #[cfg(feature = "internals")]
        if let Some(watcher) = WATCHER.get() {
            return watcher(_bytes);
        }
        true
    }
}
