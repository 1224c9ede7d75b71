//! Sorting: of integers, and of the suffixes at a partitioning set.

pub(crate) mod cancellable;
pub(crate) mod copies;
mod induced;
pub(crate) mod integers;
mod names;
mod originals;
mod ranked;
mod strings;

pub(crate) use ranked::Ranked;
