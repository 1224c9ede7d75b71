//! Sorting: of integers, of suffixes by direct comparison, and of the suffixes at a partitioning set.

pub(crate) mod cancellable;
pub(crate) mod copies;
mod induced;
pub(crate) mod integers;
mod names;
mod originals;
mod ranked;
pub(crate) mod strings;

pub(crate) use ranked::Ranked;
