//! The matcher's handle.

use std::fmt;
use std::ops::ControlFlow;

use super::index::SeedIndex;
use super::report::{Flow, Match, MatchKind, Report, Request, finish};
use super::rounds::{Search, Workspace};
use super::sampling::{Mem, Sampling, Sides};
use crate::base::{Job, Options, Stage, Width, each_width, with_width};
use crate::error::{Error, Result, ensure};
use crate::simd::Isa;
use crate::text::{AsText, Query, Symbols, Text, Transcript};

/// An index that finds the exact matches of at least a fixed length between its text and any query.
///
/// It never changes, so threads can share it.
pub struct Matcher<'a> {
    pub(crate) text: Text<'a>,
    pub(crate) sampling: Sampling,
    pub(crate) index: Width<SeedIndex<'a, u32>, SeedIndex<'a, u64>>,
    pub(crate) isa: Isa,
}

impl<'a> Matcher<'a> {
    /// Builds the matcher for matches of at least `min_length` symbols, which is not 0 and may exceed the length.
    ///
    /// It samples the text at a step `k` of its own choice: about the square root of `min_length`, and at most 64.
    /// This takes O(n / k) words, and O(n log n) time at worst.
    pub fn build(text: &Text<'a>, min_length: usize, options: &Options) -> Result<Self> {
        ensure(min_length > 0, Error::MinLength)?;
        Self::build_as(text, Sampling::for_text(text, min_length), None, options)
    }

    /// `light` overrides the limit of a light bucket.
    pub(crate) fn build_as(
        text: &Text<'a>,
        sampling: Sampling,
        light: Option<usize>,
        options: &Options,
    ) -> Result<Self> {
        let index = Job::run(options, |job| {
            Ok(with_width!(options.wide(text.len()), P => SeedIndex::<P>::build(job, text, sampling, light)?))
        })?;
        Ok(Self { text: text.clone(), sampling, index, isa: options.isa() })
    }

    /// The text that the matcher was built over.
    pub fn text(&self) -> &Text<'a> {
        &self.text
    }

    /// The least length of the matches that it finds.
    pub fn min_length(&self) -> usize {
        self.sampling.min_length
    }

    /// The memory that the matcher takes, without the text.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + each_width!(&self.index, index => index.bytes())
    }

    /// Calls `report` with each match of this `kind` between the text and `query`, until it returns `Break`. The
    /// matches come by query position and then by text position, on the calling thread. The `options` give the
    /// threads and the progress callback of this call.
    ///
    /// For a query of `m` symbols and `z` matches reported, this takes O((m k + z) log n) time on one thread. On
    /// `t` threads, the long matches of a repeat can be compared up to `t` times over. Memory does not grow with `z`:
    /// it is a buffer for each thread, a copy of the query if it is stored otherwise than the text, and up to `n / 6`
    /// bytes to order the matches of one query position. [`MatchKind::Unique`] also holds the matches that are unique
    /// in the text, at most `m`, until the query ends.
    pub fn find(
        &self,
        query: impl AsText,
        kind: MatchKind,
        options: &Options,
        mut report: impl FnMut(Mem) -> ControlFlow<()>,
    ) -> Result<()> {
        let query = query.as_text();
        self.report_matches(self.text.comparable(&query)?, kind, options, &mut |found| report(found.mem))
    }

    fn report_matches(
        &self,
        query: Symbols,
        kind: MatchKind,
        options: &Options,
        report: Report<Match>,
    ) -> Result<()> {
        let request = Request { kind, min_length: self.min_length(), max_places: usize::MAX, counts: false };
        Job::run(options, |job| {
            job.begin(Stage::Search, query.len())?;
            let mut transcript = Transcript::default();
            let query = transcript.of(job, self.text.symbols(), query, self.min_length())?;
            finish(self.search(job, &[query], request, &mut Workspace::default(), report))
        })
    }

    /// Reports the matches of one strand of a query, or of a strand and its reverse complement together. Those of the
    /// first come first. A symbol of a strand is a unit of progress. MEMs take one strand at a time.
    pub(crate) fn search(
        &self,
        job: Job,
        strands: &[Query],
        request: Request,
        workspace: &mut Workspace,
        report: Report<Match>,
    ) -> Flow {
        let sides = [0, strands.len() - 1]
            .map(|strand| Sides::new(&self.text, strands[strand], self.sampling, self.isa));
        let strands = &sides[..strands.len()];
        each_width!(&self.index, index => Search { job, index, strands }.run(request, workspace, report))
    }
}

impl fmt::Debug for Matcher<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matcher").field("text", &self.text).field("min_length", &self.min_length()).finish()
    }
}
