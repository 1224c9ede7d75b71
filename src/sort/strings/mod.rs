//! The kernel: the one sorter of strings by keyed rounds. It orders an array of *entries*, with their LCP values.
//!
//! A *group* is a range of entries whose strings share `depth` symbols. A *round* gives each a key of 64 bits, and
//! sorts by it. Different keys give the order and the LCP, and equal ones a new group. A [`Guide`] says which string an
//! entry stands for, and brings what is known beyond the text:
//!
//! | Guide | Entries | Knows |
//! |---|---|---|
//! | `sort::blocks` | the positions of a set | where each block ends, and so when a group may stay tied |
//! | `suffixes::anchors` | any suffixes | an LCE index, once direct comparisons have spent their allowance |
//! | `suffixes::dense::names` | LMS suffixes | where the next ones are, and so when a group may stay tied |
//! | `matches::contexts` | a tree's ranks | that its strings are read backward |
//!
//! | File | Job |
//! |---|---|
//! | `piece`, `workers` | hands ranges of the array to the threads |
//! | `distribute` | divides those that are too large for a thread's scratch |
//! | `splitters`, `carried` | buckets of keys, and first keys that travel with their entries |
//! | `scratch`, `radix` | sorts one piece in scratch, the only place where entries have keys |
//! | `step`, `round` | the kinds of round; their keys, and what the keys' order says |
//! | `compare`, `allowance` | the guide, and comparisons of two strings |

mod allowance;
mod carried;
mod compare;
mod distribute;
mod piece;
mod radix;
mod round;
mod scratch;
mod splitters;
mod step;
mod workers;

pub(crate) use allowance::{Allowance, Attempt, Halt};
pub(crate) use carried::Carrier;
pub(crate) use compare::{AHEAD, Comparer, Guide, Item, Order};
pub(crate) use piece::{Piece, Start, total};
pub(crate) use scratch::{MOST_IN_SCRATCH, scratch_bytes};
pub(crate) use splitters::{SAMPLES_PER_BUCKET, Splitters, TILE, table_bytes};
pub(crate) use step::{EQUAL, Limit, Round, Step};
pub(crate) use workers::{LEAST_TASK_SHARE, finish_lcps, sort, sort_groups};
