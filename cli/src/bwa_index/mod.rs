//! `sparsix bwa-index`: the index of bwa, bwa-mem2 or minibwa, byte for byte.
//!
//! All three index the forward strand and then its reverse complement, as one string, with random bases for the other
//! letters. `genome` reads it, `transform` streams its rows to a module for each aligner, and `files` puts the result
//! in place.

mod arguments;
mod bwa;
mod bwa_mem2;
mod files;
mod genome;
mod memory;
mod minibwa;
mod pac;
mod strands;
mod transform;

use std::ffi::OsString;

use arguments::{Aligner, Arguments};
use files::Files;
use transform::Format;

use crate::console::{self, ProgressLine};
use crate::failure::{Failure, Result};
use crate::{Command, input};

pub const COMMAND: Command = Command {
    name: "bwa-index",
    purpose: "write the index of bwa, bwa-mem2 or minibwa",
    usage: "usage: {command} [--for bwa|bwa-mem2|minibwa] [-p PREFIX] [-t N] [--memory SIZE] GENOME\n",
    help: include_str!("help.txt"),
    run,
};

fn run(words: &[OsString]) -> Result<()> {
    let arguments = Arguments::parse(words)?;
    input::require_readable(&arguments.genome)?;
    let files = Files::create(&arguments)?;
    let _progress = ProgressLine::start();
    write(&arguments, &files)?;
    console::set_activity("flushing the files");
    files.commit()?;
    let preferred = arguments.path(".64.bwt");
    if arguments.wants(Aligner::Bwa) && preferred.exists() {
        console::warn(format_args!("{}: bwa loads this index in place of the new one", preferred.display()));
    }
    Ok(())
}

fn write(arguments: &Arguments, files: &Files) -> Result<()> {
    console::set_activity("reading the genome");
    let genome = genome::read(arguments, memory::room_to_read(arguments.memory))?;
    let budget = memory::budget(arguments.memory, &genome)?;
    let notes = genome.notes;
    let holes = || notes.holes.iter().map(|hole| hole.positions.clone());
    let mut strands = genome.bases.into_both_strands();

    console::set_activity("writing the genome");
    let mut formats: Vec<Box<dyn Format>> = Vec::new();
    if arguments.wants_pac() {
        strands.randomize(holes(), pac::random_numbers());
        pac::write(files, &notes, &strands)?;
        require_no_stale_sibling(arguments, files)?;
    }
    if arguments.wants(Aligner::Bwa) {
        formats.push(Box::new(bwa::Bwa::new(files)));
    }
    if arguments.wants(Aligner::BwaMem2) {
        bwa_mem2::write_strands(files, &strands.text()?)?;
        formats.push(Box::new(bwa_mem2::BwaMem2::new(files, strands.len())));
    }
    if arguments.wants(Aligner::Minibwa) {
        // minibwa fills holes with other bases, so only a genome without any can share its sort.
        if !notes.holes.is_empty() {
            transform::write(&strands.text()?, std::mem::take(&mut formats), budget, arguments.threads)?;
            strands.randomize(holes(), minibwa::random_numbers(arguments.minibwa_seed));
        }
        minibwa::write_genome(files, &notes, &strands)?;
        formats.push(Box::new(minibwa::Minibwa::new(files, strands.len(), arguments.sample_bits)));
    }
    transform::write(&strands.text()?, formats, budget, arguments.threads)
}

/// bwa and bwa-mem2 share files. New bases in those must not come to lie beside the other's earlier transform.
fn require_no_stale_sibling(arguments: &Arguments, files: &Files) -> Result<()> {
    for sibling in [Aligner::Bwa, Aligner::BwaMem2] {
        let path = arguments.path(sibling.main_file());
        if !arguments.wants(sibling) && path.exists() && !files.is_unchanged(".pac") {
            let name = sibling.name();
            let cause =
                format!("{name} would load this file of another genome; remove it, or add --for {name}");
            return Err(Failure::in_file(&path, cause));
        }
    }
    Ok(())
}
