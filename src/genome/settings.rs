//! What a searcher is asked to find.

use crate::matches::MatchKind;

/// The strands of the queries that are searched.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strands {
    /// Both together, as bwa does: a longer match on either strand hides a match from the SMEMs, and a place on either
    /// strand counts against its uniqueness. This is meant for nucleotides: a letter that has no complement can make
    /// a repeat within the query go unseen.
    #[default]
    Both,
    /// The query as it is given.
    Forward,
    /// Its reverse complement.
    Reverse,
    /// Both, each on its own, as mummer does: the hits of `Forward`, and then those of `Reverse`.
    Each,
}

/// What a [`Searcher`](crate::Searcher) finds. Unlike [`Options`](crate::Options), these change its results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SearchSettings {
    pub(super) kind: MatchKind,
    pub(super) strands: Strands,
    pub(super) min_length: usize,
    pub(super) max_places: usize,
}

impl Default for SearchSettings {
    fn default() -> Self {
        Self { kind: MatchKind::Maximal, strands: Strands::Both, min_length: 0, max_places: 0 }
    }
}

impl SearchSettings {
    /// MEMs of the genome's least length, on both strands, with every place.
    pub fn new() -> Self {
        Self::default()
    }

    /// The kind of match.
    #[must_use]
    pub fn kind(self, kind: MatchKind) -> Self {
        Self { kind, ..self }
    }

    /// The strands to search.
    #[must_use]
    pub fn strands(self, strands: Strands) -> Self {
        Self { strands, ..self }
    }

    /// The least length of a hit: 0 for the [genome's](crate::Genome::min_length), or a greater one.
    #[must_use]
    pub fn min_length(self, min_length: usize) -> Self {
        Self { min_length, ..self }
    }

    /// The most places to list for one stretch of a query, or 0 for all. [`Hit::count`](crate::Hit::count) still counts
    /// them all. Those on the forward strand are taken first. Beyond that the choice is the library's, and is the same
    /// for any threads and batches.
    #[must_use]
    pub fn max_places(self, max_places: usize) -> Self {
        Self { max_places, ..self }
    }
}
