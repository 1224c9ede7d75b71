//! The one place where C pointers become references, and where a panic becomes a status.
//!
//! Safety, for every `unsafe fn` here: each pointer is NULL, misaligned, or valid for its stated extent and
//! for the lifetime that the caller picks. That is what the header's pointer rules promise.

use std::ffi::{CStr, OsStr, c_char, c_void};
use std::os::unix::ffi::OsStrExt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use super::status::*;
use crate::base::memory;
use crate::error::ensure;
use crate::{Error, Text};

/// Runs the body of an exported function.
#[inline(always)]
pub(super) fn guard(body: impl FnOnce() -> Outcome<()>) -> sparsix_status {
    match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => SPARSIX_OK,
        Ok(Err(Failure(status))) => status,
        Err(_) => SPARSIX_ERROR_INTERNAL,
    }
}

/// Checks a pointer to `len` elements. NULL gives `if_null`, unless there are none.
#[inline(always)]
fn check<T>(pointer: *const T, len: usize, if_null: sparsix_status) -> Outcome<()> {
    #[cold]
    #[inline(never)]
    fn out_of_range(address: usize, alignment: usize, if_null: sparsix_status) -> Failure {
        match address {
            0 => Failure(if_null),
            _ if !address.is_multiple_of(alignment) => Error::Misaligned.into(),
            _ => Error::LengthOverflow.into(),
        }
    }
    if len == 0 {
        return Ok(());
    }
    let size = len.checked_mul(size_of::<T>()).filter(|&size| isize::try_from(size).is_ok());
    // One comparison turns away both NULL and an end that wraps around.
    if size.is_none_or(|size| pointer.addr().wrapping_sub(1) >= usize::MAX - size) {
        return Err(out_of_range(pointer.addr(), align_of::<T>(), if_null));
    }
    Ok(ensure(pointer.is_aligned(), Error::Misaligned)?)
}

#[inline(always)]
pub(super) unsafe fn handle<'a, H>(pointer: *const H) -> Outcome<&'a H> {
    check(pointer, 1, SPARSIX_ERROR_NULL_HANDLE)?;
    // SAFETY: not NULL and aligned, so valid by this module's contract.
    Ok(unsafe { &*pointer })
}

pub(super) unsafe fn handle_mut<'a, H>(pointer: *mut H) -> Outcome<&'a mut H> {
    check(pointer, 1, SPARSIX_ERROR_NULL_HANDLE)?;
    // SAFETY: as in `handle`; the header allows no other use of a handle while it is being changed.
    Ok(unsafe { &mut *pointer })
}

#[inline(always)]
pub(super) unsafe fn input<'a, T>(pointer: *const T, len: usize) -> Outcome<&'a [T]> {
    check(pointer, len, SPARSIX_ERROR_NULL_INPUT)?;
    // SAFETY: not NULL, aligned and of a possible size, so valid by this module's contract.
    Ok(if len == 0 { &[] } else { unsafe { std::slice::from_raw_parts(pointer, len) } })
}

/// Checks an output buffer, which must lie apart from `others`, by its address alone.
pub(super) fn check_output<T>(pointer: *mut T, len: usize, others: &[&[u8]]) -> Outcome<()> {
    check(pointer, len, SPARSIX_ERROR_NULL_OUTPUT)?;
    let (start, end) = (pointer.addr(), pointer.addr() + len * size_of::<T>());
    let overlaps =
        |other: &&[u8]| start.max(other.as_ptr().addr()) < end.min(other.as_ptr_range().end.addr());
    if others.iter().any(overlaps) { Err(Failure(SPARSIX_ERROR_OVERLAP)) } else { Ok(()) }
}

/// An output buffer. `others` are all other buffers that the call holds.
pub(super) unsafe fn output<'a, T>(pointer: *mut T, len: usize, others: &[&[u8]]) -> Outcome<&'a mut [T]> {
    check_output(pointer, len, others)?;
    // SAFETY: as in `input`, and it overlaps none of the call's other buffers.
    Ok(if len == 0 { &mut [] } else { unsafe { std::slice::from_raw_parts_mut(pointer, len) } })
}

/// The buffer for `count` of a structure's `len` entries, from `first` on.
pub(super) unsafe fn entries<'a>(
    pointer: *mut usize,
    first: usize,
    count: usize,
    len: usize,
) -> Outcome<&'a mut [usize]> {
    if first > len || count > len - first {
        return Err(Error::Range.into());
    }
    // SAFETY: by this module's contract.
    unsafe { output(pointer, count, &[]) }
}

pub(super) unsafe fn symbols<'a>(
    pointer: *const c_void,
    len: usize,
    symbol_size: usize,
) -> Outcome<Text<'a>> {
    Text::check_symbol_size(symbol_size)?;
    let size = len.checked_mul(symbol_size).ok_or(Error::LengthOverflow)?;
    // SAFETY: by this module's contract.
    Ok(Text::from_bytes(unsafe { input(pointer.cast(), size) }?, symbol_size)?)
}

pub(super) unsafe fn path<'a>(pointer: *const c_char) -> Outcome<&'a Path> {
    check(pointer, 1, SPARSIX_ERROR_NULL_INPUT)?;
    // SAFETY: not NULL, so by this module's contract a string that ends in NUL.
    Ok(Path::new(OsStr::from_bytes(unsafe { CStr::from_ptr(pointer) }.to_bytes())))
}

/// One output pointer, or a tuple of them.
pub(super) trait Outputs {
    type Values;
    fn check(&self) -> Outcome<()>;
    /// Call only after `check` has passed.
    unsafe fn write(self, values: Self::Values);
}

impl<T> Outputs for *mut T {
    type Values = T;

    #[inline(always)]
    fn check(&self) -> Outcome<()> {
        check(*self, 1, SPARSIX_ERROR_NULL_OUTPUT)
    }

    #[inline(always)]
    unsafe fn write(self, value: T) {
        // SAFETY: checked, so valid by this module's contract.
        unsafe { std::ptr::write(self, value) }
    }
}

impl<A: Outputs, B: Outputs> Outputs for (A, B) {
    type Values = (A::Values, B::Values);

    fn check(&self) -> Outcome<()> {
        self.0.check().and(self.1.check())
    }

    unsafe fn write(self, values: Self::Values) {
        // SAFETY: `check` covered both.
        unsafe {
            self.0.write(values.0);
            self.1.write(values.1);
        }
    }
}

/// Runs `body` if the outputs can be written, and writes them if it succeeds.
#[inline(always)]
pub(super) unsafe fn produce<O: Outputs>(
    out: O,
    body: impl FnOnce() -> Outcome<O::Values>,
) -> sparsix_status {
    guard(|| {
        out.check()?;
        let values = body()?;
        // SAFETY: checked above.
        unsafe { out.write(values) };
        Ok(())
    })
}

/// Runs `body` and gives the caller its result as a new handle.
pub(super) unsafe fn create<H>(out: *mut *mut H, body: impl FnOnce() -> Outcome<H>) -> sparsix_status {
    let boxed = || {
        // `Box::new` would abort if memory ran out.
        let mut room = memory::with_capacity(1)?;
        room.push(body()?);
        Ok(Box::into_raw(room.into_boxed_slice()).cast::<H>())
    };
    // SAFETY: by this module's contract.
    unsafe { produce(out, boxed) }
}

pub(super) unsafe fn free<H>(pointer: *mut H) {
    if !pointer.is_null() && pointer.is_aligned() {
        // SAFETY: a live handle comes from `create`, whose one-element slice is laid out like a `Box<H>`.
        drop(unsafe { Box::from_raw(pointer) });
    }
}
