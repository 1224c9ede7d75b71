//! Searches the chunks of the queries on all threads.
//!
//! Each thread has a searcher, and takes one chunk at a time. A large chunk is shared among the threads by the
//! library instead.

use std::ops::ControlFlow;
use std::sync::Mutex;

use sparsix::{Error, Genome, Hit, Options, SearchSettings, Searcher};

use super::arguments::{Arguments, Layout};
use super::format::Format;
use super::plot::Plot;
use super::printer::{Buffers, Output, Printer};
use super::queries::{Chunk, Queries};
use super::reference::{self, Reference};
use super::summary::Summary;
use crate::console;
use crate::failure::{Failure, Result};
use crate::numbers::in_bases;
use crate::pipeline::{self, Job, Ticket, lock};

/// The letters in a chunk that has a record so long that the threads should share it.
const LARGE_CHUNK: usize = 1 << 20;
/// A saved index for shorter matches finds those too, and they are dropped. Once the queries have this share of
/// the reference's length, that can cost more than building the right index.
const REFERENCE_LETTERS_FOR_EACH_QUERY_LETTER: usize = 16;

/// What all chunks share.
struct Search<'a> {
    arguments: &'a Arguments,
    reference: &'a Reference<'a>,
    output: Output<'a>,
    summary: Option<Mutex<Summary>>,
}

struct Task {
    chunk: Chunk,
    /// The reference's genome, or the same with a better index.
    genome: Genome,
}

impl Job for Task {
    fn is_large(&self) -> bool {
        self.chunk.records.total_length() >= LARGE_CHUNK
    }
}

/// Prints the matches of all queries, and returns their plot if one is wanted.
pub fn run(arguments: &Arguments, reference: &Reference, mut queries: Queries) -> Result<Option<Plot>> {
    let plot = arguments.plot.as_ref().map(|_| Plot::new(arguments, &reference.genome));
    let wants_summary = matches!(arguments.layout, Layout::Summary);
    let format = Format::new(arguments, &reference.genome);
    let output = Output { arguments, genome: &reference.genome, format, plot: plot.map(Mutex::new) };
    let search = Search { arguments, reference, output, summary: wants_summary.then(Mutex::default) };
    let mut genome = reference.genome.clone();
    let next_task = || {
        let Some(chunk) = queries.next_chunk()? else { return Ok(None) };
        let query_length = chunk.offset + chunk.records.total_length();
        if genome.min_length() < reference.min_length
            && query_length > genome.total_length() / REFERENCE_LETTERS_FOR_EACH_QUERY_LETTER
        {
            genome = reference::reindex(&genome, reference.min_length, arguments)?;
        }
        Ok(Some(Task { chunk, genome: genome.clone() }))
    };
    let new_worker = || {
        let mut worker =
            Worker { search: &search, searcher: None, indexed_length: 0, buffers: Buffers::default() };
        move |task: Task, ticket: &Ticket| worker.run(task, ticket)
    };
    console::set_activity("reading the queries");
    pipeline::run_in_order(arguments.threads, next_task, new_worker)?;
    if let Some(summary) = &search.summary {
        lock(summary).end_file(arguments, reference)?;
    }
    Ok(search.output.plot.and_then(|plot| plot.into_inner().ok()))
}

struct Worker<'a> {
    search: &'a Search<'a>,
    searcher: Option<Searcher>,
    /// The least length of the genome that the searcher was made for.
    indexed_length: usize,
    buffers: Buffers,
}

impl Worker<'_> {
    fn run(&mut self, task: Task, ticket: &Ticket) -> Result<()> {
        let search = self.search;
        let searcher = match &mut self.searcher {
            Some(searcher) if self.indexed_length == task.genome.min_length() => searcher,
            other => other.insert(search.new_searcher(&task.genome)?),
        };
        self.indexed_length = task.genome.min_length();
        let mut printer = Printer::new(&search.output, &task.chunk, ticket, &mut self.buffers);
        let mut kept = Vec::new();
        search.find(searcher, &task, |hits| {
            if search.summary.is_some() {
                kept.extend_from_slice(hits);
            }
            printer.take(hits)
        })?;
        if task.is_large() {
            // Each thread would otherwise keep the scratch for a chromosome.
            self.searcher = None;
        }
        printer.finish()?;
        show_progress(&task.chunk, 1.0);
        match &search.summary {
            Some(summary) => lock(summary).add(task.chunk, &kept, search.arguments, search.reference),
            None => Ok(()),
        }
    }
}

impl Search<'_> {
    fn new_searcher(&self, genome: &Genome) -> Result<Searcher> {
        let settings = SearchSettings::new()
            .kind(self.arguments.kind)
            .strands(self.arguments.strands)
            .min_length(self.reference.min_length)
            .max_places(self.arguments.max_places.unwrap_or(0));
        Ok(Searcher::new(genome, settings)?)
    }

    fn find(
        &self,
        searcher: &mut Searcher,
        task: &Task,
        mut take: impl FnMut(&[Hit]) -> Result<()>,
    ) -> Result<()> {
        let progress = |_, fraction| {
            show_progress(&task.chunk, fraction);
            ControlFlow::Continue(())
        };
        let mut options = Options::new();
        if task.is_large() {
            options = options.threads(self.arguments.threads).progress(&progress);
        }
        let mut taken = Ok(());
        let found = searcher.find(&task.chunk.records, &options, |hits| {
            taken = take(hits);
            if taken.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        taken?;
        found.map_err(|error| match error {
            Error::Damaged => Failure::in_file(self.reference.source, "the index is damaged"),
            _ => error.into(),
        })
    }
}

fn show_progress(chunk: &Chunk, fraction: f64) {
    let done = chunk.offset + (fraction * chunk.records.total_length() as f64) as usize;
    console::set_activity(format_args!("matching, {} of queries done", in_bases(done)));
}
