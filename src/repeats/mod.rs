//! The repeated ranges of a text, from a sample of its suffixes.
//!
//! A *window* is `min_length` symbols in one record. The search marks the start of each window that has a copy, and
//! then joins the marked windows to ranges.
//!
//! | File | Job |
//! |---|---|
//! | `shape`, `plan` | the lengths that follow from the window's, and how a budget is spent |
//! | `corpus`, `marks` | the texts with the rule that says what counts as a copy, and the bitmap of results |
//! | `members` | a sample as one word, and the comparison of two samples' contexts |
//! | `hashes`, `sampler` | picks positions by content, so that equal windows hold a sample at the same offset |
//! | `recent` | drops the samples inside a copy of what was just scanned |
//! | `kept`, `passes` | gathers the samples into buckets, as many at a time as fit |
//! | `groups`, `order`, `sweep` | finds the equal windows among samples with one hash, without listing pairs |
//! | `sorted`, `pieces` | the same result from the suffix sorter, for short windows and where the sampler gives up |
//!
//! Invariant: a window is marked only after its symbols were compared with those of a copy. So no result depends on a
//! hash, and a search that changes its method keeps its marks. `docs/proof-repeats.md` has the proofs.

mod kept;
mod plan;
mod shape;

mod corpus;
mod marks;
mod members;

pub(crate) mod hashes;
mod recent;
mod sampler;

mod groups;
mod order;
mod sweep;

mod passes;

mod pieces;
mod sorted;

mod search;

pub use corpus::RepeatMode;
pub use plan::RepeatMemory;
