//! The way from the library's errors to Python's own exceptions.

use std::io;
use std::path::Path;

use pyo3::PyErr;
use pyo3::exceptions::{PyIndexError, PyMemoryError, PyOSError, PyValueError};
use sparsix::{Error, FileError};

/// An exception. It can be made without the GIL.
pub struct Failure(PyErr);

pub type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    /// An `OSError`, whose subclass Python picks by the value of `errno`.
    fn system(errno: i32, cause: &str, path: &Path) -> Self {
        Self(PyOSError::new_err((errno, cause.to_owned(), path.as_os_str().to_owned())))
    }

    pub fn with_message(error: Error, message: String) -> Self {
        Self(match error {
            Error::Position | Error::Range => PyIndexError::new_err(message),
            Error::OutOfMemory | Error::LengthOverflow => PyMemoryError::new_err(message),
            _ => PyValueError::new_err(message),
        })
    }

    /// The failure to save or load a structure, for which the library gives no `errno`.
    pub fn at(path: &Path, error: Error) -> Self {
        let errno = match error {
            Error::NotFound => libc::ENOENT,
            Error::Permission => libc::EACCES,
            Error::NotAFile if path.is_dir() => libc::EISDIR,
            Error::NotAFile => libc::EINVAL,
            Error::DiskFull => libc::ENOSPC,
            Error::Io => libc::EIO,
            _ => return Self::with_message(error, format!("{}: {error}", path.display())),
        };
        Self::system(errno, &error.to_string(), path)
    }

    pub fn of_io(path: &Path, error: &io::Error) -> Self {
        let message = error.to_string();
        // Python shows the number itself.
        let cause = message.split(" (os error").next().unwrap_or_default();
        Self::system(error.raw_os_error().unwrap_or(libc::EINVAL), cause, path)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::with_message(error, error.to_string())
    }
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        match error.os_error() {
            Some(errno) if error.error() != Error::OutOfMemory => {
                Self::system(errno, error.cause(), error.path())
            }
            _ => Self::with_message(error.error(), error.to_string()),
        }
    }
}

impl From<PyErr> for Failure {
    fn from(exception: PyErr) -> Self {
        Self(exception)
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        failure.0
    }
}
