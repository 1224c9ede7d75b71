//! Counts the matches behind the sightings of one query position, or lists them in the order of the text.
//!
//! Counting takes O(log n) time for each sighting. Listing takes O(log n) time for each match, and O(n) bits at most.

use super::heavy::{Bundle, HeavySeeds, Longest, rank_in_list};
use super::index::SeedIndex;
use super::left::Nearest;
use super::report::{Flow, Stop};
use super::sampling::{MOST_SPACING, Mem, Sides};
use super::sightings::{Place, Sighting};
use crate::base::{Job, Uint, memory};
use crate::error::Result;
use crate::sort::cancellable;

/// The matches of one query position are sorted in a list, until that is as large as a bit for each text position.
const TEXT_PER_LISTED: usize = 8 * size_of::<Listed>();
/// A list can always have this many.
const LEAST_LISTED: usize = 1 << 9;
/// A list of up to this many stays for the next query.
const KEPT_LISTED: usize = 1 << 14;

/// So many rows of counts can always wait to be merged.
const FEW_ROWS: usize = 32;

/// If `sighting` stands for a bundle, that bundle with the matches of at least `least` symbols.
fn bundle_of<P: Uint>(heavy: &HeavySeeds<P>, sighting: &Sighting, least: usize) -> Option<Bundle> {
    let Place::Bundle { left, rank, entry, entry_length } = sighting.place else { return None };
    let left = usize::from(left);
    let longest = Longest { at: sighting.query + left, rank, length: sighting.length - left };
    heavy.bundle(longest, Nearest { entry, length: entry_length.into() }, left, least)
}

/// The number of places of a sighting whose matches all have its length.
#[inline(always)]
pub(super) fn count<P: Uint>(index: &SeedIndex<P>, sides: &Sides, sighting: &Sighting) -> usize {
    match sighting.place {
        Place::One(_) => 1,
        Place::Counted(count) => count,
        Place::Bundle { .. } => {
            let heavy = index.heavy_seeds(*sides);
            bundle_of(&heavy, sighting, sighting.length).map_or(0, |bundle| heavy.count(&bundle))
        }
    }
}

/// A match whose query position is known. These sort in the order of the text.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Listed {
    text: usize,
    length: usize,
}

impl From<Mem> for Listed {
    fn from(mem: Mem) -> Self {
        Self { text: mem.text, length: mem.length }
    }
}

/// The matches of one query position.
#[derive(Default)]
pub(super) struct Places {
    query: usize,
    /// The matches in order. While `marks` is in use, those of the bundles are not among them.
    listed: Vec<Listed>,
    bundles: Vec<Bundle>,
    /// A bit for each text position at which a match starts, if the bundles have too many to list. Else it is empty.
    marks: Vec<u64>,
}

impl Places {
    /// Frees the bitmap, and a list that has grown long.
    pub fn release(&mut self) {
        self.marks = Vec::new();
        if self.listed.capacity() > KEPT_LISTED {
            self.listed = Vec::new();
        }
    }

    /// Gathers the matches of `sightings` that have at least `least` symbols. It may stop once it has `enough`. Which
    /// matches it then has depends on the sightings alone, and so not on the threads.
    pub fn gather<P: Uint>(
        &mut self,
        job: Job,
        index: &SeedIndex<P>,
        sides: &Sides,
        sightings: &[Sighting],
        least: usize,
        enough: usize,
    ) -> Result<()> {
        let heavy = index.heavy_seeds(*sides);
        self.query = sightings[0].query;
        self.listed.clear();
        self.bundles.clear();
        self.marks = Vec::new();
        for sighting in sightings.iter().filter(|sighting| sighting.length >= least) {
            memory::extend(&mut self.listed, sighting.single().map(Listed::from).into_iter())?;
            memory::extend(&mut self.bundles, bundle_of(&heavy, sighting, least).into_iter())?;
        }
        let unbundled = self.listed.len();
        let room = LEAST_LISTED.max(sides.text.len() / TEXT_PER_LISTED);
        let mut list = |mem: Mem| {
            if self.listed.len() >= room.min(enough) {
                return Err(Stop::Enough);
            }
            job.poll(self.listed.len())?;
            Ok(memory::push(&mut self.listed, mem.into())?)
        };
        match self.bundles.iter().try_for_each(|bundle| heavy.each(bundle, &mut list)) {
            Err(Stop::Failed(error)) => return Err(error),
            Err(Stop::Enough) if self.listed.len() < enough => {
                // The list gives way to the bitmap.
                let mut kept = memory::with_capacity(unbundled)?;
                kept.extend_from_slice(&self.listed[..unbundled]);
                self.listed = kept;
                self.mark(job, &heavy)?;
            }
            _ => {}
        }
        cancellable::sort(job, &mut self.listed)
    }

    fn mark<P: Uint>(&mut self, job: Job, heavy: &HeavySeeds<P>) -> Result<()> {
        self.marks = memory::zeroed(heavy.sides.text.len() / 64 + 1)?;
        let mut mark = |text: usize| self.marks[text / 64] |= 1 << (text % 64);
        self.listed.iter().for_each(|listed| mark(listed.text));
        let mut steps = 0;
        self.bundles.iter().try_for_each(|bundle| {
            heavy.each(bundle, |mem| {
                mark(mem.text);
                steps += 1;
                job.poll(steps)
            })
        })
    }

    /// Calls `visit` with each match that was gathered, in the order of the text.
    pub fn each<P: Uint>(
        &self,
        index: &SeedIndex<P>,
        sides: &Sides,
        mut visit: impl FnMut(Mem) -> Flow,
    ) -> Flow {
        let query = self.query;
        let mut listed =
            self.listed.iter().map(|&Listed { text, length }| Mem { text, query, length }).peekable();
        if self.marks.is_empty() {
            return listed.try_for_each(visit);
        }
        // A match's first pair holds a multiple of the step, so its start modulo the step tells its bundle.
        let step = sides.sampling.step;
        let mut by_remainder = [None; MOST_SPACING];
        for bundle in &self.bundles {
            by_remainder[(step - bundle.ring.length % step) % step] = Some(bundle);
        }
        let bundled = |text: usize| {
            let Bundle { longest, ring, .. } = by_remainder[text % step]?;
            let position = text + ring.length;
            let right = longest.length_of(&index.tree, rank_in_list(&index.tree, position));
            sides.mem(position, longest.at, ring.length, right)
        };
        for (word, mut bits) in self.marks.iter().copied().enumerate() {
            while bits != 0 {
                let text = 64 * word + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                listed
                    .next_if(|mem| mem.text == text)
                    .or_else(|| bundled(text))
                    .map_or(Ok(()), &mut visit)?;
            }
        }
        Ok(())
    }
}

/// How many matches of one query position have each length.
#[derive(Default)]
pub(super) struct LengthCounts {
    rows: Vec<Row>,
    /// The rows at the start that are in order, with one for each length.
    merged: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Row {
    length: usize,
    pub count: usize,
    pub reported: usize,
}

impl LengthCounts {
    pub fn clear(&mut self) {
        self.rows.clear();
        self.merged = 0;
    }

    pub fn add(&mut self, length: usize) -> Result<()> {
        if let Some(row) = self.row(length) {
            row.count += 1;
            return Ok(());
        }
        memory::push(&mut self.rows, Row { length, count: 1, reported: 0 })?;
        if self.rows.len() > 2 * self.merged + FEW_ROWS {
            self.merge();
        }
        Ok(())
    }

    /// Ends the counting.
    pub fn merge(&mut self) {
        self.rows.sort_unstable_by_key(|row| row.length);
        self.rows.dedup_by(|row, kept| {
            let is_same = row.length == kept.length;
            kept.count += if is_same { row.count } else { 0 };
            is_same
        });
        self.merged = self.rows.len();
    }

    pub fn row(&mut self, length: usize) -> Option<&mut Row> {
        let index = self.rows[..self.merged].binary_search_by_key(&length, |row| row.length).ok()?;
        Some(&mut self.rows[index])
    }
}
