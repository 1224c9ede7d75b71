//! The failures of system calls.

use std::ffi::{CStr, c_int};
use std::io::{self, ErrorKind};

/// Makes a system call that reports failure as -1, again for as long as a signal interrupts it.
pub(super) fn checked(mut call: impl FnMut() -> c_int) -> io::Result<c_int> {
    loop {
        let result = call();
        if result != -1 {
            return Ok(result);
        }
        let error = io::Error::last_os_error();
        if error.kind() != ErrorKind::Interrupted {
            return Err(error);
        }
    }
}

/// The words for a value of `errno`, written to `room`. Showing an `io::Error` would allocate.
pub(crate) fn describe_error(code: i32, room: &mut [u8]) -> &[u8] {
    // SAFETY: `room` has the stated size.
    unsafe { libc::strerror_r(code, room.as_mut_ptr().cast(), room.len()) };
    CStr::from_bytes_until_nul(room).map_or(b"", CStr::to_bytes)
}
