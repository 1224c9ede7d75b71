//! The calls on open files that the standard library lacks.

use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;

use super::path::checked;

/// Makes writes wait for room, where the file was opened with `O_NONBLOCK`.
pub(crate) fn set_blocking(file: &File) -> io::Result<()> {
    // SAFETY: the descriptor is open, and these commands take no pointer.
    unsafe {
        let flags = checked(|| libc::fcntl(file.as_raw_fd(), libc::F_GETFL))?;
        checked(|| libc::fcntl(file.as_raw_fd(), libc::F_SETFL, flags & !libc::O_NONBLOCK)).map(drop)
    }
}

/// Sets disk space aside for the first `_size` bytes, and changes neither content nor length. It fails only
/// if that space is lacking: where the system cannot set any aside, the writes will tell.
pub(crate) fn reserve(_file: &File, _size: usize) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    {
        let descriptor = _file.as_raw_fd();
        // SAFETY: the descriptor is open, and the call takes no pointer.
        let call =
            || unsafe { libc::fallocate(descriptor, libc::FALLOC_FL_KEEP_SIZE, 0, _size as libc::off_t) };
        if let Err(error) = checked(call)
            && matches!(error.raw_os_error(), Some(libc::ENOSPC | libc::EDQUOT | libc::EFBIG))
        {
            return Err(error);
        }
    }
    Ok(())
}
