//! Sorts a dense stride by induction (Nong, Zhang and Chan, 2009), with its LCP values (Fischer, 2011).
//!
//! Only the LMS suffixes, about a third, are sorted by keys or by names. Two scans then place the others, in O(b) time
//! and in the outputs themselves, however repetitive the text is. Beside those it takes a bit for each suffix, and for
//! each thread a table of 140 KB or batches that are smaller than its scratch.
//!
//! | File | Job |
//! |---|---|
//! | `types`, `marks`, `kmers` | finds the LMS suffixes, and counts the suffixes by their first `step` symbols |
//! | `lms`, `names`, `walk` | without LCP values, sorts the LMS suffixes of a repetitive text by their names |
//! | `scans` | the order in which the two scans go through the ranks |
//! | `predecessors` | reads the text for some ranks |
//! | `placer`, `minima` | writes their predecessors and LCP values |

mod kmers;
mod lms;
mod marks;
mod minima;
mod names;
mod placer;
mod predecessors;
mod scans;
mod types;
mod walk;

pub(super) use lms::sort_by_names;
pub(super) use scans::induce;
pub(super) use types::{Dense, Types};
