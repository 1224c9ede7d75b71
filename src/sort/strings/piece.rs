//! A range of the output whose entries are known to belong there, but are not yet in order.

use std::ops::RangeInclusive;

use super::carried::Carrier;
use super::step::{Round, Step};
use crate::base::Uint;
use crate::text::Coding;

/// The first LCP value and the first flag of a piece belong to the boundary before it.
pub(crate) struct Piece<'o, W> {
    pub entries: &'o mut [W],
    /// As many LCP values, or none. That between two pieces is `W::MAX` until all are sorted.
    pub lcps: &'o mut [W],
    /// As many flags, or none: 1 where an entry is left in one group with the one before, and else 0. Its LCP value is
    /// then the group's depth.
    pub tied: &'o mut [u8],
    pub step: Step,
    /// The range of the keys that `step` gives.
    pub keys: RangeInclusive<u64>,
    pub start: Start,
}

/// What the arrays of a piece hold beside its entries.
#[derive(Clone, Copy)]
pub(crate) enum Start {
    Blank,
    /// The keys of its step, in place of LCP values.
    Carried(Carrier),
    /// Tied groups, whose sort is to go on. Such a piece fits in scratch.
    Groups,
}

impl<'o, W: Uint> Piece<'o, W> {
    /// Strings of which nothing is known. Their first round has this `coding`.
    pub fn whole(coding: Coding, entries: &'o mut [W], lcps: &'o mut [W], tied: &'o mut [u8]) -> Self {
        let step = Step { round: Round::Prefix(coding), depth: 0 };
        Self { entries, lcps, tied, step, keys: 0..=u64::MAX, start: Start::Blank }
    }

    /// Lets another guide choose the round, if the piece was put off within a pivot round.
    pub fn forget_pivot(&mut self) {
        if let Round::Pivot(..) = self.step.round {
            self.step.round = Round::Undecided;
            self.keys = 0..=u64::MAX;
        }
    }

    pub(super) fn reborrow(&mut self) -> Piece<'_, W> {
        Piece { entries: self.entries, lcps: self.lcps, tied: self.tied, keys: self.keys.clone(), ..*self }
    }

    /// Takes off the first `len` entries, and leaves the LCP value after them as it is.
    pub(super) fn take_first(&mut self, len: usize) -> Self {
        Self {
            entries: self.entries.split_off_mut(..len).unwrap_or_default(),
            lcps: self.lcps.split_off_mut(..len).unwrap_or_default(),
            tied: self.tied.split_off_mut(..len).unwrap_or_default(),
            step: self.step,
            keys: self.keys.clone(),
            start: Start::Blank,
        }
    }

    /// Takes off the first `len` entries, whose keys lie in `keys`.
    pub fn split_off(&mut self, len: usize, keys: RangeInclusive<u64>) -> Self {
        let first = self.take_first(len);
        if let Some(boundary) = self.lcps.first_mut() {
            *boundary = W::MAX;
        }
        Self { keys: *keys.start().max(self.keys.start())..=*keys.end().min(self.keys.end()), ..first }
    }
}

/// The number of entries in `pieces`.
pub(crate) fn total<W>(pieces: &[Piece<W>]) -> usize {
    pieces.iter().map(|piece| piece.entries.len()).sum()
}
