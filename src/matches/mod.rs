//! Exact matches between the whole text and a pattern or query, from an index of every k-th position. This is no part
//! of the paper: `docs/algorithm.md` explains the method and proves its costs.
//!
//! | File | Job |
//! |---|---|
//! | `sampling` | which positions are paired, and the terms that the rest use; start here |
//! | `seeds`, `table`, `bloom` | hash the seeds, and find or rule out their places |
//! | `contexts`, `left`, `wavelet` | a tree's suffixes in the order of the symbols before them |
//! | `repeats` | the matches of a seed with many places |
//! | `index`, `scan`, `deliver`, `matcher` | a matcher's parts, and a query's way through them |
//! | `mems`, `occurrences` | the searches of a strided tree |
//! | `report` | the caller's callback |

mod contexts;
mod report;
pub(crate) mod wavelet;

pub(crate) mod left;
pub(crate) mod sampling;

mod repeats;
mod seeds;

mod bloom;
pub(crate) mod table;

pub(crate) mod index;
mod mems;
mod occurrences;

mod scan;

mod deliver;

mod matcher;

pub use deliver::MatchKind;
pub use matcher::Matcher;
pub use sampling::Mem;

use crate::error::{Error, Result, ensure};
use crate::sst::Sst;

impl Sst<'_> {
    /// The step, if every match of `length` symbols is sure to hold an indexed position.
    fn step_within(&self, length: usize) -> Result<usize> {
        let step = self.step().ok_or(Error::NotStrided)?;
        ensure(length >= step, Error::TooShort).map(|()| step)
    }
}
