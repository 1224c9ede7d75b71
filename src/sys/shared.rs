//! Shared ownership of one value. It stands in for `Arc`, which aborts the process when memory runs out.
//!
//! The value lives until its last owner is dropped. A clone costs one atomic addition, and cannot fail.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicUsize, fence};
use std::{alloc, ops::Deref, ptr::NonNull};

use crate::error::{Error, Result};

struct Counted<T> {
    /// The number of owners. It has 64 bits, so no program runs for long enough to overflow it.
    owners: AtomicUsize,
    value: T,
}

pub(crate) struct Shared<T> {
    counted: NonNull<Counted<T>>,
}

// SAFETY: owners on any thread read the value, and any of them may drop it. The count is atomic.
unsafe impl<T: Send + Sync> Send for Shared<T> {}
// SAFETY: as for `Send`.
unsafe impl<T: Send + Sync> Sync for Shared<T> {}

impl<T> Shared<T> {
    /// On failure, `value` is dropped.
    pub fn new(value: T) -> Result<Self> {
        // SAFETY: the layout holds the count, so its size is not 0.
        let room = unsafe { alloc::alloc(alloc::Layout::new::<Counted<T>>()) };
        let counted = NonNull::new(room).ok_or(Error::OutOfMemory)?.cast();
        // SAFETY: the room is fresh, and has the size and alignment of what is written.
        unsafe { counted.write(Counted { owners: AtomicUsize::new(1), value }) };
        Ok(Self { counted })
    }

    fn counted(&self) -> &Counted<T> {
        // SAFETY: `self` is an owner, so the allocation is alive.
        unsafe { self.counted.as_ref() }
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        self.counted().owners.fetch_add(1, Relaxed);
        Self { counted: self.counted }
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.counted().value
    }
}

impl<T> Drop for Shared<T> {
    fn drop(&mut self) {
        if self.counted().owners.fetch_sub(1, Release) == 1 {
            // Whatever other owners did with the value happens before it is dropped.
            fence(Acquire);
            // SAFETY: this was the last owner, and `new` allocated as a `Box` would.
            drop(unsafe { Box::from_raw(self.counted.as_ptr()) });
        }
    }
}
