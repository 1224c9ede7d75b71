//! The rounds in which threads search one query.
//!
//! In a round, the threads take *shares* of the query in order: ranges of samples for MEMs, and blocks of windows for
//! the other kinds. The calling thread then delivers their sightings in order, so the callback never runs elsewhere and
//! the threads change no result.

use std::ops::Range;

use super::deliver::{Delivery, DeliveryBuffers};
use super::findings::Findings;
use super::index::SeedIndex;
use super::report::{Flow, Match, MatchKind, Report, Request};
use super::sampling::Sides;
use super::scan::{ENOUGH_HITS, Scanner};
use super::sightings::{Sighting, Staircase};
use super::table::BATCH;
use super::windows::{BLOCK, Resolver};
use crate::base::{Job, Meter, Uint, memory};
use crate::error::Result;

/// The most samples in a share. A query of no more is not worth a second thread.
const LONGEST_SHARE: usize = 64 * BATCH;
/// Threads wait for the last share of a round, so each takes several.
const SHARES_PER_THREAD: usize = 16;
/// Blocks are shorter, and each thread takes up to this many, as long as they give few sightings.
const MOST_BLOCKS_PER_THREAD: usize = 256;
/// The sightings that a share should hold: few enough that it seldom pauses.
const USUAL_HITS: usize = ENOUGH_HITS / 4;

/// What one thread keeps from share to share.
#[derive(Default)]
struct Worker {
    scanner: Scanner,
    resolver: Resolver,
}

#[derive(Default)]
struct Share {
    /// The samples that are left, or the one block.
    range: Range<usize>,
    findings: [Findings; 2],
}

/// The buffers of a search, which serve one query after another.
#[derive(Default)]
pub(crate) struct Workspace {
    crew: Crew,
    delivery: DeliveryBuffers,
}

#[derive(Default)]
struct Crew {
    workers: Vec<Worker>,
    shares: Vec<Share>,
    /// Finishes the shares that paused.
    finisher: Scanner,
}

/// One search. `strands` has the sides of one strand, or of both if they count together.
#[derive(Clone, Copy)]
pub(super) struct Search<'s, P> {
    pub job: Job<'s>,
    pub index: &'s SeedIndex<'s, P>,
    pub strands: &'s [Sides<'s>],
}

impl<P: Uint> Search<'_, P> {
    pub fn run(mut self, request: Request, workspace: &mut Workspace, report: Report<Match>) -> Flow {
        let Workspace { crew, delivery: buffers } = workspace;
        let Sides { query, sampling, .. } = self.strands[0];
        let samples = sampling.count(query.len(), sampling.skip);
        if samples <= LONGEST_SHARE {
            self.job = self.job.alone();
        }
        for worker in memory::at_least(&mut crew.workers, self.job.threads)? {
            worker.scanner.reset();
            worker.resolver.reset();
        }
        let mut delivery = Delivery::new(self.job, self.index, self.strands, request, buffers, report);
        let blocks = sampling.windows_in(&(0..query.len())).end.div_ceil(BLOCK);
        let flow = match (request.kind, self.strands.len()) {
            (MatchKind::Maximal, _) => self.maximal(samples, crew, &mut delivery),
            (_, 1) => self.one_strand(blocks, crew, &mut delivery),
            _ => self.both_strands(blocks, crew, &mut delivery),
        };
        crew.shares.truncate(1);
        let flow = flow.and_then(|()| delivery.finish());
        buffers.release();
        flow
    }

    /// Has the threads call `work` on each share. Each thread's shares come in their order.
    fn spread<'c>(
        self,
        workers: &mut [Worker],
        shares: impl Iterator<Item = &'c mut Share> + Send,
        work: impl Fn(&mut Meter, &mut Worker, &mut Share) -> Result<()> + Sync,
    ) -> Result<()> {
        let workers = &mut workers[..self.job.threads];
        self.job.for_each_by(workers, shares, |worker, share| work(&mut Meter::new(self.job), worker, share))
    }

    /// The number of shares in the first round, which is the least.
    fn first_round(self) -> usize {
        if self.job.threads == 1 { 1 } else { 2 * self.job.threads }
    }

    /// The number of shares after a round of `count` that `found` this many sightings. Each share holds its sightings
    /// until the round ends, so there are fewer where sightings are dense.
    fn next_round(self, count: usize, found: usize, most_per_thread: usize) -> usize {
        let threads = self.job.threads;
        if threads == 1 {
            return 1;
        }
        let wanted = count * threads * SHARES_PER_THREAD * USUAL_HITS / (found + 1);
        wanted.clamp(self.first_round(), (2 * count).min(most_per_thread * threads))
    }

    fn maximal(self, samples: usize, crew: &mut Crew, delivery: &mut Delivery<P>) -> Flow {
        let sides = &self.strands[0];
        let sampling = sides.sampling;
        let scan = |meter: &mut Meter, scanner: &mut Scanner, share: &mut Share| {
            let (start, sightings) = (share.range.start, &mut share.findings[0].sightings);
            scanner.all(meter, self.index, sides, &mut share.range, sightings)?;
            sightings.sort_unstable();
            self.job.tick((share.range.start - start) * sampling.skip)
        };
        let is_alone = self.job.threads == 1;
        crew.finisher.reset();
        let mut count = self.first_round();
        let mut share_len = if is_alone { LONGEST_SHARE } else { LONGEST_SHARE / 8 };
        let mut next = 0;
        while next < samples {
            let shares = memory::at_least(&mut crew.shares, count)?;
            for share in &mut *shares {
                share.range = next..samples.min(next + share_len);
                share.findings[0].sightings.clear();
                next = share.range.end;
            }
            if !is_alone {
                let work = |meter: &mut Meter, worker: &mut Worker, share: &mut Share| {
                    scan(meter, &mut worker.scanner, share)
                };
                self.spread(&mut crew.workers, shares.iter_mut(), work)?;
                // A share that pauses is finished by one thread, so shares shrink where sightings are dense.
                let found = shares.iter().map(|share| share.findings[0].sightings.len()).sum::<usize>();
                let wanted = share_len * USUAL_HITS / (found / count + 1);
                share_len = wanted.clamp(1, LONGEST_SHARE.min(2 * share_len));
                count = self.next_round(count, found, SHARES_PER_THREAD);
            }
            for share in &mut *shares {
                loop {
                    let scanned = share.range.start;
                    let settled = (scanned * sampling.skip + 1).saturating_sub(sampling.cycle());
                    delivery.maximal(
                        &mut share.findings[0].sightings,
                        if scanned == samples { usize::MAX } else { settled },
                    )?;
                    if share.range.is_empty() {
                        break;
                    }
                    scan(&mut Meter::new(self.job), &mut crew.finisher, share)?;
                }
            }
        }
        Ok(())
    }

    /// Searches the blocks from `first` on, one for each share, but for the hard runs of the second strand.
    fn search_blocks(self, workers: &mut [Worker], shares: &mut [Share], first: usize) -> Result<()> {
        shares.iter_mut().zip(first..).for_each(|(share, block)| share.range = block..block + 1);
        let Sides { query, sampling, .. } = self.strands[0];
        self.spread(workers, shares.iter_mut(), |meter, worker, Share { range, findings }| {
            findings.iter_mut().for_each(Findings::clear);
            worker.resolver.search(meter, self.index, self.strands, range.start, findings)?;
            self.finish_block(meter, worker, &mut findings[0], 0)?;
            let [start, end] =
                [range.start, range.end].map(|block| query.len().min(block * BLOCK * sampling.skip));
            self.job.tick((end - start) * self.strands.len())
        })
    }

    /// Scans the hard runs of one strand of a block, and leaves its outermost sightings in order.
    fn finish_block(
        self,
        meter: &mut Meter,
        worker: &mut Worker,
        findings: &mut Findings,
        strand: usize,
    ) -> Result<()> {
        let sides = &self.strands[strand];
        if !findings.hard.is_empty() {
            let runs = std::mem::take(&mut findings.hard);
            worker.scanner.hard_runs(meter, self.index, sides, &runs, |sightings| {
                findings.tidy_if_due(self.index, sides);
                memory::extend(&mut findings.sightings, sightings.iter().copied())
            })?;
            findings.hard = runs;
            self.job.tick(0)?;
        }
        findings.finish(self.index, sides)
    }

    fn one_strand(self, blocks: usize, crew: &mut Crew, delivery: &mut Delivery<P>) -> Flow {
        let mut staircase = Staircase::default();
        let mut count = self.first_round();
        let mut next = 0;
        while next < blocks {
            let shares = memory::at_least(&mut crew.shares, count.min(blocks - next))?;
            self.search_blocks(&mut crew.workers, shares, next)?;
            next += shares.len();
            let mut found = 0;
            for sightings in shares.iter_mut().map(|share| &mut share.findings[0].sightings) {
                found += sightings.len();
                sightings.retain(|sighting| staircase.admits(sighting.query..sighting.end()));
                delivery.outermost(0, sightings, &[])?;
            }
            count = self.next_round(count, found, MOST_BLOCKS_PER_THREAD);
            crew.shares.truncate(count);
        }
        Ok(())
    }

    /// No match can be reported before both strands are known, so this holds the sightings of the whole query.
    fn both_strands(self, blocks: usize, crew: &mut Crew, delivery: &mut Delivery<P>) -> Flow {
        let shares = memory::at_least(&mut crew.shares, blocks)?;
        self.search_blocks(&mut crew.workers, shares, 0)?;
        // The second strand runs through the blocks backward.
        crew.workers[..self.job.threads].iter_mut().for_each(|worker| worker.scanner.reset());
        self.spread(&mut crew.workers, shares.iter_mut().rev(), |meter, worker, share| {
            share.findings[1].hard.reverse();
            self.finish_block(meter, worker, &mut share.findings[1], 1)
        })?;
        if let [only] = shares {
            let [forward, reverse] = only.findings.each_ref().map(|findings| &findings.sightings);
            delivery.outermost(0, forward, reverse)?;
            return delivery.outermost(1, reverse, forward);
        }
        let forward = self.join(shares.iter_mut().map(|share| &mut share.findings[0].sightings))?;
        let reverse = self.join(shares.iter_mut().rev().map(|share| &mut share.findings[1].sightings))?;
        delivery.outermost(0, &forward, &reverse)?;
        delivery.outermost(1, &reverse, &forward)
    }

    /// Moves the sightings of one strand's blocks into one list, without those that an earlier block's cover.
    fn join<'h>(self, blocks: impl Iterator<Item = &'h mut Vec<Sighting>>) -> Result<Vec<Sighting>> {
        let mut staircase = Staircase::default();
        let mut all = Vec::new();
        for mut sightings in blocks.map(std::mem::take) {
            sightings.retain(|sighting| staircase.admits(sighting.query..sighting.end()));
            memory::extend(&mut all, sightings.into_iter())?;
            self.job.tick(0)?;
        }
        Ok(all)
    }
}
