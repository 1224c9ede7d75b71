//! Exact matches between the whole text and a pattern or query, from an index of every k-th position.
//!
//! `docs/algorithm.md` explains the method and proves its costs.

mod report;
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
