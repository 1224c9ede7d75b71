//! The matches of a batch of queries.
//!
//! Threads search a long query together, and share out the short ones. A thread holds the matches of its share until
//! the calling thread reports them, in order. If they become too many, it leaves the rest of the share to the calling
//! thread, which reports them as it finds them. So memory is bounded, and the threads change no result.

use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;

use super::hits::Outlet;
use super::queries::{Coder, Queries};
use super::settings::{SearchSettings, Strands};
use crate::base::{Job, Options, Stage, memory};
use crate::error::Result;
use crate::matches::{Flow, Match, MatchKind, Matcher, Request, Workspace, finish, go_on};
use crate::text::{Query, Strand, Transcript};

/// A query of this many letters is searched by all threads together.
const LONG_QUERY: usize = 1 << 18;
/// The most letters in a share of several queries.
const LONGEST_SHARE: usize = 1 << 14;
/// What a query costs beside its letters, so that a share of empty ones is bounded too.
const QUERY_COST: usize = 16;
/// The most matches that a share holds.
const MOST_HELD: usize = 1 << 13;
/// Threads wait for the last share of a round, so each takes several.
const SHARES_PER_THREAD: usize = 32;
/// Each share holds matches, so this bounds their memory on a machine with many threads.
const MOST_SHARES: usize = 512;

/// One call's work. The queries' letters have been checked.
pub(super) struct Task<'t> {
    pub matcher: &'t Matcher<'static>,
    pub coder: &'t Coder,
    pub queries: &'t dyn Queries,
    /// Its `min_length` is at least the matcher's, and its `max_places` at least 1.
    pub settings: SearchSettings,
}

/// What a searcher keeps from call to call.
#[derive(Default)]
pub(super) struct Scratch {
    workers: Vec<Worker>,
    shares: Vec<Share>,
}

/// One thread's buffers.
#[derive(Default)]
struct Worker {
    transcripts: [Transcript; 2],
    workspace: Workspace,
}

#[derive(Default)]
struct Share {
    /// The queries that have not been searched.
    queries: Range<usize>,
    held: Vec<Held>,
}

/// A match that waits for the calling thread.
#[derive(Clone, Copy)]
struct Held {
    query: usize,
    strand: Strand,
    found: Match,
}

/// Gives the outlet the matches of all queries, in the order of hits.
pub(super) fn search(
    task: &Task,
    scratch: &mut Scratch,
    options: &Options,
    outlet: &mut Outlet,
) -> Result<()> {
    let letters: usize = (0..task.queries.query_count()).map(|index| task.queries.query(index).len()).sum();
    Job::run(options, |job| {
        job.begin(Stage::Search, letters * task.strands().len())?;
        finish(task.search_all(job, scratch, outlet))
    })
}

impl Task<'_> {
    fn strands(&self) -> &'static [Strand] {
        match self.settings.strands {
            Strands::Both | Strands::Each => &[Strand::Forward, Strand::Reverse],
            Strands::Forward => &[Strand::Forward],
            Strands::Reverse => &[Strand::Reverse],
        }
    }

    fn search_all(&self, job: Job, scratch: &mut Scratch, outlet: &mut Outlet) -> Flow {
        let count = self.queries.query_count();
        let workers = memory::at_least(&mut scratch.workers, job.threads)?;
        if job.threads == 1 {
            return self.stream(job, &mut workers[0], 0..count, outlet);
        }
        let shares = memory::at_least(&mut scratch.shares, MOST_SHARES.min(SHARES_PER_THREAD * job.threads))?;
        let mut share_letters = LONGEST_SHARE / 4;
        let mut next = 0;
        while next < count {
            let dealt = self.deal(next, share_letters, shares);
            if dealt <= 1 {
                let end = if dealt == 0 { next + 1 } else { shares[0].queries.end };
                self.stream(job, &mut workers[0], next..end, outlet)?;
                next = end;
                continue;
            }
            let shares = &mut shares[..dealt];
            next = shares[dealt - 1].queries.end;
            job.for_each_by(workers, shares.iter_mut(), |worker, share| {
                self.hold(job.alone(), worker, share)
            })?;
            // What a share leaves is searched by one thread, so shares shrink where matches are dense.
            let held = shares
                .iter()
                .map(|share| if share.queries.is_empty() { share.held.len() } else { MOST_HELD });
            let mean = held.sum::<usize>() / dealt;
            share_letters =
                (share_letters * (MOST_HELD / 8) / (mean + 1)).clamp(1, LONGEST_SHARE.min(2 * share_letters));
            for share in shares {
                for &Held { query, strand, found } in &share.held {
                    go_on(outlet.push(query, strand, found.mem, found.count))?;
                }
                self.stream(job, &mut workers[0], share.queries.clone(), outlet)?;
            }
        }
        Ok(())
    }

    /// Fills shares with about this many `letters` each, from the query `next` up to a long one, and counts them.
    fn deal(&self, mut next: usize, letters: usize, shares: &mut [Share]) -> usize {
        let short_len = |index: usize| {
            (index < self.queries.query_count())
                .then(|| self.queries.query(index).len())
                .filter(|&len| len < LONG_QUERY)
        };
        for (dealt, share) in shares.iter_mut().enumerate() {
            let start = next;
            let mut cost = 0;
            while cost < letters
                && let Some(len) = short_len(next)
            {
                cost += len + QUERY_COST;
                next += 1;
            }
            if next == start {
                return dealt;
            }
            share.queries = start..next;
        }
        shares.len()
    }

    /// Searches the queries of `share` from its start, as long as it can hold all their matches.
    fn hold(&self, job: Job, worker: &mut Worker, share: &mut Share) -> Result<()> {
        let Share { queries, held } = share;
        held.clear();
        for query in queries.clone() {
            let before = held.len();
            let flow = self.search_one(job, worker, query, &mut |strand, found| {
                let has_room =
                    held.len() < MOST_HELD && memory::push(held, Held { query, strand, found }).is_ok();
                if has_room { Continue(()) } else { Break(()) }
            });
            if flow.is_err() {
                held.truncate(before);
                return finish(flow);
            }
            queries.start += 1;
        }
        Ok(())
    }

    /// Searches `queries` one after another, and reports the matches as they are found.
    fn stream(&self, job: Job, worker: &mut Worker, mut queries: Range<usize>, outlet: &mut Outlet) -> Flow {
        queries.try_for_each(|query| {
            self.search_one(job, worker, query, &mut |strand, found| {
                outlet.push(query, strand, found.mem, found.count)
            })
        })
    }

    fn search_one(
        &self,
        job: Job,
        worker: &mut Worker,
        query: usize,
        report: &mut impl FnMut(Strand, Match) -> ControlFlow<()>,
    ) -> Flow {
        let SearchSettings { kind, strands, min_length, max_places } = self.settings;
        let request = Request { kind, min_length, max_places, counts: true };
        let letters = self.queries.query(query);
        if letters.len() < self.matcher.min_length() {
            return Ok(job.tick(letters.len() * self.strands().len())?);
        }
        let Worker { transcripts: [first, second], workspace } = worker;
        let mut search = |strands: &[Strand], queries: &[Query]| {
            self.matcher
                .search(job, queries, request, workspace, &mut |found| report(strands[found.strand], found))
        };
        if strands == Strands::Both && kind != MatchKind::Maximal {
            let forward = self.transcribe(job, first, letters, Strand::Forward)?;
            return search(
                self.strands(),
                &[forward, self.transcribe(job, second, letters, Strand::Reverse)?],
            );
        }
        self.strands()
            .iter()
            .try_for_each(|&strand| search(&[strand], &[self.transcribe(job, first, letters, strand)?]))
    }

    fn transcribe<'q>(
        &self,
        job: Job,
        into: &'q mut Transcript,
        letters: &[u8],
        strand: Strand,
    ) -> Result<Query<'q>> {
        into.write(
            job,
            self.matcher.text().symbols(),
            letters.len(),
            self.matcher.min_length(),
            #[inline(always)]
            |start, out| {
                let start = if strand == Strand::Forward { start } else { letters.len() - start - out.len() };
                self.coder.encode(&letters[start..][..out.len()], strand, out);
            },
        )
    }
}
