//! Counts the matches behind the hits of one query position, or lists them in the order of the text.
//!
//! Counting takes O(log n) time for each hit. Listing takes O(log n) time for each match, and O(n) bits at most.

use super::candidates::Unread;
use super::hits::{Hit, Place};
use super::index::SeedIndex;
use super::left::Nearest;
use super::repeats::{Bundle, Longest, Repeats, rank_in_list};
use super::report::Flow;
use super::sampling::{MOST_SPACING, Mem, Sides};
use crate::base::{Job, Uint, memory};
use crate::error::Result;
use crate::sort::cancellable;

/// The matches of one query position are sorted in a list, until that is as large as a bit for each text position.
const TEXT_PER_LISTED: usize = 8 * size_of::<[usize; 2]>();
/// A list can always have this many.
const LEAST_LISTED: usize = 1 << 9;
/// A list of up to this many stays for the next query.
const KEPT_LISTED: usize = 1 << 14;

/// The bundle of a hit that is one, with the matches of at least `least` symbols.
fn bundle_of<P: Uint>(repeats: &Repeats<P>, hit: &Hit, least: usize) -> Option<Bundle> {
    let Place::Bundle { left, rank, entry, entry_length } = hit.place else { return None };
    let left = usize::from(left);
    let longest = Longest { at: hit.query + left, rank, length: hit.length - left };
    repeats.bundle(longest, Nearest { entry, length: entry_length.into() }, left, least)
}

/// The number of places of a hit whose matches all have its length.
#[inline(always)]
pub(super) fn count<P: Uint>(index: &SeedIndex<P>, sides: &Sides, hit: &Hit) -> usize {
    match hit.place {
        Place::One(_) => 1,
        Place::Counted(count) => count,
        Place::Bundle { .. } => {
            let repeats = index.repeats(*sides);
            bundle_of(&repeats, hit, hit.length).map_or(0, |bundle| repeats.count(&bundle))
        }
    }
}

/// The matches of one query position.
#[derive(Default)]
pub(super) struct Places {
    query: usize,
    /// The text position and the length of each match, in order, but for those in `marks`.
    listed: Vec<(usize, usize)>,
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

    /// Gathers the matches of `hits` that have at least `least` symbols. It may stop once it has `enough`, and which
    /// those are then depends on the hits alone.
    pub fn gather<P: Uint>(
        &mut self,
        job: Job,
        index: &SeedIndex<P>,
        sides: &Sides,
        hits: &[Hit],
        least: usize,
        enough: usize,
    ) -> Result<()> {
        let repeats = index.repeats(*sides);
        self.query = hits[0].query;
        self.listed.clear();
        self.bundles.clear();
        self.marks = Vec::new();
        for hit in hits.iter().filter(|hit| hit.length >= least) {
            memory::extend(&mut self.listed, hit.single().map(|mem| (mem.text, mem.length)).into_iter())?;
            memory::extend(&mut self.bundles, bundle_of(&repeats, hit, least).into_iter())?;
        }
        let unbundled = self.listed.len();
        let room = LEAST_LISTED.max(sides.text.len() / TEXT_PER_LISTED);
        let mut list = |mem: Mem| {
            if self.listed.len() >= room.min(enough) {
                return Err(Unread::TooMany);
            }
            job.poll(self.listed.len())?;
            Ok(memory::push(&mut self.listed, (mem.text, mem.length))?)
        };
        match self.bundles.iter().try_for_each(|bundle| repeats.each(bundle, &mut list)) {
            Err(Unread::Failed(error)) => return Err(error),
            Err(Unread::TooMany) if self.listed.len() < enough => {
                // The list gives way to the bitmap.
                let mut kept = memory::with_capacity(unbundled)?;
                kept.extend_from_slice(&self.listed[..unbundled]);
                self.listed = kept;
                self.mark(job, &repeats)?;
            }
            _ => {}
        }
        cancellable::sort(job, &mut self.listed)
    }

    fn mark<P: Uint>(&mut self, job: Job, repeats: &Repeats<P>) -> Result<()> {
        self.marks = memory::zeroed(repeats.sides.text.len() / 64 + 1)?;
        let mut mark = |text: usize| self.marks[text / 64] |= 1 << (text % 64);
        self.listed.iter().for_each(|&(text, _)| mark(text));
        let mut steps = 0;
        self.bundles.iter().try_for_each(|bundle| {
            repeats.each(bundle, |mem| {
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
        let mut listed = self.listed.iter().map(|&(text, length)| Mem { text, query, length }).peekable();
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
        if self.rows.len() > 2 * self.merged + LEAST_LISTED / 16 {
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
