//! `--summary`: a report on the reference and each query file, as two genomes.
//!
//! `blocks` and `differences` compare them and print nothing. `report` words the result.

mod blocks;
mod differences;
mod report;

use std::mem;

use blocks::{Anchor, Place};
use differences::Differences;
use report::{Report, Size};
use sparsix::{Batch, Hit};

use super::arguments::Arguments;
use super::queries::Chunk;
use super::reference::Reference;
use crate::console;
use crate::failure::Result;
use crate::input::display_name;

/// Gathers the records and MUMs of one query file at a time.
#[derive(Default)]
pub struct Summary {
    file: usize,
    batches: Vec<Batch>,
    sequence_count: usize,
    mums: Vec<Anchor>,
}

impl Summary {
    /// Chunks must come in their order.
    pub fn add(
        &mut self,
        chunk: Chunk,
        mums: &[Hit],
        arguments: &Arguments,
        reference: &Reference,
    ) -> Result<()> {
        if chunk.file != self.file && !self.batches.is_empty() {
            self.end_file(arguments, reference)?;
            console::write_out(b"\n")?;
        }
        self.file = chunk.file;
        self.mums.extend(mums.iter().map(|mum| Anchor {
            query: Place { sequence: self.sequence_count + mum.query, start: mum.query_start },
            reference: Place { sequence: mum.sequence, start: mum.start },
            length: mum.length,
            strand: mum.strand,
        }));
        self.sequence_count += chunk.records.len();
        self.batches.push(chunk.records);
        Ok(())
    }

    /// Prints the report on what was added since the last one, if anything was.
    pub fn end_file(&mut self, arguments: &Arguments, reference: &Reference) -> Result<()> {
        let Self { batches, mums, file, .. } = mem::take(self);
        if batches.is_empty() {
            return Ok(());
        }
        console::set_activity("lining the genomes up");
        let genome = &reference.genome;
        let (query_names, letters): (Vec<_>, Vec<_>) = batches.iter().flat_map(Batch::iter).unzip();
        let mum_count = mums.len();
        let blocks = blocks::line_up(mums);
        let report = Report {
            genome,
            reference_path: display_name(&arguments.reference),
            reference_size: Size::of_genome(genome)?,
            query_path: display_name(&arguments.queries[file]),
            query_size: Size::of_sequences(&letters, genome.alphabet()),
            query_names,
            min_length: reference.min_length,
            mum_count,
            differences: Differences::of(&blocks, genome, &letters)?,
            blocks,
        };
        console::write_out(report.to_string().as_bytes())
    }
}
