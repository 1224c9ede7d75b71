//! Turns sightings into the matches of one kind, in the order of query positions and then of text positions.
//!
//! An outermost sighting is super-maximal unless a longer one on the other strand covers it. A match that is unique in
//! the text is a super-maximal one with one place. It is unique in the query too unless another such match covers it in
//! the text.

use std::cmp::Reverse;
use std::ops::Range;

use super::index::SeedIndex;
use super::places::{LengthCounts, Places, count};
use super::report::{Flow, Match, MatchKind, Report, Request, tell};
use super::sampling::{Mem, Sides};
use super::scan::Scanner;
use super::sightings::{HardRun, Place, Sighting, along, keep_outermost};
use crate::base::{Job, Meter, Uint, memory};
use crate::error::Result;
use crate::sort::cancellable;

/// A match that is unique in the text. In this order, it comes after all that cover it there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    text: usize,
    length: Reverse<usize>,
    /// Its query position, as if the second strand followed the first.
    strand_position: usize,
}

/// A match that is unique in the query too. These sort in the order of delivery.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Mum {
    strand_position: usize,
    text: usize,
    length: usize,
}

/// The buffers of the thread that reports.
#[derive(Default)]
pub(super) struct DeliveryBuffers {
    places: Places,
    rescan: Rescan,
    lengths: LengthCounts,
    /// Sightings that start too late to be reported yet.
    waiting: Vec<Sighting>,
    /// How many of them were left by the last delivery.
    carried: usize,
    /// The matches that are unique in the text, until the query's end shows which are unique in it too.
    candidates: Vec<Candidate>,
    mums: Vec<Mum>,
}

impl DeliveryBuffers {
    /// Frees what grows with the text.
    pub fn release(&mut self) {
        self.places.release();
    }
}

/// Finds the places of the stretches that were only counted, in the order of one strand.
#[derive(Default)]
struct Rescan {
    strand: usize,
    scanner: Scanner,
    /// The outermost sightings that start in `starts`.
    sightings: Vec<Sighting>,
    starts: Range<usize>,
}

impl Rescan {
    fn reset(&mut self, strand: usize) {
        self.scanner.reset();
        (self.strand, self.starts) = (strand, 0..0);
    }

    /// The longest sightings from `start`. One scan covers the starts of a whole cycle, so it takes no sample more than
    /// twice.
    fn sightings_at<P: Uint>(
        &mut self,
        job: Job,
        index: &SeedIndex<P>,
        sides: &Sides,
        start: usize,
    ) -> Result<&[Sighting]> {
        let Self { scanner, sightings, starts, .. } = self;
        if !starts.contains(&start) {
            let run = HardRun {
                starts: start..start + sides.sampling.cycle(),
                covered_to: 0,
                last_end: sides.query.len(),
            };
            sightings.clear();
            scanner.hard_runs(&mut Meter::new(job), index, sides, std::slice::from_ref(&run), |found| {
                memory::extend(sightings, found.iter().copied())
            })?;
            keep_outermost(sightings);
            *starts = run.starts;
            job.tick(0)?;
        }
        Ok(&sightings[sightings.partition_point(|sighting| sighting.query < start)
            ..sightings.partition_point(|sighting| sighting.query <= start)])
    }
}

/// The caller's callback, and a count of steps by which the job is polled for cancellation.
struct Reporter<'s> {
    job: Job<'s>,
    report: Report<'s, Match>,
    steps: usize,
}

impl Reporter<'_> {
    #[inline(always)]
    fn step(&mut self) -> Flow {
        self.steps += 1;
        Ok(self.job.poll(self.steps)?)
    }

    #[inline(always)]
    fn tell(&mut self, mem: Mem, strand: usize, count: usize) -> Flow {
        self.step()?;
        tell(self.report, Match { mem, strand, count })
    }
}

pub(super) struct Delivery<'s, P> {
    index: &'s SeedIndex<'s, P>,
    strands: &'s [Sides<'s>],
    request: Request,
    reporter: Reporter<'s>,
    buffers: &'s mut DeliveryBuffers,
}

impl<'s, P: Uint> Delivery<'s, P> {
    pub fn new(
        job: Job<'s>,
        index: &'s SeedIndex<P>,
        strands: &'s [Sides<'s>],
        request: Request,
        buffers: &'s mut DeliveryBuffers,
        report: Report<'s, Match>,
    ) -> Self {
        buffers.rescan.reset(0);
        buffers.waiting.clear();
        buffers.carried = 0;
        buffers.candidates.clear();
        Self { index, strands, request, reporter: Reporter { job, report, steps: 0 }, buffers }
    }

    /// Takes the sorted `sightings` of the MEMs of the next samples, on the one strand. No later sighting starts before
    /// `settled`.
    pub fn maximal(&mut self, sightings: &mut Vec<Sighting>, settled: usize) -> Flow {
        let DeliveryBuffers { waiting, carried, .. } = self.buffers;
        // A delivery sorts the waiting sightings again. Putting it off until their number has doubled bounds that cost.
        if waiting.len() + sightings.len() < 2 * *carried && settled != usize::MAX {
            return Ok(memory::extend(waiting, sightings.drain(..))?);
        }
        let overlap = waiting
            .iter()
            .max()
            .map_or(0, |last| waiting.len() + sightings.partition_point(|sighting| sighting < last));
        memory::extend(waiting, sightings.drain(..))?;
        waiting[..overlap].sort_unstable();
        let ready = waiting.partition_point(|sighting| sighting.query < settled);
        *carried = waiting.len() - ready;
        let mut all = std::mem::take(waiting);
        all[..ready]
            .chunk_by(|a, b| a.query == b.query)
            .try_for_each(|sightings| self.mems_of_position(sightings))?;
        all.drain(..ready);
        self.buffers.waiting = all;
        Ok(())
    }

    #[inline(always)]
    fn mems_of_position(&mut self, sightings: &[Sighting]) -> Flow {
        let Request { min_length, max_places, counts, .. } = self.request;
        if (!counts || sightings.len() == 1) && sightings.iter().all(|sighting| sighting.single().is_some()) {
            let mut mems =
                sightings.iter().filter_map(Sighting::single).filter(|mem| mem.length >= min_length);
            return mems.try_for_each(|mem| self.reporter.tell(mem, 0, 1));
        }
        let Self { index, strands, reporter, buffers: DeliveryBuffers { places, lengths, .. }, .. } = self;
        places.gather(reporter.job, index, &strands[0], sightings, min_length, usize::MAX)?;
        if !counts {
            return places.each(index, &strands[0], |mem| reporter.tell(mem, 0, 1));
        }
        lengths.clear();
        places.each(index, &strands[0], |mem| reporter.step().and(Ok(lengths.add(mem.length)?)))?;
        lengths.merge();
        places.each(index, &strands[0], |mem| match lengths.row(mem.length) {
            Some(row) if row.reported < max_places => {
                row.reported += 1;
                reporter.tell(mem, 0, row.count)
            }
            _ => reporter.step(),
        })
    }

    /// Takes the next outermost `sightings` of a `strand`, in order. `opposite` has all of the other strand, if it
    /// counts.
    pub fn outermost(&mut self, strand: usize, sightings: &[Sighting], opposite: &[Sighting]) -> Flow {
        if strand != self.buffers.rescan.strand {
            self.buffers.rescan.reset(strand);
        }
        let len = self.strands[0].query.len();
        for sightings in sightings.chunk_by(|a, b| a.query == b.query) {
            self.reporter.step()?;
            let stretch = along(1, len, sightings[0].query..sightings[0].end());
            // Of the opposite sightings that start no later, the last reaches furthest.
            let before = &opposite[..opposite.partition_point(|sighting| sighting.query <= stretch.start)];
            let twins = match before.last() {
                Some(last) if (last.query..last.end()) == stretch => {
                    &before[before.partition_point(|sighting| sighting.query < stretch.start)..]
                }
                Some(last) if last.end() >= stretch.end => continue,
                _ => &[],
            };
            if sightings[0].length >= self.request.min_length {
                self.super_maximal(strand, sightings, twins)?;
            }
        }
        Ok(())
    }

    /// Takes the `sightings` of one super-maximal stretch, and its `twins` on the other strand.
    #[inline(always)]
    fn super_maximal(&mut self, strand: usize, sightings: &[Sighting], twins: &[Sighting]) -> Flow {
        let Self { index, strands, request, reporter, buffers } = self;
        if let ([only], []) = (sightings, twins)
            && let Some(mem) = only.single()
        {
            if request.kind != MatchKind::Unique {
                return reporter.tell(mem, strand, 1);
            }
            let strand_position = mem.query + strand * strands[0].query.len();
            let candidate = Candidate { text: mem.text, length: Reverse(mem.length), strand_position };
            return Ok(memory::push(&mut buffers.candidates, candidate)?);
        }
        if request.kind != MatchKind::SuperMaximal {
            return Ok(());
        }
        let count_on = |strand: usize, sightings: &[Sighting]| {
            sightings
                .iter()
                .map(|sighting| count(index, &strands[strand], sighting))
                .fold(0, usize::saturating_add)
        };
        let (own, opposite) = (count_on(strand, sightings), count_on(1 - strand, twins));
        // The first strand's places come first.
        let mut room = request.max_places.saturating_sub(if strand == 1 { opposite } else { 0 });
        if room == 0 {
            return Ok(());
        }
        let is_counted = sightings.iter().any(|sighting| matches!(sighting.place, Place::Counted(_)));
        let sightings = if is_counted {
            buffers.rescan.sightings_at(reporter.job, index, &strands[strand], sightings[0].query)?
        } else {
            sightings
        };
        // Only a damaged index finds nothing the second time.
        let Some(first) = sightings.first() else { return Ok(()) };
        buffers.places.gather(reporter.job, index, &strands[strand], sightings, first.length, room)?;
        buffers.places.each(index, &strands[strand], |mem| match room.checked_sub(1) {
            Some(rest) => {
                room = rest;
                reporter.tell(mem, strand, own.saturating_add(opposite))
            }
            None => reporter.step(),
        })
    }

    /// Reports what had to wait for the end of the query.
    pub fn finish(mut self) -> Flow {
        let DeliveryBuffers { candidates, mums, .. } = self.buffers;
        cancellable::sort(self.reporter.job, candidates)?;
        let mut covered = 0;
        mums.clear();
        for twins in candidates.chunk_by(|a, b| (a.text, a.length) == (b.text, b.length)) {
            let Candidate { text, length: Reverse(length), strand_position } = twins[0];
            if text + length > covered && twins.len() == 1 {
                memory::push(mums, Mum { strand_position, text, length })?;
            }
            covered = covered.max(text + length);
        }
        cancellable::sort(self.reporter.job, mums)?;
        let len = self.strands[0].query.len();
        mums.iter().try_for_each(|&Mum { strand_position, text, length }| {
            self.reporter.tell(Mem { text, query: strand_position % len, length }, strand_position / len, 1)
        })
    }
}
