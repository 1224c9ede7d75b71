//! Seeded texts in every storage and with records, and a naive model of what they mean.

use std::ops::Range;

use sparsix::{BitOrder, Text};

use super::Sample;
use super::texts::{Rng, mixed};

pub const LAYOUTS: [(usize, BitOrder); 4] =
    [(2, BitOrder::LowFirst), (2, BitOrder::HighFirst), (4, BitOrder::LowFirst), (4, BitOrder::HighFirst)];

/// Packs `symbols` after `first` others, a bit at a time. All other bits are set, so reading them shows.
pub fn pack(symbols: &[u64], first: usize, (bits, order): (usize, BitOrder)) -> Vec<u8> {
    let mut bytes = vec![0xFF_u8; ((first + symbols.len()) * bits).div_ceil(8)];
    for (at, &symbol) in (first..).zip(symbols) {
        let skipped = at * bits % 8;
        let shift = if order == BitOrder::LowFirst { skipped } else { 8 - bits - skipped };
        bytes[at * bits / 8] ^= ((!symbol & ((1 << bits) - 1)) << shift) as u8;
    }
    bytes
}

/// Ranges that touch, leave gaps or are empty. Often they have one length, which suits repetitive symbols.
pub fn random_records(rng: &mut Rng, len: usize) -> Vec<Range<usize>> {
    let (longest, widest_gap) = (rng.pick(&[3, 40, 300, len + 1]), rng.pick(&[1, 2, 200]));
    let is_regular = rng.below(3) == 0;
    let (mut records, mut at) = (Vec::new(), rng.below(widest_gap));
    while at <= len {
        let end = len.min(at + if is_regular { longest } else { rng.below(longest + 1) });
        records.push(at..end);
        at = end + usize::from(end == len) + if is_regular { widest_gap - 1 } else { rng.below(widest_gap) };
    }
    records
}

/// A text, and the same as plain values.
pub struct Model {
    pub text: Text<'static>,
    pub symbols: Vec<u64>,
    pub records: Vec<Range<usize>>,
    /// For each position, the record that holds it, or an empty range.
    around: Vec<Range<usize>>,
}

impl Model {
    /// Holds `symbols` in `bits` each, cut to fit. The bit order and the offset come from `rng`.
    pub fn new(rng: &mut Rng, symbols: &[u64], bits: usize, records: Option<Vec<Range<usize>>>) -> Self {
        let symbols: Vec<u64> = symbols.iter().map(|symbol| symbol & u64::MAX >> (64 - bits)).collect();
        let whole = if bits < 8 {
            let (first, order) = (rng.below(70), rng.pick(&[BitOrder::LowFirst, BitOrder::HighFirst]));
            let bytes = pack(&symbols, first, (bits, order));
            Text::from_packed(&bytes, first, symbols.len(), bits, order).unwrap().to_owned_copy()
        } else {
            Sample::new(&symbols, bits / 8).text().to_owned_copy()
        };
        let records = records.unwrap_or_else(|| Vec::from_iter(std::iter::once(0..symbols.len())));
        let text = whole.unwrap().with_records(records.clone()).unwrap();
        let mut around: Vec<_> = (0..=symbols.len()).map(|at| at..at).collect();
        records.iter().for_each(|record| around[record.clone()].fill(record.clone()));
        Self { text, symbols, records, around }
    }

    /// Noise, runs and copies on the scale of `tau`, in any storage, and mostly with records.
    pub fn random(rng: &mut Rng, len: usize, tau: usize) -> Self {
        let (symbols, bits) = (mixed(rng, len, tau), rng.pick(&[2, 2, 4, 8, 8, 8, 16, 32, 64]));
        let records = (rng.below(3) > 0).then(|| random_records(rng, len));
        Self::new(rng, &symbols, bits, records)
    }

    /// The symbols from `position` to the end of its record.
    pub fn suffix(&self, position: usize) -> &[u64] {
        &self.symbols[position..self.around[position].end]
    }

    /// The symbols before `position` in the record of the last of them.
    pub fn before(&self, position: usize) -> &[u64] {
        match position.checked_sub(1).map(|last| &self.around[last]) {
            Some(record) if !record.is_empty() => &self.symbols[record.start..position],
            _ => &[],
        }
    }

    /// The same symbols in the plain storage of patterns.
    pub fn plain(&self) -> Sample {
        Sample::new(&self.symbols, self.text.symbol_size())
    }
}
