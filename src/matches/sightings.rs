//! What a search notes before it lists anything. A *sighting* is one match, or many that start at one query position,
//! in constant space. So memory follows the query's length, however many places its matches have.

use std::cmp::Reverse;
use std::ops::Range;

use super::sampling::{MOST_SPACING, Mem};
use crate::base::memory;
use crate::error::Result;

/// The fields are in the order of delivery. Positions count along the sighting's own strand of the query.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Sighting {
    pub query: usize,
    pub place: Place,
    /// For a bundle, a length that none of its matches exceeds.
    pub length: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Place {
    One(usize),
    /// So many places of an outermost stretch, which must be found again to be listed.
    Counted(usize),
    /// A bundle, whose sample lies `left` symbols into its matches. The suffix of `rank` agrees with the query from
    /// there to the end of the sighting. The other two fields are the sample's nearest entry in the left order.
    Bundle {
        left: u16,
        rank: usize,
        entry: usize,
        entry_length: u16,
    },
}

const _: () = assert!(MOST_SPACING * MOST_SPACING <= u16::MAX as usize, "a cycle must fit in a `Place`");

impl From<Mem> for Sighting {
    fn from(mem: Mem) -> Self {
        Self { query: mem.query, place: Place::One(mem.text), length: mem.length }
    }
}

impl Sighting {
    pub fn end(&self) -> usize {
        self.query + self.length
    }

    pub fn single(&self) -> Option<Mem> {
        match self.place {
            Place::One(text) => Some(Mem { text, query: self.query, length: self.length }),
            _ => None,
        }
    }
}

/// Where the matches of a hard run lie, along one strand.
pub(super) struct HardRun {
    pub starts: Range<usize>,
    /// The matches end after this position.
    pub covered_to: usize,
    /// They end no later than this one.
    pub last_end: usize,
}

/// Tells the outermost stretches from those that lie inside a longer one. They must come by start, longest first.
#[derive(Default)]
pub(super) struct Staircase {
    last: Range<usize>,
}

impl Staircase {
    #[inline(always)]
    pub fn admits(&mut self, stretch: Range<usize>) -> bool {
        let is_outermost = stretch.end > self.last.end || stretch == self.last;
        if is_outermost {
            self.last = stretch;
        }
        is_outermost
    }
}

/// Sorts `sightings`, and drops those that lie inside a longer one.
pub(super) fn keep_outermost(sightings: &mut Vec<Sighting>) {
    sightings.sort_unstable_by_key(|sighting| (sighting.query, Reverse(sighting.length), sighting.place));
    let mut staircase = Staircase::default();
    sightings.retain(|sighting| staircase.admits(sighting.query..sighting.end()));
}

/// A match of a window.
#[derive(Clone)]
pub(super) struct Extent {
    /// Its range along the first strand of the search.
    pub stretch: Range<usize>,
    pub strand: usize,
    pub text: usize,
}

/// Collects the matches of one window, but for those inside the longest, which are most.
#[derive(Default)]
pub(super) struct Extents {
    found: Vec<Extent>,
    longest: Range<usize>,
}

impl Extents {
    pub fn clear(&mut self) {
        self.found.clear();
        self.longest = 0..0;
    }

    #[inline(always)]
    fn is_inside(extent: &Extent, other: &Range<usize>) -> bool {
        let own = &extent.stretch;
        (other.start <= own.start) & (own.end <= other.end) & (own.len() < other.len())
    }

    /// Notes that the query matches on `stretch`, so that what lies inside it is not needed.
    #[inline(always)]
    pub fn cover(&mut self, stretch: Range<usize>) {
        if stretch.len() > self.longest.len() {
            self.longest = stretch;
        }
    }

    #[inline(always)]
    pub fn push(&mut self, extent: Extent) -> Result<()> {
        if Self::is_inside(&extent, &self.longest) {
            return Ok(());
        }
        self.cover(extent.stretch.clone());
        memory::push(&mut self.found, extent)
    }

    /// Each match's strand and sighting, in a query of `len` symbols.
    pub fn sightings(&self, len: usize) -> impl Iterator<Item = (usize, Sighting)> {
        let outer = self.found.iter().filter(|extent| !Self::is_inside(extent, &self.longest));
        outer.map(move |Extent { stretch, strand, text }| {
            let query = along(*strand, len, stretch.clone()).start;
            (*strand, Mem { text: *text, query, length: stretch.len() }.into())
        })
    }
}

/// Carries a range of a query of `len` symbols from the first strand of a search to this `strand`, or back. The second
/// strand is the reverse complement of the first.
#[inline(always)]
pub(super) fn along(strand: usize, len: usize, range: Range<usize>) -> Range<usize> {
    if strand == 0 { range } else { len - range.end..len - range.start }
}
