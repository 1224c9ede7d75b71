//! A range of the output whose suffixes are known to belong there, but are not yet in order.

use std::ops::RangeInclusive;

use super::carried::Carrier;
use super::compare::Order;
use super::round::{Round, Step};
use crate::base::Uint;

pub(super) struct Piece<'o, W> {
    pub suffixes: &'o mut [W],
    /// As many LCP values, or none. The first belongs to the boundary before the piece, and holds `W::MAX` until
    /// all pieces are sorted.
    pub lcps: &'o mut [W],
    pub step: Step,
    /// The range of the keys that `step` gives.
    pub keys: RangeInclusive<u64>,
    /// How `lcps` holds those keys, if it does.
    pub carrier: Option<Carrier>,
}

impl<'o, W: Uint> Piece<'o, W> {
    /// Suffixes of which nothing is known.
    pub fn whole(order: &Order, suffixes: &'o mut [W], lcps: &'o mut [W]) -> Self {
        Self {
            suffixes,
            lcps,
            step: Step { round: Round::Prefix(order.coding), depth: 0 },
            keys: 0..=u64::MAX,
            carrier: None,
        }
    }

    /// Takes off the first `len` suffixes, whose keys lie in `keys`.
    pub fn split_off(&mut self, len: usize, keys: RangeInclusive<u64>) -> Self {
        let suffixes = self.suffixes.split_off_mut(..len).unwrap_or_default();
        let lcps = self.lcps.split_off_mut(..len).unwrap_or_default();
        lcps.iter_mut().take(1).for_each(|boundary| *boundary = W::MAX);
        let keys = *keys.start().max(self.keys.start())..=*keys.end().min(self.keys.end());
        Self { suffixes, lcps, step: self.step, keys, carrier: None }
    }

    pub fn carried_by(self, carrier: Option<Carrier>) -> Self {
        Self { carrier, ..self }
    }
}

/// The number of suffixes in `pieces`.
pub(super) fn total<W>(pieces: &[Piece<W>]) -> usize {
    pieces.iter().map(|piece| piece.suffixes.len()).sum()
}
