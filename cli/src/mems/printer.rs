//! Prints and draws the hits of one chunk as they come, in bounded memory.
//!
//! Each strand of each record is a *section* of the output, even if it has no hit. Only the MUMs of a section
//! are first collected, since they are printed in the order of the reference.

use std::mem;
use std::sync::Mutex;

use sparsix::{Genome, Hit, MatchKind, Strand, Strands};

use super::arguments::{Arguments, Layout};
use super::format::{Format, Match, Section};
use super::plot::{Plot, Stroke};
use super::queries::Chunk;
use crate::console;
use crate::failure::Result;
use crate::lines::Lines;
use crate::pipeline::{Ticket, lock};

/// A thread that holds this much output waits for its turn to write.
const MOST_BYTES: usize = 1 << 22;
/// Once it has its turn, it writes in parts that stay in the cache.
const PART_BYTES: usize = 1 << 17;

/// Where the matches of all chunks go, and in what form.
pub struct Output<'a> {
    pub arguments: &'a Arguments,
    pub genome: &'a Genome,
    pub format: Format<'a>,
    pub plot: Option<Mutex<Plot>>,
}

/// The output that waits to be written. A thread keeps these from chunk to chunk.
#[derive(Default)]
pub struct Buffers {
    lines: Lines,
    strokes: Vec<Stroke>,
}

pub struct Printer<'a> {
    output: &'a Output<'a>,
    chunk: &'a Chunk,
    ticket: &'a Ticket<'a>,
    buffers: &'a mut Buffers,
    byte_limit: usize,
    /// Those of each record's sections.
    strands: &'static [Strand],
    begun_sections: usize,
    section: Section<'a>,
    /// The number of letters in all query records before that of the section.
    offset: usize,
    collects: bool,
    mums: Vec<Match>,
}

impl<'a> Printer<'a> {
    pub fn new(output: &'a Output, chunk: &'a Chunk, ticket: &'a Ticket, buffers: &'a mut Buffers) -> Self {
        let arguments = output.arguments;
        Self {
            output,
            chunk,
            ticket,
            buffers,
            byte_limit: if arguments.threads == 1 { PART_BYTES } else { MOST_BYTES },
            strands: match arguments.strands {
                Strands::Forward => &[Strand::Forward],
                Strands::Reverse => &[Strand::Reverse],
                _ => &[Strand::Forward, Strand::Reverse],
            },
            begun_sections: 0,
            section: Section { name: b"", length: 0, strand: Strand::Forward },
            offset: chunk.offset,
            collects: arguments.kind == MatchKind::Unique && !matches!(arguments.layout, Layout::Summary),
            mums: Vec::new(),
        }
    }

    pub fn take(&mut self, hits: &[Hit]) -> Result<()> {
        for hits in hits.chunk_by(|hit, next| (hit.query, hit.strand) == (next.query, next.strand)) {
            let earlier_strands = usize::from(hits[0].strand != self.strands[0]);
            self.begin_sections(hits[0].query * self.strands.len() + earlier_strands + 1)?;
            for hit in hits {
                if self.collects {
                    self.mums.push(hit.into());
                } else {
                    self.print(&hit.into(), hit.count)?;
                }
            }
        }
        Ok(())
    }

    /// Writes the rest. It returns in the chunk's turn.
    pub fn finish(mut self) -> Result<()> {
        self.begin_sections(self.chunk.records.len() * self.strands.len())?;
        self.print_mums()?;
        self.flush()?;
        if let Some(plot) = &self.output.plot {
            lock(plot).add_queries(&self.chunk.records);
        }
        Ok(())
    }

    /// Goes on until `count` sections have been begun.
    fn begin_sections(&mut self, count: usize) -> Result<()> {
        while self.begun_sections < count {
            self.print_mums()?;
            let (record, strand) =
                (self.begun_sections / self.strands.len(), self.begun_sections % self.strands.len());
            if strand == 0 {
                self.offset += self.section.length;
                self.section.name = self.chunk.records.name(record)?;
                self.section.length = self.chunk.records.letters(record)?.len();
            }
            self.section.strand = self.strands[strand];
            self.output.format.print_header(&self.section, &mut self.buffers.lines)?;
            self.begun_sections += 1;
        }
        Ok(())
    }

    /// mummer lists MUMs by their position in the reference, at which no two start together.
    fn print_mums(&mut self) -> Result<()> {
        if self.mums.is_empty() {
            return Ok(());
        }
        let mut mums = mem::take(&mut self.mums);
        mums.sort_unstable_by_key(|mum| (mum.sequence, mum.start));
        // It also leaves out a MUM that is only the reference's first letter.
        let is_left_out =
            self.output.arguments.as_mummer && mums[0].length == 1 && self.position_of(&mums[0])? == 0;
        mums[usize::from(is_left_out)..].iter().try_for_each(|mum| self.print(mum, 1))
    }

    #[inline]
    fn print(&mut self, found: &Match, places: usize) -> Result<()> {
        self.output.format.print_match(&self.section, found, places, &mut self.buffers.lines)?;
        if self.output.plot.is_some() {
            let stroke = Stroke {
                reference: self.position_of(found)?,
                query: self.offset + found.query_start,
                length: found.length,
                strand: self.section.strand,
            };
            self.buffers.strokes.push(stroke);
        }
        if self.buffers.lines.text().len() + size_of_val(&self.buffers.strokes[..]) >= self.byte_limit {
            self.flush()?;
        }
        Ok(())
    }

    /// Where the match starts among all letters of the reference.
    fn position_of(&self, found: &Match) -> Result<usize> {
        Ok(self.output.genome.sequence(found.sequence)?.start + found.start)
    }

    fn flush(&mut self) -> Result<()> {
        self.ticket.await_turn()?;
        self.byte_limit = PART_BYTES;
        console::write_out(self.buffers.lines.text())?;
        self.buffers.lines.clear();
        if let Some(plot) = &self.output.plot {
            let mut plot = lock(plot);
            self.buffers.strokes.drain(..).for_each(|stroke| plot.draw(&stroke));
        }
        Ok(())
    }
}
