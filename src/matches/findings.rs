//! What the search of one block leaves for one strand, kept in space that does not grow with the number of places.

use super::hits::{HardRun, Hit, Place, keep_outermost};
use super::index::SeedIndex;
use super::places::count;
use super::sampling::Sides;
use crate::base::{Uint, memory};
use crate::error::Result;

/// A block with more outermost hits than this keeps only one for each stretch.
const MOST_HITS: usize = 1 << 11;

#[derive(Default)]
pub(super) struct Findings {
    pub hits: Vec<Hit>,
    /// In the order of the first strand.
    pub hard: Vec<HardRun>,
    /// How many hits were left when they were last tidied.
    tidied: usize,
}

impl Findings {
    pub fn clear(&mut self) {
        self.hits.clear();
        self.hard.clear();
        self.tidied = 0;
    }

    /// Tidies the hits if many have been added, which takes O(log n) time for each of those.
    #[inline(always)]
    pub fn tidy_if_due<P: Uint>(&mut self, index: &SeedIndex<P>, sides: &Sides) {
        if self.hits.len() > 2 * self.tidied + MOST_HITS {
            self.tidy(index, sides);
        }
    }

    /// Leaves the outermost hits in order, in a list that is not much longer than they need.
    pub fn finish<P: Uint>(&mut self, index: &SeedIndex<P>, sides: &Sides) -> Result<()> {
        self.tidy(index, sides);
        if self.hits.capacity() > 2 * self.hits.len() + MOST_HITS / 8 {
            let mut fitted = memory::with_capacity(self.hits.len())?;
            fitted.extend_from_slice(&self.hits);
            self.hits = fitted;
        }
        Ok(())
    }

    fn tidy<P: Uint>(&mut self, index: &SeedIndex<P>, sides: &Sides) {
        keep_outermost(&mut self.hits);
        if self.hits.len() > MOST_HITS {
            self.hits.dedup_by(|hit, kept| {
                let is_same = hit.query == kept.query;
                if is_same {
                    kept.place =
                        Place::Counted(count(index, sides, kept).saturating_add(count(index, sides, hit)));
                }
                is_same
            });
        }
        self.tidied = self.hits.len();
    }
}
