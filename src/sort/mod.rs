//! Ranks the suffixes at a partitioning set (Lemma 2 of the paper), and sorts integers. The sorter that callers use
//! for any suffixes is `suffixes`, which builds on this.
//!
//! | File | Job |
//! |---|---|
//! | `ranked` | the steps in order, with their cost; start here |
//! | `strings` | sorts the blocks, which gives them names |
//! | `copies`, `originals` | spare that sort the blocks that repeat |
//! | `names`, `induced` | sort the suffixes of the string of names |
//! | `integers`, `cancellable` | a radix sort and a comparison sort that can be cancelled |

pub(crate) mod cancellable;
pub(crate) mod copies;
mod induced;
pub(crate) mod integers;
mod names;
mod originals;
mod ranked;
mod strings;

pub(crate) use ranked::Ranked;
