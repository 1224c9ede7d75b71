//! Reading from any kind of descriptor, and the system's words for a failure.

use std::ffi::CStr;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::os::fd::AsRawFd;

use super::path::checked;

/// Reads some bytes, or none at the end. It waits for them also where the descriptor does not block, whose flags it
/// leaves alone since other processes may share them.
pub(crate) fn read_waiting(mut file: &File, out: &mut [u8]) -> io::Result<usize> {
    loop {
        match file.read(out) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) if error.kind() == ErrorKind::WouldBlock => {
                const NO_TIMEOUT: libc::c_int = -1;
                let mut request = libc::pollfd { fd: file.as_raw_fd(), events: libc::POLLIN, revents: 0 };
                // SAFETY: the pointer is to one request.
                checked(|| unsafe { libc::poll(&mut request, 1, NO_TIMEOUT) })?;
            }
            outcome => return outcome,
        }
    }
}

/// The words for a value of `errno`, written to `room`. Showing an `io::Error` would allocate.
pub(crate) fn describe_error(code: i32, room: &mut [u8]) -> &[u8] {
    // SAFETY: `room` has the stated size.
    unsafe { libc::strerror_r(code, room.as_mut_ptr().cast(), room.len()) };
    CStr::from_bytes_until_nul(room).map_or(b"", CStr::to_bytes)
}
