//! How the program gets its memory, and what it does when there is none.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::Once;

use super::signals::remove_unfinished;
use crate::console;

/// Left to itself, glibc learns to keep freed blocks of up to 32 MB, for each thread apart. Each thread that had
/// ever read a long record would then hold on to its memory.
pub fn return_large_blocks() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        const LARGE_BLOCK: libc::c_int = 1 << 20;
        // SAFETY: the calls take no pointer, and only tune the allocator.
        unsafe {
            libc::mallopt(libc::M_MMAP_THRESHOLD, LARGE_BLOCK);
            libc::mallopt(libc::M_TRIM_THRESHOLD, 2 * LARGE_BLOCK);
        }
    }
}

/// Zeros for an array that is read at random. Where Linux grants huge pages, far fewer reads miss the TLB.
pub fn zeros_in_huge_pages(len: usize) -> Vec<u8> {
    let zeros = vec![0; len];
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let before_first_page = zeros.as_ptr().align_offset(HUGE_PAGE).min(len);
        let aligned = &zeros[before_first_page..];
        let whole_pages = aligned.len() - aligned.len() % HUGE_PAGE;
        // SAFETY: the range lies within the vector, and this advice changes no content.
        unsafe { libc::madvise(aligned.as_ptr().cast_mut().cast(), whole_pages, libc::MADV_HUGEPAGE) };
    }
    zeros
}

/// The system's allocator, but a failure ends the program with a message and status 1, where Rust would abort it.
/// A program installs it as its global one.
pub struct Allocator;

// SAFETY: each call passes its arguments on to the system's allocator, and returns what that gave.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller makes the same promises to us.
        or_exit(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        or_exit(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        or_exit(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}

fn or_exit(block: *mut u8) -> *mut u8 {
    /// Any other thread that runs out waits here for the end.
    static EXIT: Once = Once::new();
    if block.is_null() {
        EXIT.call_once(|| {
            remove_unfinished();
            console::report_without_waiting("out of memory");
            // SAFETY: the call takes no pointer, and runs no code of ours.
            unsafe { libc::_exit(libc::EXIT_FAILURE) }
        });
    }
    block
}
