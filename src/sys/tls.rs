//! How much of a new thread's stack the C library keeps for thread-local storage.
//!
//! glibc takes the thread-local variables of the whole program out of the stack size that was asked for. musl,
//! macOS and the BSDs add them to it.

/// At least the bytes that a thread started with `_attributes` loses.
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub(super) fn taken_from_stack(_attributes: &libc::pthread_attr_t) -> usize {
    0
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub(super) use glibc::taken_from_stack;

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod glibc {
    use std::ffi::{c_int, c_void};

    /// Room for the thread's descriptor, and for what glibc keeps spare for libraries that are loaded later.
    /// By default they take under 8 KiB.
    const SPARE_BYTES: usize = 64 << 10;

    /// At least the bytes that a thread started with `attributes` loses.
    pub fn taken_from_stack(attributes: &libc::pthread_attr_t) -> usize {
        least_stack(attributes).unwrap_or_else(|| declared_bytes() + SPARE_BYTES)
    }

    /// glibc's own figure for the least stack that a thread can have, which includes the storage. The function
    /// is private, so it is looked up by name. A statically linked program does not find it.
    fn least_stack(attributes: &libc::pthread_attr_t) -> Option<usize> {
        type Function = unsafe extern "C" fn(*const libc::pthread_attr_t) -> usize;
        // SAFETY: the name ends in NUL. The function has had this type since glibc 2.15, and NULL is `None`.
        unsafe {
            let address = libc::dlsym(libc::RTLD_DEFAULT, c"__pthread_get_minstack".as_ptr());
            let Some(function) = std::mem::transmute::<*mut c_void, Option<Function>>(address) else {
                // The host must not find our failure there.
                libc::dlerror();
                return None;
            };
            Some(function(attributes))
        }
    }

    /// The storage that the program and its libraries declare, with room to align it.
    fn declared_bytes() -> usize {
        /// Aligning can cost room before a segment, in rounding the total up, and in rounding the stack down.
        const ALIGNMENTS: u64 = 4;

        unsafe extern "C" fn add(object: *mut libc::dl_phdr_info, _: usize, total: *mut c_void) -> c_int {
            // SAFETY: the loader describes an object and its segments, and passes on the pointer given below.
            unsafe {
                for index in 0..usize::from((*object).dlpi_phnum) {
                    let segment = &*(*object).dlpi_phdr.add(index);
                    if segment.p_type == libc::PT_TLS {
                        *total.cast::<u64>() += segment.p_memsz + ALIGNMENTS * segment.p_align;
                    }
                }
            }
            0
        }
        let mut total = 0_u64;
        // SAFETY: `add` takes the pointer as one to a `u64`, and only during the call.
        unsafe { libc::dl_iterate_phdr(Some(add), (&raw mut total).cast()) };
        total as usize
    }
}
