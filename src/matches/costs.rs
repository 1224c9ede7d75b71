//! What it would cost to find the places of each window: the sizes of its seeds' buckets, on each strand.
//!
//! Seeds are looked up only when their windows are asked about. A search moves from left to right and leaps over long
//! matches, so most seeds inside those are never looked up.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::candidates::Candidates;
use super::index::SeedIndex;
use super::sampling::{MOST_SPACING, Sampling, Sides};
use super::seeds::Hasher;
use super::sightings::along;
use super::table::{BATCH, Found};
use crate::base::{Uint, memory, work};
use crate::error::Result;
use crate::text::Symbols;

/// The greatest cost of a seed, so that those of a window's seeds on both strands add up in 32 bits.
const MOST_COST: usize = u32::MAX as usize / (2 * MOST_SPACING);
/// A window of this cost is taken without looking for a cheaper one.
const CHEAPEST: u32 = 2;
/// A window of this cost is taken before more seeds are looked up, which would cost about as much.
const CHEAP: u32 = 32;
/// The most windows among which the cheapest is sought.
const CHOICES: usize = 256;
/// The windows that are looked up after a leap, beyond those that one changed symbol spoils.
const FIRST_BATCH: usize = 4;
/// Each further batch is twice as long, up to this.
const LONGEST_BATCH: usize = 4 * BATCH;

/// The part of a block that lies in one piece of the query.
pub(super) struct Part<'s, P> {
    pub index: &'s SeedIndex<'s, P>,
    /// The sides of each strand, within the piece.
    pub strands: &'s [Sides<'s>],
    pub sampling: Sampling,
    /// The length of the whole query.
    pub len: usize,
    pub windows: Range<usize>,
}

impl<P> Part<'_, P> {
    /// Where a sample lies along its `strand`. Samples are numbered so that window `w` has those from `w` to
    /// `w + step - 1` on both strands. So on the second strand, their positions descend.
    #[inline(always)]
    fn position(&self, strand: usize, sample: usize) -> usize {
        let Sampling { step, skip, .. } = self.sampling;
        if strand == 0 {
            sample * skip
        } else {
            self.len + (step - 1) * skip - self.sampling.window() - sample * skip
        }
    }
}

/// The seeds of one strand, by sample.
#[derive(Default)]
struct Seeds {
    hashes: Vec<u64>,
    may_occur: Vec<bool>,
}

/// A place that a small bucket gave.
struct Place {
    strand: usize,
    sample: usize,
    position: usize,
}

/// The cheapest window so far.
#[derive(Clone, Copy)]
struct Choice {
    cost: u32,
    window: usize,
}

/// Its arrays count from the part's first window.
#[derive(Default)]
pub(super) struct Costs {
    hasher: Hasher,
    seeds: [Seeds; 2],
    places: Vec<Place>,
    /// After `step - 1` unused slots, the cost of each window. It is 0 only if the window does not occur.
    sums: Vec<u32>,
    /// The windows whose costs are known, since the last leap.
    known: Range<usize>,
}

impl Costs {
    pub fn start<P>(&mut self, part: &Part<P>) -> Result<()> {
        let samples = part.windows.len() + part.sampling.step - 1;
        for seeds in &mut self.seeds[..part.strands.len()] {
            memory::at_least(&mut seeds.hashes, samples)?;
            memory::at_least(&mut seeds.may_occur, samples)?;
        }
        memory::at_least(&mut self.sums, samples + part.sampling.step - 1)?;
        self.known = 0..0;
        Ok(())
    }

    /// Makes the cost of `window` known, and that of some after it. It lies at or past the end of those that are.
    fn look_up<P: Uint>(&mut self, part: &Part<P>, window: usize) -> Result<()> {
        let Sampling { step, skip, .. } = part.sampling;
        let base = part.windows.start;
        let mut first = self.known.end + step - 1;
        if self.known.is_empty() || window > first {
            (self.known, first) = (window..window, window);
            self.sums[window - base..][..step - 1].fill(0);
        }
        let batch = self.known.len().min(LONGEST_BATCH).max(part.sampling.window() / skip + FIRST_BATCH);
        self.known.end = part.windows.end.min(window + batch);
        let samples = first..self.known.end + step - 1;
        self.sums[samples.start - base + step - 1..][..samples.len()].fill(0);
        for strand in 0..part.strands.len() {
            self.hash(part, strand, samples.clone())?;
        }
        self.places.clear();
        for strand in 0..part.strands.len() {
            self.read_buckets(part, strand, samples.clone())?;
        }
        self.charge_places(part);
        Ok(())
    }

    #[inline(always)]
    fn hash<P: Uint>(&mut self, part: &Part<P>, strand: usize, samples: Range<usize>) -> Result<()> {
        let Part { index, sampling, .. } = *part;
        let hashes = &mut self.seeds[strand].hashes[samples.start - part.windows.start..][..samples.len()];
        let start = part.position(strand, if strand == 0 { samples.start } else { samples.end - 1 });
        let symbols = part.strands[strand].query.from(start);
        self.hasher.hash(index.shape(sampling), symbols, sampling.skip, hashes.len(), |seed, hash| {
            index.table.prefetch(hash);
            hashes[seed] = hash;
        })?;
        if strand == 1 {
            hashes.reverse();
        }
        Ok(())
    }

    /// Charges the windows for large buckets, and notes the places of small ones.
    #[inline(always)]
    fn read_buckets<P: Uint>(&mut self, part: &Part<P>, strand: usize, samples: Range<usize>) -> Result<()> {
        let step = part.sampling.step;
        let text = part.strands[0].text.symbols();
        let base = part.windows.start;
        let Seeds { hashes, may_occur } = &mut self.seeds[strand];
        may_occur[samples.start - base..samples.end - base].fill(false);
        for first in samples.clone().step_by(BATCH) {
            part.index.table.look_up(
                &hashes[first - base..samples.end.min(first + BATCH) - base],
                |seed, found| {
                    let sample = first + seed;
                    match found {
                        Found::Large(size) => {
                            may_occur[sample - base] = true;
                            self.sums[sample - base..][..step]
                                .iter_mut()
                                .for_each(|sum| *sum += size.min(MOST_COST) as u32);
                            Ok(())
                        }
                        Found::Sample(number) => {
                            let position = number.saturating_mul(step).min(text.len());
                            text.prefetch_nearby(position);
                            memory::push(&mut self.places, Place { strand, sample, position })
                        }
                    }
                },
            )?;
        }
        Ok(())
    }

    /// Charges each place to those windows of its sample that one word of the text on each side does not rule out.
    #[inline(always)]
    fn charge_places<P>(&mut self, part: &Part<P>) {
        let Sampling { step, skip, .. } = part.sampling;
        let text = part.strands[0].text.symbols();
        for &Place { strand, sample, position } in &self.places {
            let nearby =
                text.agreement_nearby(position, part.strands[strand].query, part.position(strand, sample));
            let unbounded = |arm: usize| if arm < Symbols::NEARBY { arm } else { part.sampling.window() };
            let [left, right] = nearby.map_or([part.sampling.window(); 2], |arms| arms.map(unbounded));
            if left + right < part.sampling.window() {
                continue;
            }
            let slot = sample - part.windows.start;
            self.seeds[strand].may_occur[slot] = true;
            for (window, sum) in self.sums[slot..][..step].iter_mut().enumerate() {
                let before = skip * if strand == 0 { step - 1 - window } else { window };
                *sum += u32::from((before <= left) & (part.sampling.window() - before <= right));
            }
        }
    }

    /// The costs of the first of `windows` and of some after it. It lies at or past the first window of known cost.
    #[inline(always)]
    fn known_costs<P: Uint>(&mut self, part: &Part<P>, windows: Range<usize>) -> Result<&[u32]> {
        if windows.start >= self.known.end {
            self.look_up(part, windows.start)?;
        }
        let slot = |window: usize| window - part.windows.start + part.sampling.step - 1;
        Ok(&self.sums[slot(windows.start)..slot(windows.end.min(self.known.end))])
    }

    /// How many of `windows`, from the first on, do not occur.
    #[inline(always)]
    pub fn absent<P: Uint>(&mut self, part: &Part<P>, windows: Range<usize>) -> Result<usize> {
        let mut next = windows.start;
        while next < windows.end {
            let costs = self.known_costs(part, next..windows.end)?;
            match costs.iter().position(|&cost| cost > 0) {
                Some(absent) => return Ok(next + absent - windows.start),
                None => next += costs.len(),
            }
        }
        Ok(windows.len())
    }

    /// A cheap one among `windows`, of which at least one has a known cost.
    #[inline(always)]
    pub fn cheapest<P: Uint>(&mut self, part: &Part<P>, windows: Range<usize>) -> Result<usize> {
        let mut next = windows.start.max(self.known.start);
        let end = windows.end.min(next + CHOICES);
        let mut best = Choice { cost: u32::MAX, window: next };
        while next < end && best.cost > CHEAP {
            for &cost in self.known_costs(part, next..end)? {
                work::count(1);
                best = select_unpredictable(cost < best.cost, Choice { cost, window: next }, best);
                next += 1;
                if cost <= CHEAPEST {
                    break;
                }
            }
        }
        Ok(best.window)
    }

    /// A window of the part at which a block can end cheaply: both it and the one before are rare, if any are.
    pub fn cheapest_border<P: Uint>(&mut self, part: &Part<P>) -> Result<usize> {
        self.start(part)?;
        let mut before = self.known_costs(part, part.windows.clone())?[0];
        let mut best = Choice { cost: u32::MAX, window: part.windows.start + 1 };
        for window in best.window..part.windows.end {
            let cost = self.known_costs(part, window..window + 1)?[0];
            if cost.max(before) < best.cost {
                best = Choice { cost: cost.max(before), window };
            }
            before = cost;
            if best.cost <= CHEAP {
                break;
            }
        }
        Ok(best.window)
    }

    /// Gives `candidates` the seeds of `window` that may occur.
    #[inline(always)]
    pub fn add_seeds<P: Uint>(
        &self,
        part: &Part<P>,
        window: usize,
        candidates: &mut Candidates,
    ) -> Result<()> {
        let base = part.windows.start;
        if self.sums[window - base + part.sampling.step - 1] == 0 {
            return Ok(());
        }
        for (strand, seeds) in self.seeds[..part.strands.len()].iter().enumerate() {
            let stretch = along(strand, part.len, part.sampling.span(&(window..window + 1)));
            for sample in
                (window..window + part.sampling.step).filter(|sample| seeds.may_occur[sample - base])
            {
                let at = part.position(strand, sample);
                candidates.add(part.index, strand, at, seeds.hashes[sample - base], stretch.clone())?;
            }
        }
        Ok(())
    }
}
