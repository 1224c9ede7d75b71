//! Prints matches in mummer's columns or as PAF.

use sparsix::{Genome, Hit, Strand};

use super::arguments::{Arguments, Columns, Layout};
use crate::failure::Result;
use crate::lines::{Line, Lines};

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
    pub fn print_header(&self, section: &Section, out: &mut Lines) -> Result<()> {
        let Layout::Columns(columns) = self.layout else { return Ok(()) };
        out.append(section.name.len() + LINE_ROOM, |line| {
            line.put(b"> ");
            line.put(section.name);
            if section.strand == Strand::Reverse {
                line.put(b" Reverse");
            }
            if columns.has_query_length {
                line.put(b"  Len = ");
                line.put_number(section.length);
            }
            line.put(b"\n");
            Ok(())
        })
    }

    /// `places` is the number of places that the match's stretch of the query has.
    pub fn print_match(
        &self,
        section: &Section,
        found: &Match,
        places: usize,
        out: &mut Lines,
    ) -> Result<()> {
        let room = section.name.len() + self.longest_name + LINE_ROOM;
        match self.layout {
            Layout::Columns(columns) => {
                out.append(room, |line| self.put_columns(columns, section, found, line))?;
                if columns.has_letters { self.print_letters(found, out) } else { Ok(()) }
            }
            Layout::Paf => out.append(room, |line| self.put_paf(section, found, places, line)),
            Layout::Summary => Ok(()),
        }
    }

    #[inline(always)]
    fn put_columns(&self, columns: Columns, section: &Section, found: &Match, line: &mut Line) -> Result<()> {
        if columns.always_names_reference || self.genome.sequence_count() > 1 {
            let name = self.genome.name(found.sequence)?;
            line.put(b"  ");
            line.put(name);
            line.extend(self.longest_name - name.len()).fill(b' ');
            line.put(b"  ");
        }
        let query_end = found.query_start + found.length;
        let query_position = match section.strand {
            Strand::Forward => found.query_start + 1,
            // The match's first letter is the one with the highest forward position.
            Strand::Reverse if columns.has_forward_positions => query_end,
            Strand::Reverse => section.length - query_end + 1,
        };
        line.put_column(found.start + 1);
        line.put(b"  ");
        line.put_column(query_position);
        line.put(b"  ");
        line.put_column(found.length);
        line.put(b"\n");
        Ok(())
    }

    fn print_letters(&self, found: &Match, out: &mut Lines) -> Result<()> {
        out.append(found.length + 1, |line| {
            self.genome.read_letters(found.sequence, found.start, line.extend(found.length))?;
            line.put(b"\n");
            Ok(())
        })
    }

    #[inline(always)]
    fn put_paf(&self, section: &Section, found: &Match, places: usize, line: &mut Line) -> Result<()> {
        const NO_MAPPING_QUALITY: &[u8] = b"255";
        put_stretch(line, section.name, section.length, found.query_start, found.length);
        line.put(if section.strand == Strand::Forward { b"+\t" } else { b"-\t" });
        let (name, letters) = (self.genome.name(found.sequence)?, self.genome.sequence(found.sequence)?);
        put_stretch(line, name, letters.len(), found.start, found.length);
        // The matching letters, and the length of the alignment.
        put_field(line, found.length);
        put_field(line, found.length);
        line.put(NO_MAPPING_QUALITY);
        if self.has_places {
            line.put(b"\tnp:i:");
            line.put_number(places);
        }
        line.put(b"\n");
        Ok(())
    }
}

/// The four fields that PAF has for each of the two sequences.
#[inline(always)]
fn put_stretch(line: &mut Line, name: &[u8], sequence_length: usize, start: usize, length: usize) {
    // An empty field would shift the columns for readers that split at any white space.
    line.put(if name.is_empty() { b"*" } else { name });
    line.put(b"\t");
    put_field(line, sequence_length);
    put_field(line, start);
    put_field(line, start + length);
}

#[inline(always)]
fn put_field(line: &mut Line, number: usize) {
    line.put_number(number);
    line.put(b"\t");
}
