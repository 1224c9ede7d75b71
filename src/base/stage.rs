//! The stages of a build, by which progress is reported.

use std::ffi::CStr;

/// A part of a build. They come in this order, and a build skips those that it does not need.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Stage {
    /// Suffixes are sorted by direct comparison.
    Sort,
    /// Cole-Vishkin refinement thins the positions.
    Refine,
    /// Positions inside periodic stretches are dropped. A search for repeats also counts its samples here.
    Filter,
    /// Recompression thins the positions further.
    Recompress,
    /// The suffixes at the set's positions are ranked.
    Rank,
    /// The suffixes that are still tied are ordered through the set.
    Resolve,
    /// A matcher goes through a query, or a search for repeats through its samples. This is no part of a build.
    Search,
    /// A genome's sequences are read. This comes before the stages of its build.
    Read,
}

impl Stage {
    pub(crate) fn name(self) -> &'static CStr {
        match self {
            Self::Sort => c"sort",
            Self::Refine => c"refine",
            Self::Filter => c"filter",
            Self::Recompress => c"recompress",
            Self::Rank => c"rank",
            Self::Resolve => c"resolve",
            Self::Search => c"search",
            Self::Read => c"read",
        }
    }
}

impl std::fmt::Display for Stage {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&self.name().to_string_lossy())
    }
}
