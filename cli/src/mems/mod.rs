//! `sparsix mems`: the exact matches between a reference and queries. `docs/mems.md` is its manual.
//!
//! The `reference` becomes a genome. The pipeline hands each chunk of the `queries` to `search`, whose hits go
//! to `format` or the `summary`, and to the `plot`.

mod advice;
mod arguments;
mod format;
mod plot;
mod printer;
mod queries;
mod reference;
mod search;
mod summary;

use std::ffi::OsString;

use arguments::Arguments;
use queries::Queries;

use crate::command::Command;
use crate::console::{self, ProgressLine};
use crate::failure::{Failure, Result};
use crate::{input, output};

pub const COMMAND: Command = Command {
    name: "mems",
    purpose: "find the exact matches between a reference and genomes or reads",
    usage: concat!(
        "usage: {command} [OPTION...] REFERENCE QUERY...\n",
        "       {command} [OPTION...] --save-index INDEX REFERENCE [QUERY...]\n"
    ),
    help: include_str!("help.txt"),
    run,
};

fn run(words: &[OsString]) -> Result<()> {
    print_matches(&Arguments::parse(words)?).map_err(|failure| match failure {
        Failure::Run(cause) => Failure::Run(advice::with_flags(&cause)),
        other => other,
    })
}

fn print_matches(arguments: &Arguments) -> Result<()> {
    check_paths(arguments)?;
    let _progress = ProgressLine::start();
    let mut queries = Queries::new(arguments.queries.clone(), arguments.alphabet);
    if arguments.threads > 1 {
        queries.read_ahead();
    }
    let reference = reference::open(arguments)?;
    if let Some(path) = &arguments.index_to_save {
        console::set_activity("saving the index");
        output::write(path, |out| reference.genome.write_to(out))?;
    }
    if arguments.queries.is_empty() {
        return Ok(());
    }
    let plot = search::run(arguments, &reference, queries)?;
    if let Some((path, plot)) = arguments.plot.as_ref().zip(plot) {
        let svg = plot.to_svg();
        output::write(path, |out| out.write_all(svg.as_bytes()))?;
    }
    Ok(())
}

/// A wrong path fails here, before any long work.
fn check_paths(arguments: &Arguments) -> Result<()> {
    input::require_readable(&arguments.reference)?;
    arguments.queries.iter().try_for_each(|path| input::require_readable(path))?;
    arguments.index_to_save.iter().chain(&arguments.plot).try_for_each(|path| output::require_writable(path))
}
