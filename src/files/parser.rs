//! The records of FASTA and FASTQ, one piece at a time, in constant memory beside the remembered names.

use std::path::PathBuf;

use super::alphabet::Alphabet;
use super::composition::Composition;
use super::fault::{Fault, Reading};
use super::lexer::{Lexer, starts_comment, starts_header};
use super::names::NameCheck;
use super::qualities::{self, Sequence};
use super::stream::Stream;
use super::warnings::{Doubt, Warnings};
use super::{layers, preamble, runs};
use crate::base::memory;

/// `read_letters` returns once it has appended this many.
const PIECE: usize = 1 << 16;

/// What the current line of a sequence has held so far, besides white space.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Line {
    #[default]
    Nothing,
    Number,
    Letters,
}

/// The record that is being read.
#[derive(Default)]
struct Record {
    is_fastq: bool,
    /// The line on which its sequence starts.
    first_line: usize,
    /// The letters of the records before it.
    letters_before: usize,
    line: Line,
}

pub(super) struct Parser {
    pub path: PathBuf,
    pub composition: Composition,
    pub warnings: Warnings,
    pub alphabet: Alphabet,
    /// Whether letters that do not suit the alphabet get a warning.
    pub judges_letters: bool,
    lexer: Lexer,
    pub names: NameCheck,
    record: Record,
    is_compressed: bool,
    /// Room for the name after a `+`, until one has differed from its record's.
    second_name: Option<Vec<u8>>,
}

impl Parser {
    pub fn new(stream: Stream, path: PathBuf, alphabet: Alphabet, names: NameCheck) -> Self {
        Self {
            path,
            composition: Composition::default(),
            warnings: Warnings::default(),
            lexer: Lexer { stream, line: 1, oddity: None },
            alphabet,
            judges_letters: true,
            names,
            record: Record::default(),
            is_compressed: false,
            second_name: Some(Vec::new()),
        }
    }

    pub fn line(&self) -> usize {
        self.lexer.line
    }

    pub fn oddity(&self) -> Option<(usize, &'static str)> {
        self.lexer.oddity
    }

    pub fn fraction_read(&self) -> f64 {
        self.lexer.stream.fraction_read()
    }

    /// Reads up to the first header, and returns whether there is one.
    pub fn start(&mut self) -> Reading<bool> {
        self.is_compressed = layers::decompress(&mut self.lexer)?;
        layers::decode(&mut self.lexer)?;
        preamble::skip(&mut self.lexer)
    }

    /// Adds the warnings that are about the whole file.
    pub fn finish(&mut self, has_records: bool) -> Reading<()> {
        let mut warn = |doubt| self.warnings.add(&self.path, None, doubt);
        self.lexer.stream.tell_doubts(&mut warn)?;
        let of_letters = self.composition.doubt(self.alphabet).filter(|_| self.judges_letters);
        let doubt = if has_records { of_letters } else { Some(Doubt::NoRecord) };
        Ok(doubt.map_or(Ok(()), warn)?)
    }

    /// The fault to report for `fault`: that of the compressed data, if they are damaged.
    pub fn true_cause(&mut self, fault: Fault) -> Fault {
        if self.is_compressed && fault.is_of_content() {
            self.lexer.stream.later_fault().unwrap_or(fault)
        } else {
            fault
        }
    }

    /// Starts the next record, and appends its name to `names` and its comment to `comment`. Returns false after
    /// the last.
    pub fn next_record(&mut self, names: &mut Vec<u8>, comment: Option<&mut Vec<u8>>) -> Reading<bool> {
        let marker = loop {
            match self.lexer.skip_space()? {
                None => return Ok(false),
                Some(byte) if starts_header(byte) => break byte,
                Some(byte) if starts_comment(byte) => self.lexer.skip_rest_of_line("a comment")?,
                Some(byte) => return Err(Fault::AfterFastq(byte)),
            }
        };
        self.lexer.stream.skip(1);
        let start = names.len();
        self.lexer.read_name(names, comment)?;
        if let Some(doubt) = self.names.check(&names[start..])? {
            self.warn(doubt)?;
        }
        self.skip_to_sequence()?;
        self.record = Record {
            is_fastq: marker == b'@',
            first_line: self.lexer.line,
            letters_before: self.composition.total(),
            line: Line::Nothing,
        };
        Ok(true)
    }

    /// Passes what lies between a header and the first letter.
    fn skip_to_sequence(&mut self) -> Reading<()> {
        self.lexer.skip_line_end()?;
        while self.lexer.peek()? == Some(b'\n') {
            self.lexer.skip_line_end()?;
        }
        // A plain parser takes even the carriage return of an empty first line for a letter.
        let line = self.lexer.line;
        if self.lexer.skip_blanks()? > 0 || self.lexer.skip_line_end()? {
            self.lexer.oddity.get_or_insert((line, "white space in a sequence"));
        }
        // GenBank has this line above a sequence.
        if self.lexer.skip_space()? == Some(b'O') && self.lexer.skip_word(b"ORIGIN")? {
            self.lexer.note_oddity("the line ORIGIN");
        }
        Ok(())
    }

    /// Appends the next piece of the record's sequence. Returns true while there may be more.
    pub fn read_letters(&mut self, letters: &mut Vec<u8>) -> Reading<bool> {
        let enough = letters.len() + PIECE;
        while letters.len() < enough {
            self.copy_letters(letters)?;
            let goes_on = match self.lexer.peek()? {
                None => false,
                Some(byte) if self.alphabet.translation()[usize::from(byte)] != 0 => true,
                Some(byte) => self.pass_non_letter(byte)?,
            };
            if !goes_on {
                if self.record.is_fastq {
                    self.skip_qualities()?;
                }
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The fast path: takes letters and line feeds for as long as the stream has them at hand.
    fn copy_letters(&mut self, letters: &mut Vec<u8>) -> Reading<()> {
        let translation = self.alphabet.translation();
        let bytes = self.lexer.stream.peek(1)?;
        memory::reserve(letters, bytes.len())?;
        let mut rest = bytes;
        loop {
            let (run, after) = rest.split_at(self.composition.add_run(rest, translation));
            letters.extend_from_slice(run);
            rest = match after {
                [b'\n', next_line @ ..] | [b'\r', b'\n', next_line @ ..] => next_line,
                _ => {
                    if !run.is_empty() {
                        self.record.line = Line::Letters;
                    }
                    let consumed = bytes.len() - after.len();
                    self.lexer.stream.skip(consumed);
                    return Ok(());
                }
            };
            self.lexer.line += 1;
            self.record.line = Line::Nothing;
        }
    }

    /// Passes something in a sequence that starts with `byte`, which is no letter. Returns false if it ends the
    /// sequence.
    fn pass_non_letter(&mut self, byte: u8) -> Reading<bool> {
        let starts_line = self.record.line == Line::Nothing;
        if starts_line && (starts_header(byte) || (self.record.is_fastq && byte == b'+')) {
            return Ok(false);
        }
        // mummer starts a record at any '>'.
        if byte == b'>' && self.alphabet != Alphabet::Nucleotides {
            self.lexer.note_oddity("a header that does not start its line");
            return Ok(false);
        }
        if self.lexer.skip_line_end()? {
            self.record.line = Line::Nothing;
            return Ok(true);
        }

        self.lexer.note_oddity("white space, a number or a comment in a sequence");
        if self.lexer.skip_blanks()? > 0 {
            if let Some(digit @ b'0'..=b'9') = self.lexer.peek()? {
                self.skip_number(digit)?;
            }
        } else if starts_line && byte.is_ascii_digit() {
            self.skip_number(byte)?;
        } else if byte == b';' || (starts_line && starts_comment(byte)) {
            self.lexer.skip_rest_of_line("a comment")?;
        } else if !(starts_line && self.lexer.skip_word(b"//")?) {
            // GenBank and EMBL have that word below a sequence.
            return Err(match byte {
                b'>' => Fault::HeaderInSequence,
                b'+' if starts_line => Fault::PlusInFasta,
                _ if byte.is_ascii_digit() => Fault::NumberInSequence(byte),
                _ if byte.is_ascii_alphabetic() => Fault::NotANucleotide(byte),
                _ => Fault::NotALetter(byte),
            });
        }
        Ok(true)
    }

    /// A line can have a number before its letters, as in GenBank, and one after them, as in EMBL.
    fn skip_number(&mut self, first_digit: u8) -> Reading<()> {
        self.lexer.stream.skip_run(|bytes| Ok(runs::digits(bytes)))?;
        let is_in_place = match self.record.line {
            Line::Nothing => {
                self.record.line = Line::Number;
                true
            }
            Line::Number => false,
            Line::Letters => {
                self.lexer.skip_blanks()?;
                self.lexer.is_at_line_end()?
            }
        };
        if is_in_place { Ok(()) } else { Err(Fault::NumberInSequence(first_digit)) }
    }

    /// Passes the `+` line and the qualities.
    fn skip_qualities(&mut self) -> Reading<()> {
        match self.lexer.peek()? {
            Some(b'+') => self.lexer.stream.skip(1),
            Some(_) => return Err(Fault::HeaderBeforePlus),
            None => return Err(Fault::EndBeforePlus),
        }
        if !self.lexer.is_at_line_end()? {
            self.check_second_name()?;
        }
        let sequence = Sequence {
            letters: self.composition.total() - self.record.letters_before,
            is_wrapped: self.lexer.line > self.record.first_line + 1,
        };
        qualities::skip(&mut self.lexer, sequence)
    }

    /// Passes the rest of a `+` line, which may repeat the header.
    fn check_second_name(&mut self) -> Reading<()> {
        let Some(name) = &mut self.second_name else { return self.lexer.skip_rest_of_line("a header") };
        name.clear();
        self.lexer.read_name(name, None)?;
        if name.is_empty() || self.names.is_latest(name) {
            return Ok(());
        }
        self.second_name = None;
        self.warn(Doubt::OtherNameAfterPlus)
    }

    fn warn(&mut self, doubt: Doubt<'_>) -> Reading<()> {
        Ok(self.warnings.add(&self.path, Some(self.lexer.line), doubt)?)
    }
}
