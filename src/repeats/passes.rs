//! The search by samples. One scan counts them by bucket, and keeps them if they fit. Otherwise each further scan
//! gathers as many as the buffer holds.
//!
//! Invariant: every two samples of one bucket lie in the buffer together in some pass.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::groups::Groups;
use super::kept::{self, Block, Kept};
use super::members::Search;
use super::plan::Plan;
use super::recent::Recent;
use super::sampler::{Found, Run, Sampler, Segment};
use crate::base::{Stage, Tally, memory};
use crate::error::Result;
use crate::sys::Scatter;

/// The sampler gives up once its work passes this for each symbol. Ordinary text takes 4, and runs up to about 12.
const WORK_PER_SYMBOL: usize = 32;
/// For progress, resolving a sample counts as much as scanning this many symbols.
const SYMBOLS_PER_SAMPLE: usize = 64;

/// Some buckets end to end, and the samples of that sequence which a pass takes.
struct Pass {
    buckets: Range<usize>,
    slices: [Range<usize>; 2],
}

impl Pass {
    fn len(&self) -> usize {
        self.slices[0].len() + self.slices[1].len()
    }

    /// The place in the buffer for the sample at `index` of the sequence.
    #[inline(always)]
    fn place(&self, index: usize) -> Option<usize> {
        let [first, second] = &self.slices;
        if first.contains(&index) {
            return Some(index - first.start);
        }
        second.contains(&index).then(|| first.len() + index - second.start)
    }
}

pub(super) struct Passes<'a> {
    pub search: Search<'a>,
    pub plan: Plan,
}

impl Passes<'_> {
    /// Marks all repeated windows and returns true, unless the text defeats the sampler.
    pub fn run(&self) -> Result<bool> {
        let Search { job, corpus, .. } = self.search;
        job.begin(Stage::Filter, corpus.len)?;
        let has_runs = AtomicBool::new(false);
        let mut room = memory::large_zeros(self.plan.kept)?;
        let kept = Kept::new(self.plan.buckets, &mut room);
        let Some(tally) = self.count(&kept, &has_runs)? else { return Ok(false) };

        // Each thread needs a buffer for a bucket, beside the room that the blocks have.
        let largest = (0..self.plan.buckets).map(|bucket| tally.size(bucket)).max().unwrap_or(0);
        let fits = self.plan.kept + self.plan.threads * largest <= self.plan.samples;
        if let Some(blocks) = kept.into_blocks().filter(|_| fits) {
            self.resolve_kept(&tally, &blocks)?;
        } else {
            drop(room);
            self.resolve_in_passes(&tally)?;
        }
        if has_runs.load(Relaxed) {
            self.spread_through_runs(&tally)?;
        }
        Ok(true)
    }

    fn resolve_kept(&self, tally: &Tally, blocks: &[Block]) -> Result<()> {
        let job = self.search.job;
        job.begin(Stage::Search, tally.total())?;
        let mut buckets = memory::with_capacity(self.plan.buckets)?;
        buckets.extend(0..self.plan.buckets);
        // The largest come first, so that no thread is left with one at the end, and no buffer grows.
        buckets.sort_unstable_by_key(|&bucket| Reverse(tally.size(bucket)));
        job.for_each_with(buckets.into_iter(), |(groups, buffer): &mut (Groups, Vec<u64>), bucket| {
            let samples = memory::at_least(buffer, tally.size(bucket))?;
            kept::collect(blocks, bucket, samples);
            groups.resolve(&self.search, &self.plan, samples)?;
            job.tick(samples.len())
        })
    }

    fn resolve_in_passes(&self, tally: &Tally) -> Result<()> {
        let Search { job, corpus, .. } = self.search;
        let (mut longest, mut total) = (0, 0);
        self.for_each_pass(tally, |pass| {
            longest = longest.max(pass.len());
            total += corpus.len + SYMBOLS_PER_SAMPLE * pass.len();
            Ok(())
        })?;
        job.begin(Stage::Search, total)?;
        let mut buffer = job.resident_zeros(longest)?;
        self.for_each_pass(tally, |pass| {
            let buffer = &mut buffer[..pass.len()];
            self.gather(tally, &pass, buffer)?;
            self.resolve(tally, &pass, buffer)
        })
    }

    /// Samples the windows that start in `starts`. With `spent`, the work of all threads is added up there, and the
    /// scan ends once that passes the allowance.
    fn scan(
        &self,
        starts: Range<usize>,
        spent: Option<&AtomicUsize>,
        found: &mut dyn FnMut(Found),
    ) -> Result<()> {
        let Search { job, corpus, .. } = self.search;
        let mut sampler = Sampler::new(Recent::new(self.plan.recent)?);
        for first in starts.clone().step_by(self.plan.segment) {
            let starts = first..starts.end.min(first + self.plan.segment);
            let Some(mut allowance) = spent.map_or(Some(usize::MAX), |spent| self.allowance_after(spent))
            else {
                break;
            };
            let mut work = 0;
            for positions in corpus.stretches(starts.clone()) {
                let more = sampler.scan(&self.search, Segment { positions, allowance }, found)?;
                (work, allowance) = (work + more, allowance.saturating_sub(more));
            }
            if let Some(spent) = spent {
                spent.fetch_add(work, Relaxed);
            }
            job.tick(starts.len())?;
        }
        Ok(())
    }

    fn allowance_after(&self, spent: &AtomicUsize) -> Option<usize> {
        (WORK_PER_SYMBOL * self.search.corpus.len).checked_sub(spent.load(Relaxed))
    }

    #[inline(always)]
    fn bucket(&self, hash: u64) -> usize {
        // The position takes the place of these bits in a sample.
        hash as usize & (self.plan.buckets - 1)
    }

    /// Counts the samples, and marks the windows that repeat within their runs. Against another text those are no
    /// copies, and it only notes that there are some.
    fn count(&self, kept: &Kept, has_runs: &AtomicBool) -> Result<Option<Tally>> {
        let Search { job, corpus, packing, .. } = self.search;
        let spent = AtomicUsize::new(0);
        let tally = Tally::count(job, corpus.len, self.plan.shares, self.plan.buckets, |starts, counts| {
            let mut keeper = kept.keeper()?;
            self.scan(starts, Some(&spent), &mut |found| match found {
                Found::Sample { position, hash } => {
                    counts[self.bucket(hash)] += 1;
                    keeper.push(self.bucket(hash), packing.pack(position, hash));
                }
                Found::Run(run) if !corpus.is_target(run.positions.start) => {}
                Found::Run(_) if corpus.has_other() => has_runs.store(true, Relaxed),
                Found::Run(run) => self.mark_run(run),
            })?;
            keeper.finish()
        })?;
        Ok(self.allowance_after(&spent).map(|_| tally))
    }

    fn mark_run(&self, Run { positions, period }: Run) {
        let Search { corpus, marks, .. } = self.search;
        let (first, end) = (positions.start, positions.end + 1 - corpus.window);
        marks.set(first + period..end);
        if corpus.is_repeat(first, corpus.copy_at(first + period)) {
            marks.set(first..end - period);
        }
    }

    /// Gives each window of a run the mark of the one a period before it.
    fn spread_through_runs(&self, tally: &Tally) -> Result<()> {
        let Search { job, corpus, marks, .. } = self.search;
        let spread = |Run { positions, period }: Run| {
            let (first, end) = (positions.start, positions.end + 1 - corpus.window);
            if (first..first + period).all(|start| marks.has(start)) {
                return marks.set(first..end);
            }
            for start in (first..first + period).filter(|&start| marks.has(start)) {
                (start..end).step_by(period).for_each(|start| marks.set(start..start + 1));
            }
        };
        // Going by the tally's shares gives the segments of the other scans, and so the same parts of runs.
        tally.scatter(job, 0..1, |starts, _| {
            self.scan(starts.start..starts.end.min(corpus.targets), None, &mut |found| {
                if let Found::Run(run) = found {
                    spread(run);
                }
            })
        })
    }

    fn for_each_pass(&self, tally: &Tally, mut visit: impl FnMut(Pass) -> Result<()>) -> Result<()> {
        let (mut first, most) = (0, self.plan.samples);
        while first < self.plan.buckets {
            let (mut end, mut count) = (first + 1, tally.size(first));
            while end < self.plan.buckets && count + tally.size(end) <= most {
                (end, count) = (end + 1, count + tally.size(end));
            }
            if count > most {
                // One bucket outgrows the buffer. It is cut into slices, of which every two get a pass.
                let slices = (0..count).step_by(most / 2).map(|start| start..count.min(start + most / 2));
                for (at, one) in slices.clone().enumerate() {
                    for other in slices.clone().skip(at + 1) {
                        visit(Pass { buckets: first..end, slices: [one.clone(), other] })?;
                    }
                }
            } else if count > 0 {
                visit(Pass { buckets: first..end, slices: [0..count, 0..0] })?;
            }
            first = end;
        }
        Ok(())
    }

    fn gather(&self, tally: &Tally, pass: &Pass, buffer: &mut [u64]) -> Result<()> {
        let (packing, buffer) = (self.search.packing, Scatter::new(buffer));
        tally.scatter(self.search.job, pass.buckets.clone(), |starts, indices| {
            self.scan(starts, None, &mut |found| {
                if let Found::Sample { position, hash } = found
                    && let Some(index) = indices.get_mut(self.bucket(hash).wrapping_sub(pass.buckets.start))
                {
                    if let Some(place) = pass.place(*index) {
                        buffer.set(place, packing.pack(position, hash));
                    }
                    *index += 1;
                }
            })
        })
    }

    fn resolve(&self, tally: &Tally, pass: &Pass, mut buffer: &mut [u64]) -> Result<()> {
        let mut buckets = memory::with_capacity(pass.buckets.len())?;
        for bucket in pass.buckets.clone() {
            let size = tally.size(bucket).min(buffer.len());
            buckets.extend(buffer.split_off_mut(..size));
        }
        // The largest come first, so that no thread is left with one at the end.
        buckets.sort_unstable_by_key(|bucket| Reverse(bucket.len()));
        let job = self.search.job;
        job.for_each_with(buckets.into_iter(), |groups: &mut Groups, bucket| {
            groups.resolve(&self.search, &self.plan, bucket)?;
            job.tick(SYMBOLS_PER_SAMPLE * bucket.len())
        })
    }
}
