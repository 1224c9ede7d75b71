//! Sorts a dense stride by induction (Nong, Zhang and Chan, 2009), with its LCP values (Fischer, 2011).
//!
//! Only the LMS suffixes, about a third, are sorted by keys. Two scans then place the others, in O(b) time and in the
//! outputs themselves, however repetitive the text is. Beside those it takes a bit for each suffix, and for each thread
//! a table of 140 KB or batches that are smaller than its scratch.
//!
//! | File | Job |
//! |---|---|
//! | `types`, `kmers` | finds the LMS suffixes, and counts the suffixes by their first `step` symbols |
//! | `scans` | the order in which the two scans go through the ranks |
//! | `predecessors` | reads the text for some ranks, on any thread |
//! | `placer`, `minima` | writes their predecessors and LCP values, on one thread at a time |

mod kmers;
mod minima;
mod placer;
mod predecessors;
mod scans;
mod types;

pub(super) use scans::induce;
pub(super) use types::{Stride, Types};
