//! Batches of records from a file, and failures with their place in it.

use std::fmt;
use std::ops::ControlFlow;
use std::os::fd::AsFd;
use std::path::Path;

use super::alphabet::Alphabet;
use super::batch::Batch;
use super::composition::Composition;
use super::error::{FileError, copy_path};
use super::fault::{Fault, Reading};
use super::input::Input;
use super::names::NameCheck;
use super::parser::Parser;
use super::parts::Part;
use super::stream::{Source, Stream};
use super::warnings::Warnings;

/// Enough to be worth handing to a thread, and little enough to stay in the cache.
const DEFAULT_BATCH_BYTES: usize = 1 << 18;
/// A file of reads can be endless, so only this many of its names are remembered to notice a repeated one.
const REMEMBERED_QUERY_NAMES: usize = 10_000;

/// What the file is read for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Queries,
    /// It must have a record, and all its names should differ.
    Genome,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Unread,
    Reading,
    Ended,
}

/// Reads FASTA and FASTQ, compressed or not, in batches of whole records. `docs/files.md` lists the forms.
///
/// ```no_run
/// use sparsix::{Alphabet, Batch, Reader};
///
/// let mut reader = Reader::open("reads.fq.gz", Alphabet::Nucleotides)?;
/// let mut reads = Batch::new();
/// while reader.next_batch(&mut reads)? {
///     println!("{} reads with {} letters", reads.len(), reads.total_length());
/// }
/// reader.warnings().for_each(|warning| eprintln!("{warning}"));
/// # Ok::<(), sparsix::FileError>(())
/// ```
pub struct Reader {
    parser: Parser,
    purpose: Purpose,
    state: State,
    has_records: bool,
    fault: Option<Fault>,
    batch_bytes: usize,
}

impl Reader {
    /// Opens a file or a named pipe, and reads nothing yet. Sequences can hold the letters of `alphabet`.
    pub fn open(path: impl AsRef<Path>, alphabet: Alphabet) -> Result<Self, FileError> {
        let path = path.as_ref();
        Self::new(Input::open(path)?, path, alphabet)
    }

    /// Reads from a duplicate of the descriptor, from its offset on. Messages call it `name`.
    pub fn from_descriptor(
        descriptor: impl AsFd,
        name: impl AsRef<Path>,
        alphabet: Alphabet,
    ) -> Result<Self, FileError> {
        Self::new(Input::duplicate(descriptor.as_fd(), name.as_ref())?, name.as_ref(), alphabet)
    }

    /// Reads `bytes` as a file named "file", from which each call of the system takes at most `piece_size`.
    #[cfg(feature = "internals")]
    #[doc(hidden)]
    pub fn from_pieces(bytes: &[u8], piece_size: usize, alphabet: Alphabet) -> Result<Self, FileError> {
        let source = super::pieces::Pieces { bytes: bytes.to_vec(), consumed: 0, piece_size };
        Self::new(source, Path::new("file"), alphabet)
    }

    pub(super) fn new(
        source: impl Source + 'static,
        path: &Path,
        alphabet: Alphabet,
    ) -> Result<Self, FileError> {
        let names = NameCheck::new(REMEMBERED_QUERY_NAMES);
        let parser = Parser::new(Stream::new(source)?, copy_path(path)?, alphabet, names);
        Ok(Self {
            parser,
            purpose: Purpose::Queries,
            state: State::Unread,
            has_records: false,
            fault: None,
            batch_bytes: DEFAULT_BATCH_BYTES,
        })
    }

    /// A batch ends with the record that brings it to this many bytes. 0 is the default, 256 KiB.
    pub fn set_batch_bytes(&mut self, bytes: usize) {
        self.batch_bytes = if bytes == 0 { DEFAULT_BATCH_BYTES } else { bytes };
    }

    /// Replaces the records of `batch` by the next ones, and returns false if there are none. Their letters are as
    /// the file has them. A file with no record at all gets a warning.
    ///
    /// After a failure, `batch` has the whole records before it, and every later call fails alike.
    pub fn next_batch(&mut self, batch: &mut Batch) -> Result<bool, FileError> {
        batch.clear();
        self.attempt(|reader| {
            while batch.bytes() < reader.batch_bytes
                && batch.push_with(|names, letters| reader.read_record(names, letters))?
            {}
            Ok(!batch.is_empty())
        })
    }

    /// Whether the file has any record. It reads no further than to the first header.
    pub fn has_records(&mut self) -> Result<bool, FileError> {
        self.attempt(|reader| reader.start().map(|()| reader.has_records))
    }

    /// All warnings so far, each as `FILE:LINE: cause` or `FILE: cause`. A file gets each kind once, and those about
    /// the whole file come at its end.
    pub fn warnings(&self) -> impl ExactSizeIterator<Item = &str> {
        self.parser.warnings.iter()
    }

    fn read_record(&mut self, names: &mut Vec<u8>, letters: &mut Vec<u8>) -> Reading<bool> {
        let has_record = self.start_record(names, None)?;
        while has_record && self.parser.read_letters(letters)? {}
        Ok(has_record)
    }

    /// Reads up to the first header, unless that is done.
    fn start(&mut self) -> Reading<()> {
        if self.state == State::Unread {
            self.has_records = self.parser.start()?;
            self.state = State::Reading;
        }
        if !self.has_records && self.purpose == Purpose::Genome { Err(Fault::NoRecord) } else { Ok(()) }
    }

    fn start_record(&mut self, names: &mut Vec<u8>, comment: Option<&mut Vec<u8>>) -> Reading<bool> {
        self.start()?;
        if self.state == State::Reading && !self.parser.next_record(names, comment)? {
            self.parser.finish(self.has_records)?;
            self.state = State::Ended;
        }
        Ok(self.state == State::Reading)
    }

    /// Runs `action` unless an earlier one has failed, and adds the file and the line to a fault.
    fn attempt<T>(&mut self, action: impl FnOnce(&mut Self) -> Reading<T>) -> Result<T, FileError> {
        let fault = match self.fault {
            Some(fault) => fault,
            None => match action(self) {
                Ok(value) => return Ok(value),
                Err(fault) => self.parser.true_cause(fault),
            },
        };
        self.fault = Some(fault);
        Err(FileError::of_fault(fault, &self.parser.path, Some(self.parser.line())))
    }
}

/// Reading a record in pieces, so that a chromosome need not be held as letters.
impl Reader {
    /// Gives `visit` the rest of a genome part by part, until it returns `Break`, which also ends the file for any
    /// later call. A file with no record is a failure. Letters that look like protein or RNA get no warning here.
    pub fn read_parts<B>(
        &mut self,
        mut visit: impl FnMut(Part) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, FileError> {
        self.expect_genome();
        self.parser.judges_letters = false;
        let (mut name, mut comment, mut letters) = (Vec::new(), Vec::new(), Vec::new());
        let mut is_in_record = false;
        let mut has_told_oddity = false;
        loop {
            [&mut name, &mut comment, &mut letters].into_iter().for_each(Vec::clear);
            let flow = if let Some((line, what)) = self.parser.oddity().filter(|_| !has_told_oddity) {
                has_told_oddity = true;
                visit(Part::Oddity { line, what })
            } else if is_in_record {
                is_in_record = self.read_letters(&mut letters)?;
                if letters.is_empty() { ControlFlow::Continue(()) } else { visit(Part::Letters(&letters)) }
            } else if self.attempt(|reader| reader.start_record(&mut name, Some(&mut comment)))? {
                is_in_record = true;
                visit(Part::Header { name: &name, comment: &comment })
            } else {
                return Ok(ControlFlow::Continue(()));
            };
            if flow.is_break() {
                self.state = State::Ended;
                return Ok(flow);
            }
        }
    }

    /// From now on all names are compared, and a file with no record is a failure.
    pub(crate) fn expect_genome(&mut self) {
        self.purpose = Purpose::Genome;
        self.parser.names.remember_all();
    }

    pub(crate) fn alphabet(&self) -> Alphabet {
        self.parser.alphabet
    }

    /// From 0 to 1. It stays 0 for a pipe.
    pub(crate) fn fraction_read(&self) -> f64 {
        self.parser.fraction_read()
    }

    /// Starts the next record, and appends its name to `names`. Returns false after the last.
    pub(crate) fn next_record(&mut self, names: &mut Vec<u8>) -> Result<bool, FileError> {
        self.attempt(|reader| reader.start_record(names, None))
    }

    /// Appends the next piece of the record. It must have returned false before the next record is started.
    pub(crate) fn read_letters(&mut self, letters: &mut Vec<u8>) -> Result<bool, FileError> {
        self.attempt(|reader| reader.parser.read_letters(letters))
    }

    /// The counts of the letters so far.
    pub(crate) fn composition(&self) -> &Composition {
        &self.parser.composition
    }

    pub(crate) fn warning_list(&self) -> &Warnings {
        &self.parser.warnings
    }

    pub(crate) fn into_warnings(self) -> Warnings {
        self.parser.warnings
    }
}

impl fmt::Debug for Reader {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (path, line) = (&self.parser.path, self.parser.line());
        out.debug_struct("Reader").field("path", path).field("line", &line).finish_non_exhaustive()
    }
}
