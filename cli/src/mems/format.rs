//! Prints matches in mummer's columns or as PAF.

use sparsix::{Genome, Hit, Strand};

use super::arguments::{Arguments, Columns, Layout};
use crate::failure::Result;
use crate::numbers::{put_column, put_number};

/// Enough for all of a line but its names.
const LINE_ROOM: usize = 256;

/// One strand of a query record.
pub struct Section<'a> {
    pub name: &'a [u8],
    pub length: usize,
    pub strand: Strand,
}

/// A hit within a section. Both starts are on the forward strand.
pub struct Match {
    pub sequence: usize,
    pub start: usize,
    pub query_start: usize,
    pub length: usize,
}

impl From<&Hit> for Match {
    fn from(hit: &Hit) -> Self {
        Self { sequence: hit.sequence, start: hit.start, query_start: hit.query_start, length: hit.length }
    }
}

pub struct Format<'a> {
    genome: &'a Genome,
    layout: Layout,
    has_places: bool,
    longest_name: usize,
}

impl<'a> Format<'a> {
    pub fn new(arguments: &Arguments, genome: &'a Genome) -> Self {
        let names = (0..genome.sequence_count()).flat_map(|sequence| genome.name(sequence));
        let longest_name = names.map(<[u8]>::len).max().unwrap_or(0);
        Self { genome, layout: arguments.layout, has_places: arguments.max_places.is_some(), longest_name }
    }

    /// Appends what comes before the matches of a section.
    pub fn print_header(&self, section: &Section, out: &mut Vec<u8>) -> Result<()> {
        let Layout::Columns(columns) = self.layout else { return Ok(()) };
        out.try_reserve(section.name.len() + LINE_ROOM)?;
        out.extend_from_slice(b"> ");
        out.extend_from_slice(section.name);
        if section.strand == Strand::Reverse {
            out.extend_from_slice(b" Reverse");
        }
        if columns.has_query_length {
            out.extend_from_slice(b"  Len = ");
            put_number(out, section.length);
        }
        out.push(b'\n');
        Ok(())
    }

    /// `places` is the number of places that the match's stretch of the query has.
    #[inline]
    pub fn print_match(
        &self,
        section: &Section,
        found: &Match,
        places: usize,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        out.try_reserve(section.name.len() + self.longest_name + LINE_ROOM)?;
        match self.layout {
            Layout::Columns(columns) => self.print_columns(columns, section, found, out),
            Layout::Paf => self.print_paf(section, found, places, out),
            Layout::Summary => Ok(()),
        }
    }

    fn print_columns(
        &self,
        columns: Columns,
        section: &Section,
        found: &Match,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        if columns.always_names_reference || self.genome.sequence_count() > 1 {
            let name = self.genome.name(found.sequence)?;
            out.extend_from_slice(b"  ");
            out.extend_from_slice(name);
            out.resize(out.len() + self.longest_name - name.len(), b' ');
            out.extend_from_slice(b"  ");
        }
        let query_end = found.query_start + found.length;
        let query_position = match section.strand {
            Strand::Forward => found.query_start + 1,
            // The match's first letter is the one with the highest forward position.
            Strand::Reverse if columns.has_forward_positions => query_end,
            Strand::Reverse => section.length - query_end + 1,
        };
        for position in [found.start + 1, query_position] {
            put_column(out, position);
            out.extend_from_slice(b"  ");
        }
        put_column(out, found.length);
        out.push(b'\n');
        if columns.has_letters {
            let line_start = out.len();
            out.try_reserve(found.length + 1)?;
            out.resize(line_start + found.length, 0);
            self.genome.read_letters(found.sequence, found.start, &mut out[line_start..])?;
            out.push(b'\n');
        }
        Ok(())
    }

    fn print_paf(&self, section: &Section, found: &Match, places: usize, out: &mut Vec<u8>) -> Result<()> {
        const NO_MAPPING_QUALITY: &[u8] = b"255";
        put_name(out, section.name);
        put_fields(out, [section.length, found.query_start, found.query_start + found.length]);
        out.extend_from_slice(if section.strand == Strand::Forward { b"+\t" } else { b"-\t" });
        put_name(out, self.genome.name(found.sequence)?);
        put_fields(
            out,
            [self.genome.sequence(found.sequence)?.len(), found.start, found.start + found.length],
        );
        // The matching letters, and the length of the alignment.
        put_fields(out, [found.length, found.length]);
        out.extend_from_slice(NO_MAPPING_QUALITY);
        if self.has_places {
            out.extend_from_slice(b"\tnp:i:");
            put_number(out, places);
        }
        out.push(b'\n');
        Ok(())
    }
}

/// An empty field would shift the columns for readers that split at any white space.
fn put_name(out: &mut Vec<u8>, name: &[u8]) {
    out.extend_from_slice(if name.is_empty() { b"*" } else { name });
    out.push(b'\t');
}

#[inline]
fn put_fields<const COUNT: usize>(out: &mut Vec<u8>, numbers: [usize; COUNT]) {
    for number in numbers {
        put_number(out, number);
        out.push(b'\t');
    }
}
