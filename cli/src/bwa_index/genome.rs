//! Reads a genome, with all that the aligners' files say of it beside its bases.

use std::ops::{ControlFlow, Range};

use sparsix::{Alphabet, Part};

use super::arguments::{Aligner, Arguments};
use super::strands::{Bases, PER_BYTE};
use crate::failure::{Failure, Result};
use crate::numbers::{in_bases, with_commas};
use crate::{console, input};

/// bwa and bwa-mem2 hold the length of a sequence, and the numbers of sequences and of holes, in an `int`.
const MOST_IN_INT: usize = i32::MAX as usize;
/// They load a name into a buffer of a fixed size.
const LONGEST_NAME: usize = 8191;
/// What the reader holds for each name, at most, to notice a repeated one.
const READER_BYTES_PER_NAME: usize = 48;
/// The letters that are tested together for what is rare among them.
const BLOCK: usize = 64;

pub struct Sequence {
    /// In [`Notes::headers`].
    name: Range<usize>,
    comment: Range<usize>,
    pub positions: Range<usize>,
    /// The number of its holes.
    pub holes: usize,
}

/// A run of one letter that is no base, within a sequence.
pub struct Hole {
    pub positions: Range<usize>,
    pub letter: u8,
}

/// All but the bases.
#[derive(Default)]
pub struct Notes {
    headers: Vec<u8>,
    pub sequences: Vec<Sequence>,
    pub holes: Vec<Hole>,
    /// For minibwa, the runs of letters that are not in upper case, but for those that end a sequence.
    pub masks: Vec<Range<usize>>,
}

impl Notes {
    pub fn name(&self, sequence: &Sequence) -> &[u8] {
        &self.headers[sequence.name.clone()]
    }

    pub fn comment(&self, sequence: &Sequence) -> &[u8] {
        &self.headers[sequence.comment.clone()]
    }

    fn bytes(&self) -> usize {
        let lists =
            size_of_val(&self.sequences[..]) + size_of_val(&self.holes[..]) + size_of_val(&self.masks[..]);
        self.headers.len() + lists
    }
}

#[derive(Default)]
pub struct Genome {
    /// Both are whole unless they would have taken more memory than there is.
    pub bases: Bases,
    pub notes: Notes,
    pub length: usize,
    /// The most memory that the notes took, and the reader beside them.
    pub notes_bytes: usize,
}

struct Builder<'a> {
    arguments: &'a Arguments,
    /// The most bytes that the genome may take. Beyond those it is only measured.
    room: usize,
    genome: Genome,
    sequences: usize,
    holes: usize,
    /// The letters that are no bases.
    others: usize,
    /// The bytes of the notes that were dropped for want of room.
    dropped_bytes: usize,
    /// The current sequence's name and first position, and where its last run of lower case starts, if that goes on.
    name: Vec<u8>,
    start: usize,
    mask_start: Option<usize>,
}

/// Reads the genome in at most about `room` bytes.
pub fn read(arguments: &Arguments, room: usize) -> Result<Genome> {
    let path = input::display_name(&arguments.genome);
    let mut reader = input::open_reader(&arguments.genome, Alphabet::Letters)?;
    let mut builder = Builder {
        arguments,
        room,
        genome: Genome::default(),
        sequences: 0,
        holes: 0,
        others: 0,
        dropped_bytes: 0,
        name: Vec::new(),
        start: 0,
        mask_start: None,
    };
    let outcome = reader.read_parts(|part| {
        match part {
            Part::Header { name, comment } => builder.begin(name, comment),
            Part::Letters(letters) => builder.append(letters),
            Part::Oddity { line, what } => console::warn(format_args!(
                "{}:{line}: the aligner's own indexer would misread {what}, and write another index",
                path.display()
            )),
            _ => {}
        }
        builder.keep_within_room();
        builder.refusal().map_or(ControlFlow::Continue(()), ControlFlow::Break)
    });
    reader.warnings().for_each(console::warn);
    if let ControlFlow::Break(cause) = outcome? {
        return Err(Failure::in_file(path, cause));
    }
    if builder.genome.length == 0 {
        return Err(Failure::in_file(path, "every record is empty"));
    }
    if builder.others > builder.genome.length / 2 {
        let cause = "most letters are not A, C, G or T, and the aligner takes random bases for them";
        console::warn(format_args!("{}: {cause}", path.display()));
    }
    Ok(builder.genome)
}

fn is_base(letter: u8) -> bool {
    let upper = letter & !0x20;
    (upper == b'A') | (upper == b'C') | (upper == b'G') | (upper == b'T')
}

/// Whether `test` holds for all `letters`. With no early exit, this becomes vector code.
fn all(letters: &[u8], test: impl Fn(u8) -> bool) -> bool {
    letters.iter().fold(true, |all, &letter| all & test(letter))
}

impl Builder<'_> {
    fn begin(&mut self, name: &[u8], comment: &[u8]) {
        let Genome { notes, length, .. } = &mut self.genome;
        let mut keep = |bytes: &[u8]| {
            notes.headers.extend_from_slice(bytes);
            notes.headers.len() - bytes.len()..notes.headers.len()
        };
        let sequence =
            Sequence { name: keep(name), comment: keep(comment), positions: *length..*length, holes: 0 };
        notes.sequences.push(sequence);
        name.clone_into(&mut self.name);
        self.sequences += 1;
        self.start = *length;
        self.mask_start = None;
    }

    fn append(&mut self, letters: &[u8]) {
        let (first, holes_before) = (self.genome.length, self.holes);
        let wants_masks = self.arguments.wants(Aligner::Minibwa);
        for (start, block) in (first..).step_by(BLOCK).zip(letters.chunks(BLOCK)) {
            if !all(block, is_base) {
                self.note_holes(start, block);
            }
            let was_upper = self.mask_start.is_none();
            if wants_masks && !all(block, |letter| letter.is_ascii_uppercase() == was_upper) {
                self.note_masks(start, block);
            }
        }
        let genome = &mut self.genome;
        genome.bases.append(letters);
        genome.length += letters.len();
        if let Some(sequence) = genome.notes.sequences.last_mut() {
            sequence.positions.end = genome.length;
            sequence.holes += self.holes - holes_before;
        }
        if first >> 20 != genome.length >> 20 {
            console::set_activity(format_args!("reading the genome, {}", in_bases(genome.length)));
        }
    }

    fn note_holes(&mut self, start: usize, letters: &[u8]) {
        let holes = &mut self.genome.notes.holes;
        for (position, &letter) in (start..).zip(letters).filter(|&(_, &letter)| !is_base(letter)) {
            self.others += 1;
            match holes.last_mut() {
                Some(hole)
                    if hole.positions.end == position && hole.letter == letter && position > self.start =>
                {
                    hole.positions.end += 1;
                }
                _ => {
                    holes.push(Hole { positions: position..position + 1, letter });
                    self.holes += 1;
                }
            }
        }
    }

    fn note_masks(&mut self, start: usize, letters: &[u8]) {
        for (position, letter) in (start..).zip(letters) {
            if !letter.is_ascii_uppercase() {
                self.mask_start.get_or_insert(position);
            } else if let Some(mask_start) = self.mask_start.take() {
                self.genome.notes.masks.push(mask_start..position);
            }
        }
    }

    /// Once the genome has outgrown its room, all that is read is dropped again, and only its size is kept.
    fn keep_within_room(&mut self) {
        let genome = &mut self.genome;
        genome.notes_bytes =
            self.dropped_bytes + genome.notes.bytes() + READER_BYTES_PER_NAME * self.sequences;
        if genome.notes_bytes + genome.length / PER_BYTE > self.room {
            // The last hole may go on.
            let last_hole = genome.notes.holes.pop();
            self.dropped_bytes += genome.notes.bytes();
            genome.bases = Bases::default();
            genome.notes = Notes { holes: last_hole.into_iter().collect(), ..Notes::default() };
        }
    }

    /// Why bwa's files cannot hold the current sequence, if they are wanted.
    fn refusal(&self) -> Option<String> {
        let (most, what) = [
            (self.name.len(), LONGEST_NAME, "bytes in a name"),
            (self.genome.length - self.start, MOST_IN_INT, "letters in a sequence"),
            (self.sequences, MOST_IN_INT, "sequences"),
            (self.holes, MOST_IN_INT, "runs of letters that are no bases"),
        ]
        .into_iter()
        .find_map(|(count, most, what)| {
            (count > most && self.arguments.wants_pac()).then_some((most, what))
        })?;
        const MOST_SHOWN: usize = 80;
        let name = String::from_utf8_lossy(&self.name[..self.name.len().min(MOST_SHOWN)]);
        Some(format!(
            "the index of bwa and bwa-mem2 cannot hold '{name}': it has room for {} {what}",
            with_commas(most)
        ))
    }
}
