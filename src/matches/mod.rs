//! Searches of the whole text through a tree over every k-th position.

mod mems;
mod occurrences;
mod sieve;

pub use mems::Mem;

use crate::error::{Error, Result, ensure};
use crate::sst::Sst;

impl Sst<'_> {
    /// The step, if every match of `length` symbols is sure to hold an indexed position.
    fn step_within(&self, length: usize) -> Result<usize> {
        let step = self.step().ok_or(Error::NotStrided)?;
        ensure(length >= step, Error::TooShort).map(|()| step)
    }
}
