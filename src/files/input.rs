//! An open file or pipe, as the source at the bottom of all streams.

use std::io;
use std::os::fd::BorrowedFd;
use std::path::Path;

use super::error::FileError;
use super::fault::{Fault, Reading};
use super::stream::Source;
use crate::sys::{CPath, OpenFile};

pub(super) struct Input(OpenFile);

impl Input {
    pub fn open(path: &Path) -> Result<Self, FileError> {
        Self::new(CPath::new(path).and_then(|path| OpenFile::open(&path, libc::O_RDONLY)), path)
    }

    /// Reads on from the offset of `descriptor`. Messages call it `name`.
    pub fn duplicate(descriptor: BorrowedFd, name: &Path) -> Result<Self, FileError> {
        Self::new(OpenFile::duplicate(descriptor), name)
    }

    /// Takes the outcome of opening `path`, and refuses a folder.
    fn new(opened: io::Result<OpenFile>, path: &Path) -> Result<Self, FileError> {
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
        self.0.read(out).map_err(|error| Fault::System(error.raw_os_error().unwrap_or(libc::EIO)))
    }

    fn fraction_read(&self) -> f64 {
        match (self.0.offset(), self.0.metadata()) {
            (Ok(offset), Ok(about)) if about.len() > 0 => (offset as f64 / about.len() as f64).min(1.0),
            _ => 0.0,
        }
    }
}
