//! The searcher's handle.

use std::fmt;
use std::ops::ControlFlow::{self, Break, Continue};

use super::handle::Genome;
use super::hits::{Hit, MOST_HITS, Outlet, Report};
use super::queries::{Coder, Queries};
use super::search::{Scratch, Task, search};
use super::settings::SearchSettings;
use crate::base::{Options, memory};
use crate::error::{Error, Result, ensure};

/// Finds the exact matches of batches of queries in a [`Genome`], which it keeps alive.
///
/// It owns the memory that a search needs, and uses it again for each batch. Threads that search on their own take a
/// searcher each, and share the genome.
pub struct Searcher {
    genome: Genome,
    /// No field is 0.
    settings: SearchSettings,
    coder: Coder,
    scratch: Scratch,
    hits: Vec<Hit>,
}

impl Searcher {
    /// A least length below the genome's gives [`Error::BelowIndex`].
    pub fn new(genome: &Genome, mut settings: SearchSettings) -> Result<Self> {
        if settings.min_length == 0 {
            settings.min_length = genome.min_length();
        }
        if settings.max_places == 0 {
            settings.max_places = usize::MAX;
        }
        ensure(settings.min_length >= genome.min_length(), Error::BelowIndex)?;
        Ok(Self {
            genome: genome.clone(),
            settings,
            coder: Coder::new(genome.alphabet(), genome.sequences.is_packed()),
            scratch: Scratch::default(),
            hits: memory::with_capacity(MOST_HITS)?,
        })
    }

    /// Calls `report` with the hits of all `queries`, until it returns `Break`. It gets them in arrays of bounded
    /// size, none of them empty, on the calling thread. The hits of one query can span several arrays.
    ///
    /// Hits come by query; then those on the forward strand before those on the reverse one; then by their start along
    /// that strand of the query; and then by sequence and start. They are the same for any `options`, which give the
    /// threads and the progress callback of this call. Memory does not grow with the number of hits.
    ///
    /// A byte that is no letter of the genome's alphabet gives [`Error::Letter`], before any hit.
    pub fn find(
        &mut self,
        queries: impl Queries,
        options: &Options,
        mut report: impl FnMut(&[Hit]) -> ControlFlow<()>,
    ) -> Result<()> {
        self.report_hits(&queries, options, &mut report)
    }

    /// All the hits that [`find`](Self::find) reports.
    pub fn collect(&mut self, queries: impl Queries, options: &Options) -> Result<Vec<Hit>> {
        let mut all = Vec::new();
        let mut outcome = Ok(());
        self.find(queries, options, |hits| {
            outcome = memory::extend(&mut all, hits.iter().copied());
            if outcome.is_ok() { Continue(()) } else { Break(()) }
        })?;
        outcome.map(|()| all)
    }

    fn report_hits(&mut self, queries: &dyn Queries, options: &Options, report: Report) -> Result<()> {
        let Self { genome, settings, coder, scratch, hits } = self;
        (0..queries.query_count()).try_for_each(|index| coder.check(queries.query(index)))?;
        let task = Task { matcher: &genome.matcher, coder, queries, settings: *settings };
        let mut outlet = Outlet::new(&genome.sequences, queries, hits, report);
        search(&task, scratch, options, &mut outlet)?;
        outlet.finish()
    }
}

impl fmt::Debug for Searcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Searcher").field("genome", &self.genome).field("settings", &self.settings).finish()
    }
}
