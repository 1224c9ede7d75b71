//! The details of a failure with a file.

use std::cell::Cell;
use std::ffi::{c_char, c_int};
use std::io::Write;
use std::os::unix::ffi::OsStrExt;

use super::boundary::*;
use super::status::*;
use crate::FileError;

/// The details of a failure with a file. The caller provides the struct, or NULL, and has nothing to free. A call
/// that takes one fills it in on any failure, and leaves it alone on success. Both strings end in NUL.
#[repr(C)]
pub struct sparsix_file_error {
    /// The line, from 1, or 0 if the failure has none. The lines of a compressed file are those of its content.
    pub line: usize,
    /// The value of `errno` if a system call failed, and else 0.
    pub os_error: c_int,
    /// The cause in words. It ends with the system's reason, if there is one.
    pub cause: [c_char; 256],
    /// `FILE:LINE: cause`, without the parts that the failure lacks. A path of over 990 bytes loses its start.
    pub message: [c_char; 1280],
}

/// This leaves room in a message for the line and the whole cause.
const LONGEST_PATH: usize = 990;

/// A string of what `write` gives, cut to fit.
fn c_string<const SIZE: usize>(write: impl FnOnce(&mut &mut [u8]) -> std::io::Result<()>) -> [c_char; SIZE] {
    let mut bytes = [0; SIZE];
    // It fails only when the room is used up.
    _ = write(&mut &mut bytes[..SIZE - 1]);
    bytes.map(|byte| byte as c_char)
}

impl sparsix_file_error {
    fn new(path: &[u8], line: Option<usize>, cause: &str, os_error: Option<c_int>) -> Self {
        let message = c_string(|out| {
            let lost = path.len().saturating_sub(LONGEST_PATH);
            out.write_all(if lost > 0 { b"..." } else { b"" })?;
            out.write_all(&path[lost..])?;
            match line {
                Some(line) => write!(out, ":{line}: {cause}"),
                None if path.is_empty() => write!(out, "{cause}"),
                None => write!(out, ": {cause}"),
            }
        });
        let cause = c_string(|out| out.write_all(cause.as_bytes()));
        Self { line: line.unwrap_or(0), os_error: os_error.unwrap_or(0), cause, message }
    }
}

/// Holds the details of a failure, while its status goes its usual way.
#[derive(Default)]
pub(super) struct Details(Cell<Option<FileError>>);

impl Details {
    pub fn keep<T>(&self, result: Result<T, FileError>) -> Outcome<T> {
        result.map_err(|details| {
            let failure = details.error().into();
            self.0.set(Some(details));
            failure
        })
    }
}

/// Runs the body of an exported function, and describes its failure in `error` unless that is NULL.
pub(super) unsafe fn reporting(
    error: *mut sparsix_file_error,
    call: impl FnOnce(&Details) -> sparsix_status,
) -> sparsix_status {
    if !error.is_aligned() {
        return SPARSIX_ERROR_MISALIGNED;
    }
    let details = Details::default();
    let status = call(&details);
    if status != SPARSIX_OK && !error.is_null() {
        let report = match details.0.take() {
            Some(details) => {
                let path = details.path().as_os_str().as_bytes();
                sparsix_file_error::new(path, details.line(), details.cause(), details.os_error())
            }
            None => sparsix_file_error::new(b"", None, message_of(status).to_str().unwrap_or_default(), None),
        };
        // SAFETY: the caller keeps the pointer rules.
        unsafe { produce(error, || Ok(report)) };
    }
    status
}
