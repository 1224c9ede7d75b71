//! Makes [`Sequences`] from the records of a reader or a batch.
//!
//! Letters come in short pieces, and bases are packed at once. So the letters are never all held, unless others than
//! A, C, G and T must match.

use super::sequences::{Alphabets, BASES, Catalog, Sequences};
use crate::base::{Job, Stage, memory};
use crate::error::Result;
use crate::files::{Alphabet, Batch, Composition, FileError, Reader};
use crate::sys::Bytes;
use crate::text::{DnaBuilder, Text};

/// The letters of a batch that are translated at a time.
const PIECE: usize = 1 << 16;
/// The progress of a reader is counted in this many parts of its file.
const FILE_PARTS: usize = 1 << 20;
/// Asking a reader for its progress takes system calls, so that is done once for so many bytes.
const BYTES_BETWEEN_REPORTS: usize = 1 << 18;
/// The letters that match nothing both as nucleotides and where only A, C, G and T match.
const UNMATCHED_CODES: &[u8] = b"ryswkmbdhvnx-.*";

/// The letters so far.
enum Store {
    Bases(DnaBuilder),
    /// A byte each, in the words that a text can own.
    Letters(Vec<u64>),
}

struct Collector {
    alphabet: Alphabet,
    names: Vec<u8>,
    name_starts: Vec<usize>,
    starts: Vec<usize>,
    store: Store,
    /// The number of letters in the store.
    len: usize,
}

pub(super) fn from_reader(job: Job, reader: &mut Reader) -> std::result::Result<Sequences, FileError> {
    job.begin(Stage::Read, FILE_PARTS)?;
    reader.expect_genome();
    let mut collector = Collector::new(reader.alphabet());
    let mut name = Vec::new();
    let mut piece = Vec::new();
    let mut reported_parts = 0;
    let mut unreported_bytes = 0;
    while reader.next_record(&mut name)? {
        collector.begin(&name)?;
        name.clear();
        let mut has_more = true;
        while has_more {
            piece.clear();
            has_more = reader.read_letters(&mut piece)?;
            collector.append(&mut piece)?;
            // Empty records count too.
            unreported_bytes += 1 + piece.len();
            if unreported_bytes >= BYTES_BETWEEN_REPORTS {
                let parts = reported_parts.max((reader.fraction_read() * FILE_PARTS as f64) as usize);
                job.tick(parts - reported_parts)?;
                (reported_parts, unreported_bytes) = (parts, 0);
            }
        }
    }
    Ok(collector.finish(reader.composition())?)
}

pub(super) fn from_batch(job: Job, batch: &Batch, alphabet: Alphabet) -> Result<Sequences> {
    job.begin(Stage::Read, batch.total_length())?;
    let mut collector = Collector::new(alphabet);
    let mut composition = Composition::default();
    let mut piece = memory::with_capacity(PIECE.min(batch.total_length()))?;
    for (name, letters) in batch.iter() {
        collector.begin(name)?;
        for letters in letters.chunks(PIECE) {
            composition.add(letters);
            piece.clear();
            piece.extend_from_slice(letters);
            // A reader has checked its letters against the alphabet, and a batch may hold any.
            alphabet.translate(&mut piece)?;
            collector.append(&mut piece)?;
            job.tick(letters.len())?;
        }
    }
    collector.finish(&composition)
}

impl Collector {
    fn new(alphabet: Alphabet) -> Self {
        let store = Store::Bases(DnaBuilder::new());
        Self { alphabet, names: Vec::new(), name_starts: Vec::new(), starts: Vec::new(), store, len: 0 }
    }

    fn begin(&mut self, name: &[u8]) -> Result<()> {
        memory::push(&mut self.name_starts, self.names.len())?;
        memory::push(&mut self.starts, self.len)?;
        memory::extend(&mut self.names, name.iter().copied())?;
        match &mut self.store {
            Store::Bases(builder) => builder.begin(),
            Store::Letters(_) => Ok(()),
        }
    }

    /// Adds letters of the alphabet to the current sequence, and may overwrite them.
    fn append(&mut self, letters: &mut [u8]) -> Result<()> {
        // The builder itself reads letters as nucleotides.
        if self.alphabet != Alphabet::Nucleotides {
            self.alphabet.translate(letters)?;
        }
        if let Store::Bases(builder) = &self.store
            && self.alphabet == Alphabet::Letters
            && !letters.iter().all(|letter| BASES.contains(letter))
        {
            self.store = Store::Letters(unpack(builder)?);
        }
        match &mut self.store {
            Store::Bases(builder) => builder.append(&*letters)?,
            Store::Letters(words) => {
                let more_words = (self.len + letters.len()).div_ceil(size_of::<u64>()) - words.len();
                memory::extend(words, std::iter::repeat_n(0, more_words))?;
                bytemuck::cast_slice_mut(words)[self.len..][..letters.len()].copy_from_slice(letters);
            }
        }
        self.len += letters.len();
        Ok(())
    }

    fn finish(self, composition: &Composition) -> Result<Sequences> {
        let Self { alphabet, names, mut name_starts, mut starts, store, len } = self;
        memory::push(&mut name_starts, names.len())?;
        memory::push(&mut starts, len)?;
        let text = match store {
            Store::Bases(builder) => builder.finish(false)?.text().clone(),
            Store::Letters(words) => Text::plain(Bytes::owned(words.into(), len)?, 1)?
                .with_records(starts.windows(2).map(|ends| ends[0]..ends[1]))?,
        };
        let catalog = Catalog { names: names.into(), name_starts: name_starts.into(), starts: starts.into() };
        Sequences::new(catalog, text, Alphabets::all_that(|other| read_alike(alphabet, other, composition)))
    }
}

/// The letters of a builder that holds only bases.
fn unpack(builder: &DnaBuilder) -> Result<Vec<u64>> {
    let dna = builder.finish(false)?;
    let len = dna.text().len();
    let mut words = memory::zeroed(len.div_ceil(size_of::<u64>()))?;
    let letters: &mut [u8] = &mut bytemuck::cast_slice_mut(&mut words)[..len];
    dna.text().read(0, letters)?;
    letters.iter_mut().for_each(|code| *code = BASES[usize::from(*code)]);
    Ok(words)
}

/// Whether two alphabets make the same text of letters with this composition.
fn read_alike(one: Alphabet, other: Alphabet, composition: &Composition) -> bool {
    let only_bases_match = one != Alphabet::Letters && other != Alphabet::Letters;
    one == other
        || composition.others() == 0
        || only_bases_match && composition.others() == composition.count(UNMATCHED_CODES)
}
