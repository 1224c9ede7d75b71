//! Takes a query's samples through the index in order, and collects the matches whose first pairs they hold.
//!
//! This is the way to all MEMs, and to the outermost matches of a hard run. A heavy sample gives O(cycle) sightings,
//! however many matches it has. A scan pauses when it holds enough, which bounds its memory.

use std::ops::Range;

use super::candidates::Candidates;
use super::extend::{Extender, Pair};
use super::heavy::{Bundle, Chains, HeavySeeds, rank_in_list};
use super::index::SeedIndex;
use super::sampling::{LIGHT, Sides};
use super::seeds::Hasher;
use super::sightings::{HardRun, Place, Sighting};
use super::table::{BATCH, Found};
use crate::base::{Meter, Uint, memory};
use crate::error::Result;

/// A scan pauses after the sample that takes it to this many sightings.
pub(super) const ENOUGH_HITS: usize = 1 << 12;
/// A ring takes about as long as a comparison of this many symbols.
const RING_COST: usize = 1 << 10;
/// The most matches of one heavy sample that become sightings of their own, when all are wanted.
const LISTED: usize = 8 * LIGHT;

/// One thread's buffers, and what it remembers of the samples before. Those should ascend, or long matches are compared
/// again.
#[derive(Default)]
pub(super) struct Scanner {
    hasher: Hasher,
    /// What the look-ups of one batch found, each with its index in the batch.
    found: Vec<(usize, Found)>,
    candidates: Candidates,
    extender: Extender,
    chains: Chains,
    /// The sightings of hard runs, before those of their neighbours are dropped.
    unfiltered: Vec<Sighting>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    All,
    /// A match may be left out if it lies inside a longer one, or ends no later than `covered_to`. Each bundle has two
    /// matches or more, of exactly its length.
    Outermost {
        covered_to: usize,
    },
}

/// A scan within one piece of the query.
struct Scan<'s, 'j, P> {
    meter: &'s mut Meter<'j>,
    index: &'s SeedIndex<'s, P>,
    sides: Sides<'s>,
    wanted: Wanted,
    sightings: &'s mut Vec<Sighting>,
}

impl Scanner {
    /// Forgets the last query or strand.
    pub fn reset(&mut self) {
        self.extender = Extender::default();
        self.chains.clear();
    }

    /// Adds the sightings of all MEMs from `samples`, which it uses up from the start, unless there are enough
    /// sightings.
    pub fn all<P: Uint>(
        &mut self,
        meter: &mut Meter,
        index: &SeedIndex<P>,
        sides: &Sides,
        samples: &mut Range<usize>,
        sightings: &mut Vec<Sighting>,
    ) -> Result<()> {
        self.scan(Scan { meter, index, sides: *sides, wanted: Wanted::All, sightings }, samples)
    }

    /// Gives `keep` sightings that include those of all outermost matches in `runs`, which ascend. It takes each sample
    /// once, even where runs lie close together. The sightings do not depend on earlier calls.
    pub fn hard_runs<P: Uint>(
        &mut self,
        meter: &mut Meter,
        index: &SeedIndex<P>,
        sides: &Sides,
        runs: &[HardRun],
        mut keep: impl FnMut(&[Sighting]) -> Result<()>,
    ) -> Result<()> {
        let sampling = sides.sampling;
        let is_in_run = |sighting: &Sighting| {
            let run = runs.get(runs.partition_point(|run| run.starts.end <= sighting.query));
            run.is_some_and(|run| {
                run.starts.start <= sighting.query
                    && (run.covered_to + 1..=run.last_end).contains(&sighting.end())
            })
        };
        let mut found = std::mem::take(&mut self.unfiltered);
        let mut samples = 0..0;
        self.chains.uncover();
        for HardRun { starts, covered_to, .. } in runs {
            let wanted = Wanted::Outermost { covered_to: *covered_to };
            samples.start = samples.end.max(starts.start.div_ceil(sampling.skip));
            samples.end = (starts.end - 1 + sampling.cycle()).div_ceil(sampling.skip);
            while !samples.is_empty() {
                found.clear();
                self.scan(Scan { meter, index, sides: *sides, wanted, sightings: &mut found }, &mut samples)?;
                found.retain(is_in_run);
                keep(&found)?;
            }
        }
        self.unfiltered = found;
        Ok(())
    }

    fn scan<P: Uint>(&mut self, mut scan: Scan<P>, samples: &mut Range<usize>) -> Result<()> {
        let whole = scan.sides;
        let sampling = whole.sampling;
        for piece in whole.pieces_in(samples.start * sampling.skip..samples.end * sampling.skip) {
            let end = samples.end.min(sampling.count(piece.end, sampling.skip));
            samples.start = samples.start.max(piece.start.div_ceil(sampling.skip));
            scan.sides = whole.within(piece);
            while samples.start < end {
                if scan.sightings.len() >= ENOUGH_HITS {
                    return Ok(());
                }
                samples.start += self.batch(&mut scan, samples.start, BATCH.min(end - samples.start))?;
            }
        }
        samples.start = samples.end;
        Ok(())
    }

    /// Takes up to `len` samples from `first` on, and returns how many.
    fn batch<P: Uint>(&mut self, scan: &mut Scan<P>, first: usize, len: usize) -> Result<usize> {
        let (index, sides) = (scan.index, scan.sides);
        let sampling = sides.sampling;
        let text = sides.text.symbols();
        let position_of = |sample: usize| sample.saturating_mul(sampling.step).min(text.len());
        let mut hashes = [0; BATCH];
        let seeds = sides.query.from(first * sampling.skip);
        self.hasher.hash(index.shape(sampling), seeds, sampling.skip, len, |seed, hash| {
            index.table.prefetch(hash);
            hashes[seed % BATCH] = hash;
        })?;
        self.found.clear();
        index.table.look_up(&hashes[..len], |seed, found| {
            if let Found::Sample(sample) = found {
                text.prefetch(position_of(sample).saturating_sub(sampling.cycle()));
                text.prefetch(position_of(sample) + sampling.seed);
            }
            memory::push(&mut self.found, (seed, found))
        })?;
        scan.meter.spend(len * sampling.seed)?;
        let mut last_seed = 0;
        for next in 0..self.found.len() {
            let (seed, found) = self.found[next];
            if seed > std::mem::replace(&mut last_seed, seed) && scan.sightings.len() >= ENOUGH_HITS {
                return Ok(seed);
            }
            let at = (first + seed) * sampling.skip;
            match found {
                Found::Sample(sample) => {
                    scan.pair(&mut self.extender, Pair { position: position_of(sample), at })?
                }
                Found::Large(size) if size <= index.light => self.large(scan, at, hashes[seed])?,
                Found::Large(_) => scan.heavy(&mut self.chains, at)?,
            }
        }
        Ok(len)
    }

    /// Takes a sample whose bucket is large, but light.
    fn large<P: Uint>(&mut self, scan: &mut Scan<P>, at: usize, hash: u64) -> Result<()> {
        let sides = scan.sides;
        self.candidates.clear();
        self.candidates.add(scan.index, 0, at, hash, at..at + sides.sampling.reach())?;
        self.candidates.read(scan.index, &[sides], usize::MAX)?;
        self.candidates
            .pairs()
            .flat_map(|(_, _, pairs)| pairs)
            .try_for_each(|pair| scan.pair(&mut self.extender, pair))
    }
}

impl<P: Uint> Scan<'_, '_, P> {
    #[inline(always)]
    fn pair(&mut self, extender: &mut Extender, pair: Pair) -> Result<()> {
        if self.continues_last_sighting(pair) {
            return Ok(());
        }
        let mem = extender.first_pair(&self.sides, pair);
        self.meter.spend(mem.map_or(self.sides.sampling.min_length, |mem| mem.length))?;
        mem.map_or(Ok(()), |mem| memory::push(self.sightings, mem.into()))
    }

    /// Whether a pair lies inside the match that was found last. Most pairs of similar strings do.
    #[inline(always)]
    fn continues_last_sighting(&self, pair: Pair) -> bool {
        self.sightings.last().is_some_and(|last| {
            let offset = pair.at.wrapping_sub(last.query);
            offset < last.length && last.place == Place::One(pair.position.wrapping_sub(offset))
        })
    }

    fn heavy(&mut self, chains: &mut Chains, at: usize) -> Result<()> {
        let heavy = self.index.heavy_seeds(self.sides);
        let HeavySeeds { sides, tree, .. } = heavy;
        // A run of symbols that the text cannot hold hashes like a run of one that it can.
        if sides.query.get(at).is_none_or(|symbol| symbol.unbounded_shr(self.index.code_bits as u32) > 0) {
            return Ok(());
        }
        let rank_of = |position: usize| rank_in_list(tree, position);
        let longest = chains.longest(&sides, tree, rank_of, at, 0..tree.len())?;
        let new_symbols = (at + longest.length).saturating_sub(chains.covered_to());
        self.meter.spend(sides.sampling.cycle() * RING_COST + new_symbols.min(longest.length))?;
        let mut reach = sides.sampling.reach();
        if let Wanted::Outermost { covered_to } = self.wanted {
            reach = reach.max((covered_to.max(chains.covered_to()) + 1).saturating_sub(at));
        }
        if let Some(ranks) = heavy.few_ranks(longest, reach) {
            let mut mems = ranks.filter_map(|rank| longest.check(&sides, tree, rank));
            return mems.try_for_each(|mem| memory::push(self.sightings, mem.into()));
        }
        if self.wanted != Wanted::All {
            return heavy
                .outermost_bundles(longest, reach)
                .try_for_each(|bundle| self.add(&heavy, &bundle, 1));
        }
        let most = (self.sightings.len() + LISTED).min(ENOUGH_HITS);
        heavy
            .bundles(longest)
            .try_for_each(|bundle| self.add(&heavy, &bundle, most.saturating_sub(self.sightings.len())))
    }

    /// Adds the matches of a bundle as sightings if there are at most `most`, and otherwise the bundle.
    fn add(&mut self, heavy: &HeavySeeds<P>, bundle: &Bundle, most: usize) -> Result<()> {
        let before = self.sightings.len();
        memory::reserve(self.sightings, most + 1)?;
        let listed = heavy.each(bundle, |mem| {
            self.sightings.push(mem.into());
            if self.sightings.len() - before > most { Err(()) } else { Ok(()) }
        });
        if listed.is_err() {
            let Bundle { longest, ring, .. } = bundle;
            let place = Place::Bundle {
                left: ring.length as u16,
                rank: longest.rank,
                entry: ring.nearest.entry,
                entry_length: ring.nearest.length as u16,
            };
            self.sightings.truncate(before);
            self.sightings.push(Sighting {
                query: longest.at - ring.length,
                place,
                length: ring.length + longest.length,
            });
        }
        Ok(())
    }
}
