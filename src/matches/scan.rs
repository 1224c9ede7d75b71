//! Takes a range of a query's samples through the index, and collects what they find as *hits*.
//!
//! A hit is one match, or a bundle that is too large to list yet. So a sample gives O(stride) hits, however many
//! matches it has. A scanner pauses when it holds enough, which bounds its memory.

use std::ops::Range;

use super::index::SeedIndex;
use super::repeats::{Bundle, Chains, Repeats, rank_in_list};
use super::sampling::{LIGHT, MOST_SPACING, Mem, Sides};
use super::seeds::{Hasher, SeedShape};
use super::table::BATCH;
use crate::base::{Job, Meter, Uint, memory};
use crate::error::Result;

/// A scanner pauses after the batch that takes it to this many hits.
pub(super) const ENOUGH_HITS: usize = 1 << 12;
/// A ring takes about as long as a comparison of this many symbols.
const RING_COST: usize = 1 << 10;
/// The samples between two counts of progress. Costly ones look at the job sooner.
const TICK_EVERY: usize = 16 * BATCH;
/// The most matches of one heavy sample that become hits of their own, when all are wanted.
const LISTED: usize = 8 * LIGHT;

/// The fields are in the order of delivery.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Hit {
    pub query: usize,
    pub place: Place,
    /// For a bundle, a length that none of its matches exceeds.
    pub length: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Place {
    One(usize),
    /// A bundle, whose sample lies `left` symbols into its matches. The suffix of `rank` agrees with the query from
    /// there to the end of the hit. The other two fields are the sample's nearest entry in the left order.
    Many {
        left: u16,
        rank: usize,
        entry: usize,
        entry_length: u16,
    },
}

const _: () = assert!(MOST_SPACING * MOST_SPACING <= u16::MAX as usize, "a stride must fit in a `Place`");

impl From<Mem> for Hit {
    fn from(mem: Mem) -> Self {
        Self { query: mem.query, place: Place::One(mem.text), length: mem.length }
    }
}

pub(super) struct Scanner<'s, P> {
    index: &'s SeedIndex<'s, P>,
    repeats: Repeats<'s, P>,
    /// Whether a match that lies inside a longer one may be left out. Each bundle then has two matches or more, of
    /// exactly its length.
    outermost: bool,
    /// The numbers of the samples that are left. Later ranges must lie past earlier ones.
    pub samples: Range<usize>,
    pub hits: Vec<Hit>,
    hasher: Hasher,
    /// The pairs of one batch, as a position in the query and one in the text. `None` stands for a heavy bucket.
    pairs: Vec<(usize, Option<usize>)>,
    chains: Chains,
}

impl<'s, P: Uint> Scanner<'s, P> {
    pub fn new(index: &'s SeedIndex<P>, sides: Sides<'s>, outermost: bool) -> Self {
        Self {
            index,
            repeats: index.repeats(sides),
            outermost,
            samples: 0..0,
            hits: Vec::new(),
            hasher: Hasher::default(),
            pairs: Vec::new(),
            chains: Chains::default(),
        }
    }

    /// Goes on until the samples run out or there are enough hits, and sorts the hits. A sample is a unit of progress.
    pub fn run(&mut self, job: Job) -> Result<()> {
        let mut reported = self.samples.start;
        let mut meter = Meter::new(job);
        while !self.samples.is_empty() && self.hits.len() < ENOUGH_HITS {
            let len = BATCH.min(self.samples.len());
            self.batch(&mut meter, self.samples.start, len)?;
            self.samples.start += len;
            if self.samples.start - reported >= TICK_EVERY {
                job.tick(self.samples.start - reported)?;
                reported = self.samples.start;
            }
        }
        self.hits.sort_unstable();
        job.tick(self.samples.start - reported)
    }

    fn batch(&mut self, meter: &mut Meter, first: usize, len: usize) -> Result<()> {
        let sides = self.repeats.sides;
        let sampling = sides.sampling;
        let text = sides.text.symbols();
        let shape = SeedShape { length: sampling.seed, bits: self.index.code_bits };
        let table = &self.index.table;
        let mut hashes = [0; BATCH];
        self.hasher.hash(
            shape,
            sides.query.from(first * sampling.skip),
            sampling.skip,
            len,
            |index, hash| {
                table.prefetch(hash);
                hashes[index % BATCH] = hash;
            },
        )?;
        self.pairs.clear();
        table.look_up(&hashes[..len], |index, sample| {
            let position = sample.map(|sample| sample.saturating_mul(sampling.step).min(text.len()));
            if let Some(position) = position {
                text.prefetch(position.saturating_sub(sampling.stride()));
                text.prefetch(position + sampling.seed);
            }
            memory::push(&mut self.pairs, ((first + index) * sampling.skip, position))
        })?;
        for index in 0..self.pairs.len() {
            match self.pairs[index] {
                (at, None) => self.heavy(meter, at)?,
                (at, Some(position)) if self.continues_last_hit(position, at) => {}
                (at, Some(position)) => {
                    let mem = sides.extend(position, at);
                    meter.spend(mem.map_or(sampling.min_length, |mem| mem.length))?;
                    if let Some(mem) = mem {
                        memory::push(&mut self.hits, mem.into())?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Whether a pair lies inside the match that was found last. Most pairs of similar strings do.
    #[inline(always)]
    fn continues_last_hit(&self, position: usize, at: usize) -> bool {
        self.hits.last().is_some_and(|last| {
            let offset = at.wrapping_sub(last.query);
            offset < last.length && last.place == Place::One(position.wrapping_sub(offset))
        })
    }

    fn heavy(&mut self, meter: &mut Meter, at: usize) -> Result<()> {
        let repeats = self.repeats;
        let Repeats { sides, tree, .. } = repeats;
        // A run of symbols that the text cannot hold hashes like a run of one that it can.
        if sides.query.get(at).is_none_or(|symbol| symbol.unbounded_shr(self.index.code_bits as u32) > 0) {
            return Ok(());
        }
        let rank_of = |position: usize| rank_in_list(tree, position);
        let (longest, is_covered) = self.chains.longest(&sides, tree, rank_of, at, 0..tree.len())?;
        meter.spend(sides.sampling.stride() * RING_COST + if is_covered { 0 } else { longest.length })?;
        if self.outermost && is_covered {
            return Ok(());
        }
        if let Some(ranks) = repeats.few_ranks(longest) {
            let mut mems = ranks.filter_map(|rank| longest.check(&sides, tree, rank));
            return mems.try_for_each(|mem| memory::push(&mut self.hits, mem.into()));
        }
        if self.outermost {
            return repeats.outermost_bundles(longest).try_for_each(|bundle| self.add(&bundle, 1));
        }
        let most = (self.hits.len() + LISTED).min(ENOUGH_HITS);
        repeats
            .bundles(longest)
            .try_for_each(|bundle| self.add(&bundle, most.saturating_sub(self.hits.len())))
    }

    /// Adds the matches of a bundle as hits if there are at most `most`, and otherwise the bundle.
    fn add(&mut self, bundle: &Bundle, most: usize) -> Result<()> {
        let before = self.hits.len();
        memory::reserve(&mut self.hits, most + 1)?;
        let listed = self.repeats.each(bundle, |mem| {
            self.hits.push(mem.into());
            if self.hits.len() - before > most { Err(()) } else { Ok(()) }
        });
        if listed.is_err() {
            let Bundle { longest, ring, .. } = bundle;
            let place = Place::Many {
                left: ring.length as u16,
                rank: longest.rank,
                entry: ring.nearest.entry,
                entry_length: ring.nearest.length as u16,
            };
            self.hits.truncate(before);
            self.hits.push(Hit {
                query: longest.at - ring.length,
                place,
                length: ring.length + longest.length,
            });
        }
        Ok(())
    }
}
