//! Exact matches between the whole text and a pattern or query, from an index of every k-th position. This is no part
//! of the paper: `docs/proof-matches.md` explains the method and proves its costs.
//!
//! | File | Job |
//! |---|---|
//! | `sampling` | which positions are paired, and the terms that the rest use; start here |
//! | `seeds`, `table`, `table_build`, `buckets` | hash the seeds, and find or rule out their places |
//! | `flanks`, `candidates`, `extend` | sift the places of a common seed, and grow a pair into a match |
//! | `contexts`, `left`, `wavelet`, `heavy` | the matches of a heavy seed, from a tree and a second order of it |
//! | `index`, `forecast`, `matcher` | a matcher's parts, their size, and its handle |
//! | `scan` | all MEMs, sample by sample |
//! | `costs`, `windows` | the outermost matches, from the rarest windows |
//! | `sightings`, `findings`, `places`, `deliver`, `rounds` | from the threads' notes to the caller's matches |
//! | `mems`, `bloom`, `occurrences` | the searches of a strided tree |
//! | `report` | the caller's request and callback |

mod bloom;
mod buckets;
mod candidates;
mod contexts;
mod costs;
mod deliver;
mod extend;
mod findings;
pub(crate) mod flanks;
mod forecast;
mod heavy;
pub(crate) mod index;
pub(crate) mod left;
mod matcher;
mod mems;
mod occurrences;
mod places;
mod report;
mod rounds;
pub(crate) mod sampling;
mod scan;
mod seeds;
mod sightings;
pub(crate) mod table;
mod table_build;
pub(crate) mod wavelet;
mod windows;

pub use matcher::Matcher;
pub use report::MatchKind;
pub(crate) use report::{Flow, Match, Request, finish, go_on};
pub(crate) use rounds::Workspace;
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
