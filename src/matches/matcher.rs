//! The matcher's handle, and the rounds in which threads scan a query.
//!
//! In a round, each of a few scanners for each thread takes the next share of samples. The calling thread then
//! delivers their hits in order, so the callback never runs elsewhere and the threads change no result.

use std::fmt;
use std::ops::ControlFlow;

use super::deliver::{Delivery, MatchKind};
use super::index::SeedIndex;
use super::report::{Flow, Report, finish};
use super::sampling::{Mem, Sampling, Sides};
use super::scan::{ENOUGH_HITS, Scanner};
use super::table::BATCH;
use crate::base::{Job, Options, Stage, Uint, Width, each_width, memory, with_width};
use crate::error::{Error, Result, ensure};
use crate::simd::Isa;
use crate::text::{AsText, Symbols, Text};

/// The most samples in a share. A query of no more is not worth a second thread.
const LONGEST_SHARE: usize = 64 * BATCH;
/// Threads wait for the last share of a round, so each takes several.
const SCANNERS_PER_THREAD: usize = 16;
/// Each scanner holds hits, so this bounds their memory on a machine with many threads.
const MOST_SCANNERS: usize = 512;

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
        let sampling = Sampling::for_text(text, min_length);
        let index = Job::run(options, |job| {
            Ok(with_width!(options.wide(text.len()), P => SeedIndex::<P>::build(job, text, sampling)?))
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
    /// `t` threads, the long matches of a repeat can be compared up to `16 t` times over. Memory does not grow with
    /// `z`: it is a buffer for each thread, and up to `n / 6` bytes to order the matches of one query position.
    /// [`MatchKind::Unique`] also holds the matches that are unique in the text, at most `m`, until the query ends.
    pub fn find(
        &self,
        query: impl AsText,
        kind: MatchKind,
        options: &Options,
        mut report: impl FnMut(Mem) -> ControlFlow<()>,
    ) -> Result<()> {
        let query = query.as_text();
        self.report_matches(self.text.comparable(&query)?, kind, options, &mut report)
    }

    fn report_matches(
        &self,
        query: Symbols,
        kind: MatchKind,
        options: &Options,
        report: Report,
    ) -> Result<()> {
        let sides = Sides { text: &self.text, query, sampling: self.sampling, isa: self.isa };
        Job::run(options, |job| {
            finish(each_width!(&self.index, index => search(job, index, sides, kind, report)))
        })
    }
}

fn search<P: Uint>(job: Job, index: &SeedIndex<P>, sides: Sides, kind: MatchKind, report: Report) -> Flow {
    let sampling = sides.sampling;
    let samples = sampling.count(sides.query.len(), sampling.skip);
    job.begin(Stage::Search, samples)?;
    let new_scanner = || Scanner::new(index, sides, kind != MatchKind::Maximal);
    let mut delivery = Delivery::new(job, index.repeats(sides), kind, report);
    // Delivers what a scanner has found, and lets it finish its samples if it paused.
    let mut drain = |scanner: &mut Scanner<P>| -> Flow {
        loop {
            let next = scanner.samples.start;
            let settled = (next * sampling.skip + 1).saturating_sub(sampling.stride());
            delivery.take(&mut scanner.hits, if next == samples { usize::MAX } else { settled })?;
            if scanner.samples.is_empty() {
                return Ok(());
            }
            scanner.run(job)?;
        }
    };
    if job.threads == 1 || samples <= LONGEST_SHARE {
        let mut scanner = new_scanner();
        scanner.samples = 0..samples;
        drain(&mut scanner)?;
        return delivery.finish();
    }
    let count = (SCANNERS_PER_THREAD * job.threads).min(MOST_SCANNERS);
    let mut scanners = memory::with_capacity(count)?;
    scanners.resize_with(count, new_scanner);
    let mut share = LONGEST_SHARE / 8;
    let mut next = 0;
    while next < samples {
        for scanner in &mut scanners {
            scanner.samples = next..samples.min(next + share);
            next = scanner.samples.end;
        }
        job.for_each_with(scanners.iter_mut(), |(), scanner| scanner.run(job))?;
        // A scanner that pauses finishes on one thread, so shares shrink where hits are dense.
        let hits = scanners.iter().map(|scanner| scanner.hits.len()).sum::<usize>() / count;
        share = (share * (ENOUGH_HITS / 4) / (hits + 1)).clamp(BATCH / 8, LONGEST_SHARE.min(2 * share));
        scanners.iter_mut().try_for_each(&mut drain)?;
    }
    delivery.finish()
}

impl fmt::Debug for Matcher<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matcher").field("text", &self.text).field("min_length", &self.min_length()).finish()
    }
}
