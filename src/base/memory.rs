//! Allocation that fails with an error where the standard one aborts.
//!
//! Invariant: the layers above allocate only through these functions, or within room that they have reserved. A
//! vector grows by a quarter, so a push takes amortized O(1) time.

use bytemuck::Zeroable;

use crate::error::{Error, Result};
pub(crate) use crate::sys::LargeArray;

/// The bytes in a cache line.
const CACHE_LINE: usize = 64;
/// The fewest elements by which a vector grows, so that a short one is not moved at each push.
const LEAST_GROWTH: usize = 16;

/// `len` zeros on the heap, for an array that is small or that may grow.
pub(crate) fn zeroed<T: Zeroable>(len: usize) -> Result<Vec<T>> {
    bytemuck::allocation::try_zeroed_vec(len).map_err(|()| Error::OutOfMemory)
}

/// `len` zeros, for an array whose size follows the input's. A large one gets fresh pages, huge ones where the system
/// has them, which cost nothing until they are written.
pub(crate) fn large_zeros<T: Zeroable>(len: usize) -> Result<LargeArray<T>> {
    LargeArray::zeroed(len)
}

/// An empty vector with room for exactly `capacity` elements.
pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut vec = Vec::new();
    vec.try_reserve_exact(capacity).map_err(|_| Error::OutOfMemory)?;
    Ok(vec)
}

/// `value` on the heap. It lies in an array of one, since only a vector can ask for memory without aborting.
pub(crate) fn boxed<T>(value: T) -> Result<Box<[T; 1]>> {
    let mut vec = with_capacity(1)?;
    vec.push(value);
    vec.try_into().map_err(|_| Error::OutOfMemory)
}

/// Makes room for `more` elements. Growth is by a quarter, which keeps the peak close to the need.
#[inline]
pub(crate) fn reserve<T>(vec: &mut Vec<T>, more: usize) -> Result<()> {
    if vec.capacity() - vec.len() >= more {
        return Ok(());
    }
    vec.try_reserve_exact(more.max(vec.len() / 4).max(LEAST_GROWTH)).map_err(|_| Error::OutOfMemory)
}

#[inline]
pub(crate) fn push<T>(vec: &mut Vec<T>, value: T) -> Result<()> {
    reserve(vec, 1)?;
    vec.push(value);
    Ok(())
}

#[inline]
pub(crate) fn extend<T>(vec: &mut Vec<T>, values: impl ExactSizeIterator<Item = T>) -> Result<()> {
    reserve(vec, values.len())?;
    vec.extend(values);
    Ok(())
}

/// The first `len` of `items`, which gets default elements if it has fewer.
#[inline]
pub(crate) fn at_least<T: Default>(items: &mut Vec<T>, len: usize) -> Result<&mut [T]> {
    if items.len() < len {
        items.try_reserve_exact(len - items.len()).map_err(|_| Error::OutOfMemory)?;
        items.resize_with(len, T::default);
    }
    Ok(&mut items[..len])
}

/// Makes `buffer` hold `len` zeros.
#[inline]
pub(crate) fn refill<T: Zeroable + Clone>(buffer: &mut Vec<T>, len: usize) -> Result<&mut [T]> {
    buffer.clear();
    reserve(buffer, len)?;
    buffer.resize(len, T::zeroed());
    Ok(buffer)
}

/// `len` elements of a scratch buffer that start on a cache line. A buffer that is too short is replaced;
/// otherwise they are the same elements each time.
#[inline]
pub(crate) fn scratch<T: Zeroable>(buffer: &mut Vec<T>, len: usize) -> Result<&mut [T]> {
    let line = CACHE_LINE.div_ceil(size_of::<T>());
    if buffer.len() < len + line {
        *buffer = Vec::new();
        *buffer = zeroed(len + line + len / 8)?;
    }
    let skip = buffer.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<T>();
    Ok(&mut buffer[skip..][..len])
}
