//! The paths of input files, among which `-` is standard input.

use std::io;
use std::path::Path;

use sparsix::{Alphabet, Content, Reader};

use crate::failure::{Failure, Result};
use crate::sys;

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call the file.
pub fn display_name(path: &Path) -> &Path {
    if is_standard_input(path) { Path::new("standard input") } else { path }
}

pub fn is_regular_file(path: &Path) -> bool {
    !is_standard_input(path) && path.is_file()
}

/// Lets a wrong path fail before any long work.
pub fn require_readable(path: &Path) -> Result<()> {
    if is_standard_input(path) {
        return Ok(());
    }
    sys::require_access(path, libc::R_OK).map_err(|error| Failure::system(path, "open", &error))?;
    if path.is_dir() {
        return Err(Failure::system(path, "read", &io::Error::from_raw_os_error(libc::EISDIR)));
    }
    Ok(())
}

pub fn open_reader(path: &Path, alphabet: Alphabet) -> Result<Reader> {
    if is_standard_input(path) {
        Ok(Reader::from_descriptor(io::stdin(), display_name(path), alphabet)?)
    } else {
        Ok(Reader::open(path, alphabet)?)
    }
}

pub fn open_content(path: &Path) -> Result<Content> {
    if is_standard_input(path) {
        Ok(Content::from_descriptor(io::stdin(), display_name(path))?)
    } else {
        Ok(Content::open(path)?)
    }
}
