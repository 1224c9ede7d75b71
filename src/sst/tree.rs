//! The arrays of a sparse suffix tree, in one width.
//!
//! Invariant: `suffixes` and `lcps` have an entry for each rank. Stored arrays may hold anything, so no method trusts
//! their values. For `b` suffixes they take about `3 b` integers.

use crate::base::Uint;
use crate::rmq::RangeMin;
use crate::sys::Array;
use crate::text::{Symbols, Text};

pub(crate) struct Tree<'a, P> {
    /// For each rank, the position of its suffix.
    pub suffixes: Array<'a, P>,
    /// For each position, in ascending order, the rank of its suffix. A strided tree has `P::MAX` here for each
    /// multiple of its step that lies in no record.
    pub ranks: Array<'a, P>,
    pub lcps: RangeMin<'a, P>,
}

impl<P: Uint> Tree<'_, P> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.suffixes.len()
    }

    /// The position with this rank; 0 if there is no such rank.
    #[inline(always)]
    pub fn suffix(&self, rank: usize) -> usize {
        self.suffixes.get(rank).map_or(0, |position| position.get())
    }

    /// The suffix with this rank, cut to at most `length` symbols.
    #[inline(always)]
    pub fn prefix<'t>(&self, text: &'t Text, rank: usize, length: usize) -> Symbols<'t> {
        let position = self.suffix(rank);
        text.symbols().from(position).until(text.cut(position, length))
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.suffixes) + size_of_val(&*self.ranks) + self.lcps.bytes()
    }
}
