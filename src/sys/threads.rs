//! Scoped worker threads on plain pthreads.
//!
//! `std::thread` makes allocations that abort the process when they fail, and leaves a thread-local
//! handle behind in the host's thread. This does neither.

use std::{ffi::c_void, mem::MaybeUninit, ptr};

/// The most threads that one call uses.
pub(crate) const MAX_THREADS: usize = 256;
const STACK_BYTES: usize = 1 << 20;

type Work<'a> = &'a (dyn Fn() + Sync);

/// Identifies the running thread.
pub(crate) fn current() -> usize {
    // SAFETY: `pthread_self` has no preconditions.
    unsafe { libc::pthread_self() as usize }
}

/// Joins on drop, so that no worker outlives what it borrows even if the caller unwinds.
struct Workers {
    handles: [MaybeUninit<libc::pthread_t>; MAX_THREADS],
    started: usize,
}

impl Drop for Workers {
    fn drop(&mut self) {
        for handle in &self.handles[..self.started] {
            // SAFETY: `pthread_create` filled in the first `started` handles, and each is joined once.
            unsafe { libc::pthread_join(handle.assume_init(), ptr::null_mut()) };
        }
    }
}

extern "C" fn enter(work: *mut c_void) -> *mut c_void {
    // SAFETY: `scope` passes a pointer to its `work`, and joins this thread before that goes away.
    let work = unsafe { *work.cast::<Work>() };
    work();
    ptr::null_mut()
}

/// Starts up to `count` threads on `work`, which must not unwind. Calls `meanwhile` with the number
/// that did start, and then joins them.
pub(crate) fn scope(count: usize, work: Work, meanwhile: impl FnOnce(usize)) {
    let mut workers = Workers { handles: [MaybeUninit::uninit(); MAX_THREADS], started: 0 };
    let mut attributes = MaybeUninit::uninit();
    let argument = ptr::from_ref(&work).cast_mut().cast();
    // SAFETY: the attributes are used only between their `init` and `destroy`. `argument` points to
    // `work`, a parameter, which outlives the local `workers` and hence every thread.
    unsafe {
        if count > 0 && libc::pthread_attr_init(attributes.as_mut_ptr()) == 0 {
            libc::pthread_attr_setstacksize(attributes.as_mut_ptr(), STACK_BYTES);
            for handle in workers.handles.iter_mut().take(count) {
                if libc::pthread_create(handle.as_mut_ptr(), attributes.as_ptr(), enter, argument) != 0 {
                    break;
                }
                workers.started += 1;
            }
            libc::pthread_attr_destroy(attributes.as_mut_ptr());
        }
    }
    meanwhile(workers.started);
}
