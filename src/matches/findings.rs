//! What the search of one block leaves for one strand, kept in space that does not grow with the number of places.

use super::index::SeedIndex;
use super::places::count;
use super::sampling::Sides;
use super::sightings::{HardRun, Place, Sighting, keep_outermost};
use crate::base::{Uint, memory};
use crate::error::Result;

/// A block with more outermost sightings than this keeps only one for each stretch.
const MOST_HITS: usize = 1 << 11;

#[derive(Default)]
pub(super) struct Findings {
    pub sightings: Vec<Sighting>,
    /// In the order of the first strand.
    pub hard: Vec<HardRun>,
    /// How many sightings were left when they were last tidied.
    tidied: usize,
}

impl Findings {
    pub fn clear(&mut self) {
        self.sightings.clear();
        self.hard.clear();
        self.tidied = 0;
    }

    /// Tidies the sightings if many have been added, which takes O(log n) time for each of those.
    #[inline(always)]
    pub fn tidy_if_due<P: Uint>(&mut self, index: &SeedIndex<P>, sides: &Sides) {
        if self.sightings.len() > 2 * self.tidied + MOST_HITS {
            self.tidy(index, sides);
        }
    }

    /// Leaves the outermost sightings in order, in a list that is not much longer than they need.
    pub fn finish<P: Uint>(&mut self, index: &SeedIndex<P>, sides: &Sides) -> Result<()> {
        self.tidy(index, sides);
        if self.sightings.capacity() > 2 * self.sightings.len() + MOST_HITS / 8 {
            let mut fitted = memory::with_capacity(self.sightings.len())?;
            fitted.extend_from_slice(&self.sightings);
            self.sightings = fitted;
        }
        Ok(())
    }

    fn tidy<P: Uint>(&mut self, index: &SeedIndex<P>, sides: &Sides) {
        keep_outermost(&mut self.sightings);
        if self.sightings.len() > MOST_HITS {
            self.sightings.dedup_by(|sighting, kept| {
                let is_same = sighting.query == kept.query;
                if is_same {
                    kept.place = Place::Counted(
                        count(index, sides, kept).saturating_add(count(index, sides, sighting)),
                    );
                }
                is_same
            });
        }
        self.tidied = self.sightings.len();
    }
}
