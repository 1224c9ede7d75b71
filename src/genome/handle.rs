//! The genome's handle: the ways to get one, to save it, and to ask about its sequences.

use std::fmt;
use std::io::{self, Write};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::path::Path;

use super::sequences::Sequences;
use super::{collect, saved};
use crate::base::{Job, Options};
use crate::error::{Error, Result, ensure};
use crate::files::{Alphabet, Batch, FileError, Reader, Warnings};
use crate::matches::Matcher;
use crate::store;
use crate::sys::{Bytes, CPath, Shared};

type FileResult<T> = std::result::Result<T, FileError>;

/// Named sequences with their matcher, in which a [`Searcher`](crate::Searcher) finds queries.
///
/// Bases take 2 bits each. Only under [`Alphabet::Letters`] do sequences with other letters take a byte each. A genome
/// never changes, so threads can share it, and so do its clones.
#[derive(Clone)]
pub struct Genome {
    pub(super) sequences: Shared<Sequences>,
    pub(super) matcher: Shared<Matcher<'static>>,
    /// One that the sequences serve.
    alphabet: Alphabet,
    /// At least the matcher's.
    min_length: usize,
    pub(crate) warnings: Option<Shared<Warnings>>,
}

impl Genome {
    /// What a least length of 0 stands for, unless a saved index has its own.
    pub const DEFAULT_MIN_LENGTH: usize = 20;

    /// Opens a saved index as [`load_mapped`](Self::load_mapped) does, and any other file as [`read`](Self::read) does.
    ///
    /// Either way, searches find the matches of at least `min_length` letters under `alphabet`. An index that cannot
    /// serve them gives [`Error::BelowIndex`] or [`Error::OtherAlphabet`].
    ///
    /// # Safety
    /// If the file is a saved index, the condition of [`load_mapped`](Self::load_mapped) holds.
    #[allow(unsafe_code)]
    pub unsafe fn open(
        path: impl AsRef<Path>,
        alphabet: Alphabet,
        min_length: usize,
        options: &Options,
    ) -> FileResult<Self> {
        let path = path.as_ref();
        if !Self::is_saved_index(path) {
            let mut reader = Reader::open(path, alphabet)?;
            let genome = Self::read(&mut reader, min_length, options)?;
            return Ok(Self { warnings: Some(Shared::new(reader.into_warnings())?), ..genome });
        }
        // SAFETY: the caller promises that the file does not change.
        let genome = unsafe { Self::load_mapped(path, options) }?;
        let least = genome.min_length;
        if (1..least).contains(&min_length) {
            let cause = format_args!("the index serves lengths from {least} up, not {min_length}");
            return Err(FileError::new(Error::BelowIndex, path, None, cause));
        }
        let genome =
            genome.with_alphabet(alphabet).map_err(|error| FileError::new(error, path, None, error))?;
        Ok(Self { min_length: least.max(min_length), ..genome })
    }

    /// Whether `path` leads to a regular file that starts as a saved index does. It opens no pipe or device.
    pub fn is_saved_index(path: impl AsRef<Path>) -> bool {
        let starts_with_magic = || -> io::Result<bool> {
            let path = CPath::new(path)?;
            if path.stat()?.st_mode & libc::S_IFMT != libc::S_IFREG {
                return Ok(false);
            }
            let mut start = [0; saved::MAGIC.len()];
            path.open(libc::O_RDONLY | libc::O_NONBLOCK)?.read_exact_at(&mut start, 0)?;
            Ok(start == saved::MAGIC)
        };
        starts_with_magic().unwrap_or(false)
    }

    /// Maps a saved index, with its own least length and the first alphabet that it [serves](Self::serves).
    ///
    /// Without [verification](Options::verify) it reads neither the letters nor the matcher. Damage to them then gives
    /// wrong hits or [`Error::Damaged`], though never a hit out of bounds.
    ///
    /// # Safety
    /// Nothing may rewrite or shorten the file in place while the genome, a clone or a searcher of it is alive.
    /// Replacing it by a rename is fine, and so is a save to its name.
    #[allow(unsafe_code)]
    pub unsafe fn load_mapped(path: impl AsRef<Path>, options: &Options) -> FileResult<Self> {
        let path = path.as_ref();
        // SAFETY: the caller promises that the file does not change.
        let file =
            unsafe { Bytes::mapped_or_reason(path) }.map_err(|reason| refusal(path, "map", &reason))?;
        let (sequences, matcher) = saved::load(path, file, options)?;
        let alphabet = sequences.alphabets.members().next().unwrap_or_default();
        Ok(Self::new(Shared::new(sequences)?, matcher, alphabet)?)
    }

    /// Reads the rest of the records of `reader`, and indexes them for matches of at least `min_length` letters under
    /// its alphabet. A file with no record is an error. Any warnings stay with the reader.
    pub fn read(reader: &mut Reader, min_length: usize, options: &Options) -> FileResult<Self> {
        let sequences = Job::run(options, |job| Ok(collect::from_reader(job, reader)))??;
        Ok(Self::index(Shared::new(sequences)?, reader.alphabet(), min_length, options)?)
    }

    /// Indexes a copy of the records of `batch` for matches of at least `min_length` letters. A byte that is no letter
    /// of the alphabet gives [`Error::Letter`].
    pub fn build(batch: &Batch, alphabet: Alphabet, min_length: usize, options: &Options) -> Result<Self> {
        let sequences = Job::run(options, |job| collect::from_batch(job, batch, alphabet))?;
        Self::index(Shared::new(sequences)?, alphabet, min_length, options)
    }

    /// The same sequences, which the two share, with a new matcher for another least length. It is smaller and faster
    /// for a greater length.
    pub fn with_min_length(&self, min_length: usize, options: &Options) -> Result<Self> {
        Self::index(self.sequences.clone(), self.alphabet, min_length, options)
    }

    /// The same genome, for queries in another alphabet. Unless it [serves](Self::serves) that one, this gives
    /// [`Error::OtherAlphabet`]. Time: O(1).
    pub fn with_alphabet(&self, alphabet: Alphabet) -> Result<Self> {
        ensure(self.serves(alphabet), Error::OtherAlphabet)?;
        Ok(Self { alphabet, ..self.clone() })
    }

    fn index(
        sequences: Shared<Sequences>,
        alphabet: Alphabet,
        min_length: usize,
        options: &Options,
    ) -> Result<Self> {
        let min_length = if min_length == 0 { Self::DEFAULT_MIN_LENGTH } else { min_length };
        let matcher = Matcher::build(&sequences.text, min_length, options)?;
        Self::new(sequences, matcher, alphabet)
    }

    fn new(sequences: Shared<Sequences>, matcher: Matcher<'static>, alphabet: Alphabet) -> Result<Self> {
        let min_length = matcher.min_length();
        Ok(Self { sequences, matcher: Shared::new(matcher)?, alphabet, min_length, warnings: None })
    }

    /// Writes the names, the letters and the matcher to one file, as a [`Draft`](crate::Draft) does. It makes no copy
    /// of them.
    pub fn save(&self, path: impl AsRef<Path>) -> FileResult<()> {
        let path = path.as_ref();
        store::save(path, self.saved_size(), |draft| self.write_to(draft))
            .map_err(|reason| refusal(path, "write", &reason))
    }

    /// The number of bytes that saving writes.
    pub fn saved_size(&self) -> usize {
        saved::size(&self.sequences, &self.matcher)
    }

    /// Writes what [`save`](Self::save) would, in a few large pieces.
    pub fn write_to(&self, mut out: impl Write) -> io::Result<()> {
        saved::write(&self.sequences, &self.matcher, &mut out)
    }

    /// The alphabet in which queries are read.
    pub fn alphabet(&self) -> Alphabet {
        self.alphabet
    }

    /// Whether reading the sequences in `alphabet` would have given this genome. One of only A, C, G and T serves all.
    pub fn serves(&self, alphabet: Alphabet) -> bool {
        self.sequences.alphabets.members().any(|served| served == alphabet)
    }

    /// The least length of the matches that searches find.
    pub fn min_length(&self) -> usize {
        self.min_length
    }

    /// What seemed wrong in the sequence file that [`open`](Self::open) read.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.warnings.iter().flat_map(|warnings| warnings.iter())
    }

    /// The number of sequences.
    pub fn sequence_count(&self) -> usize {
        self.sequences.count()
    }

    /// The number of letters in all sequences.
    pub fn total_length(&self) -> usize {
        self.sequences.text.len()
    }

    /// The name of a sequence.
    pub fn name(&self, sequence: usize) -> Result<&[u8]> {
        self.sequences.name(sequence)
    }

    /// Where a sequence lies if all are put end to end. The range has the sequence's length.
    pub fn sequence(&self, sequence: usize) -> Result<Range<usize>> {
        self.sequences.positions(sequence)
    }

    /// Fills `out` with the letters of a sequence from `start` on, as they match: in lower case, and with `n` for any
    /// that matches nothing.
    pub fn read_letters(&self, sequence: usize, start: usize, out: &mut [u8]) -> Result<()> {
        self.sequences.read_letters(sequence, start, out)
    }
}

/// Why the system refused an `action` on an index.
fn refusal(path: &Path, action: &str, reason: &io::Error) -> FileError {
    match reason.raw_os_error() {
        // The system's words for this speak of a missing device.
        Some(libc::ENXIO) => FileError::new(Error::NotAFile, path, None, Error::NotAFile),
        _ => FileError::system(path, action, reason),
    }
}

impl fmt::Debug for Genome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Genome")
            .field("sequences", &self.sequence_count())
            .field("total_length", &self.total_length())
            .field("alphabet", &self.alphabet)
            .field("min_length", &self.min_length)
            .finish()
    }
}
