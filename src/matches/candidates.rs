//! The places at which a stretch of the query may occur, read from the buckets of some seeds inside it.
//!
//! Each stage runs over all the buckets before the next begins, and fetches what the next will read. So the cache
//! misses of a stage overlap.

use std::ops::Range;

use super::extend::Pair;
use super::flanks::{FlankTest, LANES};
use super::index::SeedIndex;
use super::report::{Flow, Stop};
use super::sampling::Sides;
use super::table::SMALL;
use crate::base::{Uint, memory, work};
use crate::error::Result;
use crate::simd::prefetch;

/// A seed of the query, with the stretch around it that a place must match.
struct Seed {
    strand: usize,
    at: usize,
    hash: u64,
    stretch: Range<usize>,
    entries: Range<usize>,
    flanks_start: Option<usize>,
    /// Its part of `Candidates::places`.
    places: Range<usize>,
}

/// The outcome of reading the buckets.
pub(super) struct Reading {
    /// The work done, in units of one place compared with the query.
    pub work: usize,
    /// The number of places, or none if there were too many to read.
    pub places: Option<usize>,
}

#[derive(Default)]
pub(super) struct Candidates {
    seeds: Vec<Seed>,
    /// First the indexes of entries, and then their positions in the text.
    places: Vec<usize>,
}

impl Candidates {
    pub fn clear(&mut self) {
        self.seeds.clear();
        self.places.clear();
    }

    /// Adds the seed at position `at` of a strand. It lies inside `stretch`.
    #[inline(always)]
    pub fn add<P: Uint>(
        &mut self,
        index: &SeedIndex<P>,
        strand: usize,
        at: usize,
        hash: u64,
        stretch: Range<usize>,
    ) -> Result<()> {
        let bucket = index.table.bucket_of(hash);
        let entries = index.table.entries_of(bucket);
        let flanks_start =
            if entries.len() > SMALL { index.flanks.start_of(&index.table, bucket) } else { None };
        if let Some(start) = flanks_start {
            prefetch(&index.flanks.values, start);
            prefetch(&index.flanks.values, start.wrapping_add(LANES));
        }
        memory::push(&mut self.seeds, Seed { strand, at, hash, stretch, entries, flanks_start, places: 0..0 })
    }

    /// Reads the buckets, unless that takes or leaves more work than comparing `most` places. `strands` has the sides
    /// of each strand.
    pub fn read<P: Uint>(&mut self, index: &SeedIndex<P>, strands: &[Sides], most: usize) -> Result<Reading> {
        let cost = |seed: &Seed| seed.entries.len() / if seed.flanks_start.is_some() { LANES } else { 1 };
        let scanning = self.seeds.iter().map(cost).fold(0, usize::saturating_add);
        if scanning > most {
            return Ok(Reading { work: 0, places: None });
        }
        match self.filter(index, strands, most) {
            Ok(()) => {}
            Err(Stop::Enough) => return Ok(Reading { work: most, places: None }),
            Err(Stop::Failed(error)) => return Err(error),
        }
        let Sides { text, sampling, .. } = strands[0];
        let symbols = text.symbols();
        let mut kept = 0;
        for seed in &mut self.seeds {
            let start = kept;
            for slot in seed.places.clone() {
                if let Some(sample) = index.table.sample_if_tagged(self.places[slot], seed.hash) {
                    let position = sample.saturating_mul(sampling.step).min(symbols.len());
                    symbols.prefetch_nearby(position);
                    self.places[kept] = position;
                    kept += 1;
                }
            }
            seed.places = start..kept;
        }
        work::count(self.places.len());
        Ok(Reading { work: scanning, places: Some(kept) })
    }

    /// Lists the entries whose flanks fit, and stops once there are more than `most`.
    #[inline(always)]
    fn filter<P: Uint>(&mut self, index: &SeedIndex<P>, strands: &[Sides], most: usize) -> Flow {
        let places = &mut self.places;
        for seed in &mut self.seeds {
            let start = places.len();
            let Sides { query, sampling, isa, .. } = strands[seed.strand];
            let flanks = seed
                .flanks_start
                .and_then(|start| index.flanks.values.get(start..)?.get(..seed.entries.len()));
            if let Some(flanks) = flanks {
                FlankTest::new(query, seed.at..seed.at + sampling.seed, &seed.stretch).each(
                    isa,
                    flanks,
                    |offset| {
                        prefetch(&index.table.entries, seed.entries.start + offset);
                        memory::push(places, seed.entries.start + offset)?;
                        if places.len() > most { Err(Stop::Enough) } else { Ok(()) }
                    },
                )?;
            } else {
                memory::extend(places, seed.entries.clone())?;
            }
            seed.places = start..places.len();
        }
        Ok(())
    }

    /// For each seed: its strand, its position there, and the pairs that it forms with its places, which ascend.
    #[inline(always)]
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize, impl Iterator<Item = Pair>)> {
        self.seeds.iter().map(|seed| {
            let pairs =
                self.places[seed.places.clone()].iter().map(|&position| Pair { position, at: seed.at });
            (seed.strand, seed.at, pairs)
        })
    }
}
