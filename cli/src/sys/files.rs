//! Mapping, and the calls on files that the standard library lacks.

use std::ffi::{CString, c_int};
use std::fs::File;
use std::io;
use std::ops::Range;
use std::os::fd::{AsRawFd, FromRawFd, RawFd};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use sparsix::{FileError, Genome, Options, Text};

pub fn map_index(path: &Path, options: &Options) -> Result<Genome, FileError> {
    // SAFETY: the manual forbids changing an index in place while a run uses it. A save makes a new file.
    unsafe { Genome::load_mapped(path, options) }
}

pub fn map_text(path: &Path) -> sparsix::Result<Text<'static>> {
    // SAFETY: the manual forbids changing an input in place while a run uses it.
    unsafe { Text::map(path, 1) }
}

/// The width of the terminal at standard error.
pub fn terminal_columns() -> Option<usize> {
    let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: this request writes a `winsize`.
    let is_known = unsafe { libc::ioctl(libc::STDERR_FILENO, libc::TIOCGWINSZ, &mut size) } == 0;
    (is_known && size.ws_col > 0).then_some(size.ws_col.into())
}

/// Tests the rights of `access(2)` without opening the file, which would disturb a named pipe.
pub fn require_access(path: &Path, rights: c_int) -> io::Result<()> {
    let path = CString::new(path.as_os_str().as_bytes())?;
    // SAFETY: the path ends in NUL.
    checked(unsafe { libc::access(path.as_ptr(), rights) }).map(drop)
}

/// A copy of a descriptor that is open for writing. The two share their position in the file.
pub fn duplicate_for_writing(descriptor: RawFd) -> io::Result<File> {
    // SAFETY: these commands take no pointer, and fail on a closed descriptor. The copy has no other owner.
    unsafe {
        if checked(libc::fcntl(descriptor, libc::F_GETFL))? & libc::O_ACCMODE == libc::O_RDONLY {
            return Err(io::Error::from_raw_os_error(libc::EBADF));
        }
        Ok(File::from_raw_fd(checked(libc::fcntl(descriptor, libc::F_DUPFD_CLOEXEC, 0))?))
    }
}

/// Has Linux start to put a range of a file on the disk, so that a later flush finds little to wait for.
#[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
pub fn start_writing_back(file: &File, range: Range<u64>) {
    #[cfg(target_os = "linux")]
    // SAFETY: the call takes no pointer, and changes no content.
    unsafe {
        libc::sync_file_range(
            file.as_raw_fd(),
            range.start as _,
            (range.end - range.start) as _,
            libc::SYNC_FILE_RANGE_WRITE,
        );
    }
}

/// Sends a file's content to the disk, so that a lack of space shows. `File::sync_all` asks for more on macOS, which
/// an SMB share refuses.
pub fn write_out(file: &File) -> io::Result<()> {
    // SAFETY: the descriptor is open, and the call takes no pointer.
    checked(unsafe { libc::fsync(file.as_raw_fd()) }).map(drop)
}

fn checked(result: c_int) -> io::Result<c_int> {
    if result == -1 { Err(io::Error::last_os_error()) } else { Ok(result) }
}
