//! An immutable array that was either built in memory or found in stored data.

use std::ops::{Deref, Range};
use std::ptr::NonNull;

use bytemuck::Pod;

use super::{Bytes, LargeArray};

/// Reading costs the same for both origins: there is no branch on the owner.
pub(crate) struct Array<'a, T> {
    data: NonNull<[T]>,
    _built: LargeArray<T>,
    stored: Option<Bytes<'a>>,
}

// SAFETY: this is a shared slice of `T` together with its owner, a `LargeArray<T>` or `Bytes`.
unsafe impl<T: Send + Sync> Send for Array<'_, T> {}
// SAFETY: as for `Send`.
unsafe impl<T: Send + Sync> Sync for Array<'_, T> {}

impl<T> From<Vec<T>> for Array<'_, T> {
    fn from(built: Vec<T>) -> Self {
        LargeArray::from(built).into()
    }
}

impl<T> From<LargeArray<T>> for Array<'_, T> {
    fn from(built: LargeArray<T>) -> Self {
        Self { data: NonNull::from(&built[..]), _built: built, stored: None }
    }
}

impl<'a, T: Pod> Array<'a, T> {
    /// Views a range of `bytes`, if it is in bounds, aligned and a whole number of elements.
    pub fn within(bytes: &Bytes<'a>, range: Range<usize>) -> Option<Self> {
        let data = NonNull::from(bytemuck::try_cast_slice(bytes.get(range)?).ok()?);
        Some(Self { data, _built: LargeArray::default(), stored: Some(bytes.clone()) })
    }
}

impl<T> Array<'_, T> {
    /// Where the array starts in the file that it is mapped from, if it is.
    pub fn offset_in_file(&self) -> Option<usize> {
        Some(self.data.addr().get() - self.stored.as_ref()?.file()?.as_ptr().addr())
    }
}

impl<T> Deref for Array<'_, T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: `data` points into `_built`'s memory or into `stored`'s bytes. Neither moves or
        // changes while `self` lives.
        unsafe { self.data.as_ref() }
    }
}
