//! Hits, and their way to the caller in arrays of bounded size.

use std::ops::ControlFlow::{self, Break, Continue};

use super::queries::Queries;
use super::sequences::Sequences;
use crate::error::{Error, Result};
use crate::matches::Mem;
use crate::text::Strand;

/// The most hits in one array. So many stay in the cache, and are worth a call into another language.
pub(super) const MOST_HITS: usize = 2048;

/// One place of a stretch of a query in the genome. Both ranges count from 0, along the forward strand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct Hit {
    /// The number of the query in its batch.
    pub query: usize,
    /// Where the stretch starts in the query as it was given.
    pub query_start: usize,
    /// Its number of letters.
    pub length: usize,
    /// The number of the genome's sequence.
    pub sequence: usize,
    /// Where the place starts in that sequence.
    pub start: usize,
    /// The number of hits with this stretch, also if fewer are listed. For SMEMs of [`Strands::Both`](crate::Strands)
    /// these are its places on both strands; otherwise those on this strand. For MEMs, a place that extends to a longer
    /// match is not counted.
    pub count: usize,
    /// Whether the sequence holds the stretch itself, or its reverse complement.
    pub strand: Strand,
}

pub(super) type Report<'r> = &'r mut dyn FnMut(&[Hit]) -> ControlFlow<()>;

/// Turns matches into hits, and hands them to the caller whenever an array is full.
pub(super) struct Outlet<'o> {
    sequences: &'o Sequences,
    queries: &'o dyn Queries,
    /// It has room for [`MOST_HITS`].
    hits: &'o mut Vec<Hit>,
    report: Report<'o>,
    /// The outcome of the search, once it has been told to stop.
    outcome: Option<Result<()>>,
}

impl<'o> Outlet<'o> {
    pub fn new(
        sequences: &'o Sequences,
        queries: &'o dyn Queries,
        hits: &'o mut Vec<Hit>,
        report: Report<'o>,
    ) -> Self {
        hits.clear();
        Self { sequences, queries, hits, report, outcome: None }
    }

    /// Takes a match of one strand of a query, whose `mem.query` counts along that strand. After `Break` the search
    /// must end, and need give no error: [`finish`](Self::finish) tells why.
    #[inline]
    pub fn push(&mut self, query: usize, strand: Strand, mem: Mem, count: usize) -> ControlFlow<()> {
        let Some(hit) = self.hit(query, strand, mem, count) else {
            self.outcome = Some(Err(Error::Damaged));
            return Break(());
        };
        self.hits.push(hit);
        if self.hits.len() < MOST_HITS {
            return Continue(());
        }
        let flow = (self.report)(self.hits);
        self.hits.clear();
        if flow.is_break() {
            self.outcome = Some(Ok(()));
        }
        flow
    }

    /// A damaged index that was not verified can give a match that is out of bounds.
    #[inline]
    fn hit(&self, query: usize, strand: Strand, mem: Mem, count: usize) -> Option<Hit> {
        let (sequence, start) = self.sequences.locate(mem.text, mem.length)?;
        let after = self.queries.query(query).len().checked_sub(mem.query)?.checked_sub(mem.length)?;
        let query_start = if strand == Strand::Forward { mem.query } else { after };
        Some(Hit { query, query_start, length: mem.length, sequence, start, count, strand })
    }

    /// Hands over the last hits.
    pub fn finish(self) -> Result<()> {
        if self.outcome.is_none() && !self.hits.is_empty() {
            _ = (self.report)(self.hits);
        }
        self.outcome.unwrap_or(Ok(()))
    }
}
