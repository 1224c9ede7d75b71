//! Makes a genome of the reference, from a sequence file or a saved index.

use std::ops::ControlFlow;
use std::path::Path;

use sparsix::{Alphabet, Genome, Options, Stage};

use super::advice::with_flags;
use super::arguments::Arguments;
use crate::console;
use crate::failure::{Failure, Result};
use crate::input::{self, display_name};
use crate::sys;

pub struct Reference<'a> {
    pub genome: Genome,
    /// The least length of the matches that the run wants. That of a saved genome can be lower.
    pub min_length: usize,
    /// What messages call the file that the genome comes from.
    pub source: &'a Path,
}

pub fn open(arguments: &Arguments) -> Result<Reference<'_>> {
    if let Some(index) = &arguments.index_to_load {
        match load_in_place_of_reference(index, arguments) {
            Err(Failure::Run(cause)) => console::warn(format_args!("{cause}; reading the reference instead")),
            outcome => return outcome,
        }
    }
    let source = display_name(&arguments.reference);
    let path = if input::is_standard_input(&arguments.reference) { Path::new("/dev/stdin") } else { source };
    if Genome::is_saved_index(path) {
        return open_saved(path, source, arguments);
    }
    console::set_activity("reading the reference");
    let min_length = arguments.min_length.unwrap_or(Genome::DEFAULT_MIN_LENGTH);
    let mut reader = input::open_reader(&arguments.reference, arguments.alphabet)?;
    let genome = Genome::read(&mut reader, min_length, &options(arguments));
    reader.warnings().map(with_flags).for_each(console::warn);
    Ok(Reference { genome: genome?, min_length, source })
}

/// The same bases, indexed for another least length.
pub fn reindex(genome: &Genome, min_length: usize, arguments: &Arguments) -> Result<Genome> {
    console::set_activity("indexing the reference");
    Ok(genome.with_min_length(min_length, &options(arguments))?)
}

fn options(arguments: &Arguments) -> Options<'static> {
    Options::new().threads(arguments.threads).verify(arguments.verify).progress(&show_progress)
}

fn show_progress(stage: Stage, fraction: f64) -> ControlFlow<()> {
    let percent = (100.0 * fraction) as usize;
    match stage {
        // The length of a pipe is not known.
        Stage::Read if percent == 0 => {}
        Stage::Read => console::set_activity(format_args!("reading the reference, {percent}%")),
        _ => console::set_activity(format_args!("indexing the reference: {stage}, {percent}%")),
    }
    ControlFlow::Continue(())
}

fn open_saved<'a>(path: &Path, source: &'a Path, arguments: &Arguments) -> Result<Reference<'a>> {
    let mut genome = load(path, source, arguments)?;
    let least = genome.min_length();
    let wanted = arguments.min_length.unwrap_or(least);
    if arguments.index_to_save.is_some() && wanted != least {
        genome = reindex(&genome, wanted, arguments)?;
    } else if wanted < least {
        let advice = format!("save another with -l {wanted} --save-index");
        let cause = format!("the index serves lengths from {least} up, not -l {wanted}; {advice}");
        return Err(Failure::in_file(source, cause));
    }
    Ok(Reference { genome, min_length: wanted, source })
}

/// With MUMmer 4's `-load`, the index only saves time: the run finds what it would without it.
fn load_in_place_of_reference<'a>(index: &'a Path, arguments: &Arguments) -> Result<Reference<'a>> {
    input::require_readable(index)?;
    let changed = |path: &Path| path.metadata().and_then(|about| about.modified()).ok();
    if input::is_regular_file(&arguments.reference) && changed(&arguments.reference) > changed(index) {
        return Err(Failure::in_file(index, "the index is older than the reference"));
    }
    let mut genome = load(index, index, arguments)?;
    let wanted = arguments.min_length.unwrap_or(Genome::DEFAULT_MIN_LENGTH);
    let least = genome.min_length();
    if wanted < least || (arguments.index_to_save.is_some() && wanted != least) {
        genome = reindex(&genome, wanted, arguments)?;
    }
    Ok(Reference { genome, min_length: wanted, source: index })
}

fn load(path: &Path, source: &Path, arguments: &Arguments) -> Result<Genome> {
    console::set_activity("checking the index");
    let genome =
        sys::map_index(path, &options(arguments)).map_err(|error| Failure::in_file(source, error.cause()))?;
    if genome.serves(arguments.alphabet) {
        return Ok(genome.with_alphabet(arguments.alphabet)?);
    }
    let flags = if genome.serves(Alphabet::Letters) {
        "with --mummer and without -n"
    } else if !genome.serves(Alphabet::Nucleotides) {
        "with --mummer -n"
    } else if genome.serves(Alphabet::Acgt) {
        "without --mummer, or with --mummer -n"
    } else {
        "without --mummer"
    };
    let cause = "the index was saved with other rules for which letters match";
    Err(Failure::in_file(source, format_args!("{cause}; use it {flags}, or save another")))
}
