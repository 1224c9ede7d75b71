//! Writes an output file, such as an index or a plot.
//!
//! A file with a name is replaced in one step, by the library's [`Draft`]. A stream cannot be replaced, and may
//! hold other output, so it gets the bytes where it stands.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::os::fd::RawFd;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use sparsix::{Alphabet, Draft, Reader};

use crate::failure::{Failure, Result};
use crate::sys::{self, RemovalAtSignal};

/// The most symbolic links to follow, as in Linux.
const MOST_LINKS: usize = 40;

enum Target {
    /// A file that the process has open: standard output or error by any name, or one like `/dev/fd/3`.
    Open(File),
    /// A device or a named pipe.
    Special,
    /// A regular file, or none yet.
    Named,
}

/// Fails if [`write`] could not start, or would destroy a file of sequences. Call it before long work.
pub fn require_writable(path: &Path) -> Result<()> {
    match target(path).map_err(cannot_write(path))? {
        Target::Open(_) | Target::Special => Ok(()),
        // This is what a forgotten name after the option leads to.
        Target::Named if holds_sequences(path) => {
            Err(Failure::in_file(path, "will not replace a file of sequences; name another output file"))
        }
        Target::Named => sys::with_signals_held(|| Draft::create(path).map(drop)).map_err(cannot_write(path)),
    }
}

/// Puts what `fill` writes at `path`. A run that fails or is ended by a signal leaves an earlier file whole, and
/// no other.
pub fn write(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let written = match target(path).map_err(cannot_write(path))? {
        Target::Open(mut file) => fill(&mut file),
        Target::Special => File::options().write(true).open(path).and_then(|mut file| fill(&mut file)),
        Target::Named => replace(path, fill),
    };
    written.map_err(cannot_write(path))
}

fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    // The removal comes first, so that it is dropped last.
    let (_removal, mut draft) = sys::with_signals_held(|| {
        Draft::create(path).map(|draft| (draft.temporary_path().map(RemovalAtSignal::new), draft))
    })?;
    fill(&mut draft)?;
    draft.commit()
}

fn cannot_write(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| Failure::system(path, "write", &error)
}

fn target(path: &Path) -> io::Result<Target> {
    let earlier = match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Target::Named),
        outcome => outcome?,
    };
    if earlier.is_dir() {
        return Err(io::Error::from_raw_os_error(libc::EISDIR));
    }
    let named = descriptor_named(path);
    // On macOS, such a path need not have the device of its file, so the two are not compared.
    if let Some(file) = named.and_then(|descriptor| sys::duplicate_for_writing(descriptor).ok()) {
        return Ok(Target::Open(file));
    }
    let descriptors = [libc::STDOUT_FILENO, libc::STDERR_FILENO].into_iter();
    let mut files = descriptors.filter_map(|descriptor| sys::duplicate_for_writing(descriptor).ok());
    if let Some(file) = files.find(|file| file.metadata().is_ok_and(|open| is_same_file(&open, &earlier))) {
        return Ok(Target::Open(file));
    }
    if named.is_some() && earlier.is_file() {
        // It is open for reading only, as `/dev/stdin` is.
        return Err(io::Error::from_raw_os_error(libc::EBADF));
    }
    sys::require_access(path, libc::W_OK)?;
    Ok(if earlier.is_file() { Target::Named } else { Target::Special })
}

fn is_same_file(one: &Metadata, other: &Metadata) -> bool {
    (one.dev(), one.ino()) == (other.dev(), other.ino())
}

/// The descriptor whose entry in `/dev/fd` the path is, or leads to through links.
fn descriptor_named(path: &Path) -> Option<RawFd> {
    let descriptors = fs::canonicalize("/dev/fd").ok()?;
    let follow = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    let entry =
        std::iter::successors(std::path::absolute(path).ok(), follow).take(MOST_LINKS).find(|step| {
            step.parent().and_then(|folder| folder.canonicalize().ok()).as_ref() == Some(&descriptors)
        })?;
    entry.file_name()?.to_str()?.parse().ok()
}

fn holds_sequences(path: &Path) -> bool {
    Reader::open(path, Alphabet::Letters).and_then(|mut reader| reader.has_records()).unwrap_or(false)
}
