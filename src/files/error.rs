//! A failure with its details.

use std::ffi::OsString;
use std::fmt::{self, Display};
use std::io;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

use super::fault::Fault;
use super::message::{self, Place, SystemReason};
use crate::base::memory;
use crate::error::{Error, Result};

/// A failure to read or write a file, with the file, the line and the cause. It shows as `FILE:LINE: cause`.
///
/// If there is no memory for the details, the path is empty and the cause is that of the [`Error`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileError {
    error: Error,
    path: PathBuf,
    line: Option<usize>,
    /// Empty if `error` says all.
    cause: String,
    os_error: Option<i32>,
}

pub(super) fn copy_path(path: &Path) -> Result<PathBuf> {
    let bytes = path.as_os_str().as_bytes();
    let mut copy = memory::with_capacity(bytes.len())?;
    copy.extend_from_slice(bytes);
    Ok(OsString::from_vec(copy).into())
}

impl FileError {
    pub(crate) fn new(error: Error, path: &Path, line: Option<usize>, cause: impl Display) -> Self {
        match (copy_path(path), message::to_string(cause)) {
            (Ok(path), Ok(cause)) => Self { error, path, line, cause, os_error: None },
            _ => error.into(),
        }
    }

    /// The system refused an `action`, such as "open".
    pub(crate) fn system(path: &Path, action: &str, reason: &io::Error) -> Self {
        // A path that is too long, or holds a NUL, is refused before the system sees it.
        let code = reason.raw_os_error().unwrap_or(match reason.kind() {
            io::ErrorKind::InvalidFilename => libc::ENAMETOOLONG,
            io::ErrorKind::InvalidInput => libc::EINVAL,
            io::ErrorKind::OutOfMemory => libc::ENOMEM,
            _ => libc::EIO,
        });
        let error = Fault::System(code).status();
        let details = Self::new(error, path, None, format_args!("cannot {action}: {}", SystemReason(code)));
        Self { os_error: Some(code), ..details }
    }

    pub(super) fn of_fault(fault: Fault, path: &Path, line: Option<usize>) -> Self {
        let os_error = if let Fault::System(code) = fault { Some(code) } else { None };
        Self { os_error, ..Self::new(fault.status(), path, line, fault) }
    }

    /// The kind of failure.
    pub fn error(&self) -> Error {
        self.error
    }

    /// The path of the file, or the name that its descriptor was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The line, from 1, if the failure has one. The lines of a compressed file are those of its content.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The cause in words, without the file and the line. It ends with the system's reason, if there is one.
    pub fn cause(&self) -> &str {
        if self.cause.is_empty() { self.error.message().to_str().unwrap_or_default() } else { &self.cause }
    }

    /// The value of `errno`, if a system call failed.
    pub fn os_error(&self) -> Option<i32> {
        self.os_error
    }
}

impl From<Error> for FileError {
    fn from(error: Error) -> Self {
        Self { error, path: PathBuf::new(), line: None, cause: String::new(), os_error: None }
    }
}

impl Display for FileError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}", Place { path: &self.path, line: self.line }, self.cause())
    }
}

impl std::error::Error for FileError {}
