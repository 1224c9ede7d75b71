//! The decompressed bytes of a file, for formats that the library does not parse.

use std::fmt;
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};

use super::alphabet::Alphabet;
use super::compression::Format;
use super::error::{FileError, copy_path};
use super::fault::{Fault, Reading};
use super::input::Input;
use super::layers;
use super::lexer::Lexer;
use super::reader::Reader;
use super::stream::{Source, Stream, Warn};
use super::warnings::Warnings;

/// A format of compressed files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Compression {
    /// gzip, of which bgzip is a form.
    Gzip,
    /// bzip2.
    Bzip2,
    /// xz.
    Xz,
    /// Zstandard.
    Zstandard,
}

/// The bytes of a file, decompressed as a [`Reader`] would. Nothing else is changed.
pub struct Content {
    stream: Stream,
    path: PathBuf,
    compression: Option<Compression>,
}

impl Content {
    /// Opens a file or a named pipe, and reads its first bytes, which tell the compression.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let path = path.as_ref();
        Self::new(Input::open(path)?, path)
    }

    /// Reads from a duplicate of the descriptor, from its offset on. Messages call it `name`.
    pub fn from_descriptor(descriptor: impl AsFd, name: impl AsRef<Path>) -> Result<Self, FileError> {
        Self::new(Input::duplicate(descriptor.as_fd(), name.as_ref())?, name.as_ref())
    }

    fn new(input: Input, path: &Path) -> Result<Self, FileError> {
        let mut lexer = Lexer { stream: Stream::new(input)?, line: 1, oddity: None };
        let format = Format::of(&mut lexer.stream).map_err(failure_in(path))?;
        layers::decompress(&mut lexer).map_err(failure_in(path))?;
        let compression = format.map(|format| match format {
            Format::Gzip => Compression::Gzip,
            Format::Bzip2 => Compression::Bzip2,
            Format::Xz => Compression::Xz,
            Format::Zstandard => Compression::Zstandard,
        });
        Ok(Self { stream: lexer.stream, path: copy_path(path)?, compression })
    }

    /// The format in which the file starts, if it is compressed.
    pub fn compression(&self) -> Option<Compression> {
        self.compression
    }

    /// The next bytes, which stay until they are [consumed](Self::consume). There are at least 4096, unless the content
    /// ends or fails before that. A failure comes once the bytes before it are used up.
    pub fn peek(&mut self) -> Result<&[u8], FileError> {
        const LOOKAHEAD: usize = 4096;
        self.stream.peek(LOOKAHEAD).map_err(failure_in(&self.path))
    }

    /// Drops `count` of the bytes that [`peek`](Self::peek) has given, or all of them if they are fewer.
    pub fn consume(&mut self, count: usize) {
        let at_hand = self.stream.peek(0).map_or(0, <[u8]>::len);
        self.stream.skip(count.min(at_hand));
    }

    /// Gives `warn` what was odd about the compression so far, each as `FILE: cause`.
    pub fn warnings(&self, warn: impl FnMut(&str)) -> crate::Result<()> {
        let mut warnings = Warnings::default();
        self.stream.tell_doubts(&mut |doubt| warnings.add(&self.path, None, doubt))?;
        warnings.iter().for_each(warn);
        Ok(())
    }

    /// Reads the rest as FASTA or FASTQ. So a look at the first bytes can decide the format, even of a pipe.
    pub fn into_reader(self, alphabet: Alphabet) -> Result<Reader, FileError> {
        Reader::new(Rest(self.stream), &self.path, alphabet)
    }
}

impl fmt::Debug for Content {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { path, compression, .. } = self;
        out.debug_struct("Content")
            .field("path", path)
            .field("compression", compression)
            .finish_non_exhaustive()
    }
}

fn failure_in(path: &Path) -> impl Fn(Fault) -> FileError {
    move |fault| FileError::of_fault(fault, path, None)
}

/// What is left of a stream, as the source of another.
struct Rest(Stream);

impl Source for Rest {
    fn read(&mut self, out: &mut [u8]) -> Reading<usize> {
        let bytes = self.0.peek(1)?;
        let count = bytes.len().min(out.len());
        out[..count].copy_from_slice(&bytes[..count]);
        self.0.skip(count);
        Ok(count)
    }

    fn fraction_read(&self) -> f64 {
        self.0.fraction_read()
    }

    fn tell_doubts(&self, warn: Warn<'_>) -> crate::Result<()> {
        self.0.tell_doubts(warn)
    }
}
