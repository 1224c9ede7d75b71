//! An open file or pipe, as the source at the bottom of all streams.

use std::fs::File;
use std::io::{self, Seek};
use std::path::Path;

use super::error::FileError;
use super::fault::{Fault, Reading};
use super::stream::Source;
use crate::sys;

pub(super) struct Input(File);

impl Input {
    /// Takes the outcome of opening `path`, and refuses a folder.
    pub fn new(opened: io::Result<File>, path: &Path) -> Result<Self, FileError> {
        let cannot_open = |reason| FileError::system(path, "open", &reason);
        let file = opened.map_err(cannot_open)?;
        if file.metadata().map_err(cannot_open)?.is_dir() {
            return Err(FileError::system(path, "read", &io::Error::from_raw_os_error(libc::EISDIR)));
        }
        Ok(Self(file))
    }
}

impl Source for Input {
    fn read(&mut self, out: &mut [u8]) -> Reading<usize> {
        sys::input::read_waiting(&self.0, out)
            .map_err(|error| Fault::System(error.raw_os_error().unwrap_or(libc::EIO)))
    }

    fn fraction_read(&self) -> f64 {
        match ((&self.0).stream_position(), self.0.metadata()) {
            (Ok(offset), Ok(about)) if about.len() > 0 => (offset as f64 / about.len() as f64).min(1.0),
            _ => 0.0,
        }
    }
}
