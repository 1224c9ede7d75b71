//! An open file or pipe, whose first bytes can be looked at before it is read.

use std::fs::File;
use std::io::{self, Seek};
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};

use super::error::{FileError, copy_path};
use super::fault::{Fault, Reading};
use super::stream::Source;
use crate::sys::{self, CPath};

/// The most bytes that [`Input::starts_with`] can compare.
const LONGEST_MAGIC: usize = 16;

#[derive(Debug)]
pub(crate) struct Input {
    file: File,
    path: PathBuf,
    is_regular_file: bool,
    /// The first `held` bytes were taken from the file, and are yet to be read.
    first: [u8; LONGEST_MAGIC],
    held: usize,
    /// How the file ended while those were taken, if it did. A terminal would not say so twice.
    ending: Option<Reading<usize>>,
}

#[allow(dead_code)]
impl Input {
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let path = path.as_ref();
        Self::new(CPath::new(path).and_then(|path| path.open(libc::O_RDONLY)), path)
    }

    /// Reads from a duplicate of the descriptor. Messages call it `name`.
    pub fn from_descriptor(descriptor: impl AsFd, name: impl AsRef<Path>) -> Result<Self, FileError> {
        Self::new(descriptor.as_fd().try_clone_to_owned().map(File::from), name.as_ref())
    }

    fn new(file: io::Result<File>, path: &Path) -> Result<Self, FileError> {
        let cannot_open = |reason| FileError::system(path, "open", &reason);
        let file = file.map_err(cannot_open)?;
        let kind = file.metadata().map_err(cannot_open)?.file_type();
        if kind.is_dir() {
            return Err(FileError::system(path, "read", &io::Error::from_raw_os_error(libc::EISDIR)));
        }
        let (path, is_regular_file) = (copy_path(path)?, kind.is_file());
        Ok(Self { file, path, is_regular_file, first: [0; LONGEST_MAGIC], held: 0, ending: None })
    }

    /// Whether the bytes to come start with `magic`. A reader still gets all of them, and any failure to read them.
    pub fn starts_with(&mut self, magic: &[u8]) -> bool {
        while self.held < magic.len() && self.ending.is_none() {
            match read(&self.file, &mut self.first[self.held..magic.len()]) {
                Ok(count) if count > 0 => self.held += count,
                ending => self.ending = Some(ending),
            }
        }
        self.first[..self.held].starts_with(magic)
    }

    pub fn is_regular_file(&self) -> bool {
        self.is_regular_file
    }

    /// Its offset is past the bytes that `starts_with` has looked at.
    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn path(&self) -> &Path {
        &self.path
    }
}

fn read(file: &File, out: &mut [u8]) -> Reading<usize> {
    sys::input::read_waiting(file, out)
        .map_err(|error| Fault::System(error.raw_os_error().unwrap_or(libc::EIO)))
}

impl Source for Input {
    fn read(&mut self, out: &mut [u8]) -> Reading<usize> {
        let held = std::mem::take(&mut self.held);
        if held > 0 {
            out[..held].copy_from_slice(&self.first[..held]);
            return Ok(held);
        }
        self.ending.unwrap_or_else(|| read(&self.file, out))
    }

    fn fraction_read(&self) -> f64 {
        match ((&self.file).stream_position(), self.file.metadata()) {
            (Ok(offset), Ok(about)) if about.len() > 0 => (offset as f64 / about.len() as f64).min(1.0),
            _ => 0.0,
        }
    }
}
