//! The kernel that sorts strings, and the ranking of the suffixes at a partitioning set (Lemma 2 of the paper). The
//! sorter that callers use for any suffixes is `suffixes`, which builds on both.
//!
//! | File | Job |
//! |---|---|
//! | `strings` | the kernel |
//! | `ranked` | the steps of the ranking in order, with their cost; start here |
//! | `blocks` | sorts the blocks, which gives them names |
//! | `copies`, `originals` | spare that sort the blocks that repeat |
//! | `names`, `induced` | sort the suffixes of the string of names |
//! | `in_place` | does the same within a suffix array, for a whole text |
//! | `integers`, `cancellable` | a radix sort and a comparison sort that can be cancelled |

mod blocks;
pub(crate) mod cancellable;
pub(crate) mod copies;
pub(crate) mod in_place;
mod induced;
pub(crate) mod integers;
mod names;
mod originals;
mod ranked;
pub(crate) mod strings;

pub(crate) use ranked::Ranked;
