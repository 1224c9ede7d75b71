//! The way from sorted suffixes to the caller.

use std::ops::{ControlFlow, Range};

use crate::sort::strings::AHEAD;
use crate::text::{Symbols, Text};

/// The most rows that are handed over at a time.
pub(super) const BATCH: usize = 4096;

/// Some consecutive rows of a transform: at least one, and at most 4096.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BwtRows<'a> {
    /// The number of the first of these rows, if it is the primary one. That row always comes first in its batch.
    pub primary: Option<usize>,
    /// The symbol of each row but the primary one.
    pub symbols: &'a [u8],
    /// The position of the suffix of each sampled row.
    pub samples: &'a [usize],
}

/// The rows at the multiples of `step` are sampled, or none if it is 0.
#[derive(Clone, Copy)]
pub(super) struct Sampling {
    pub step: usize,
}

impl Sampling {
    /// How many of `rows` are sampled. No range of that length has more than one that starts at 0.
    pub fn count(self, rows: Range<usize>) -> usize {
        if self.step == 0 { 0 } else { rows.end.div_ceil(self.step) - rows.start.div_ceil(self.step) }
    }

    /// The sampled ones among `rows`, counted from their start.
    pub fn offsets(self, rows: Range<usize>) -> impl Iterator<Item = usize> {
        let first = rows.start.checked_next_multiple_of(self.step).map_or(usize::MAX, |row| row - rows.start);
        (first..rows.len()).step_by(self.step.max(1))
    }
}

/// Room for the results of consecutive rows. Here the primary row has a symbol too, of any value.
pub(super) struct Slots<'s> {
    sampling: Sampling,
    pub first_row: usize,
    pub symbols: &'s mut [u8],
    pub samples: &'s mut [usize],
}

impl<'s> Slots<'s> {
    /// Takes off the first `len` rows.
    pub fn take(&mut self, len: usize) -> Self {
        let first_row = self.first_row;
        self.first_row += len;
        let samples = self.sampling.count(first_row..self.first_row);
        Self {
            sampling: self.sampling,
            first_row,
            symbols: self.symbols.split_off_mut(..len).unwrap_or_default(),
            samples: self.samples.split_off_mut(..samples).unwrap_or_default(),
        }
    }

    /// The indices of the sampled rows.
    pub fn sampled(&self) -> impl Iterator<Item = usize> + use<> {
        self.sampling.offsets(self.first_row..self.first_row + self.symbols.len())
    }

    /// Writes the results for these `suffixes`, one for each row, and returns the primary row if it is among them.
    pub fn fill(&mut self, text: Symbols, suffixes: &[usize]) -> Option<usize> {
        for (at, (symbol, &suffix)) in self.symbols.iter_mut().zip(suffixes).enumerate() {
            suffixes.get(at + 2 * AHEAD).inspect(|ahead| text.prefetch(ahead.saturating_sub(1)));
            *symbol = text.get(suffix.wrapping_sub(1)).unwrap_or(0) as u8;
        }
        self.sampled().zip(&mut *self.samples).for_each(|(at, sample)| *sample = suffixes[at]);
        suffixes.iter().position(|&suffix| suffix == 0).map(|at| self.first_row + at)
    }
}

pub(super) type Receiver<'r> = &'r mut dyn FnMut(BwtRows) -> ControlFlow<()>;

pub(super) struct Output<'o> {
    receive: Receiver<'o>,
    pub sampling: Sampling,
    /// How many rows have been handed over.
    pub count: usize,
    pub is_stopped: bool,
}

impl<'o> Output<'o> {
    pub fn new(receive: Receiver<'o>, sampling: Sampling) -> Self {
        Self { receive, sampling, count: 0, is_stopped: false }
    }

    /// Slots for the next `len` rows, at the start of two buffers.
    pub fn slots<'s>(&self, len: usize, symbols: &'s mut [u8], samples: &'s mut [usize]) -> Slots<'s> {
        Slots { sampling: self.sampling, first_row: self.count, symbols, samples }.take(len)
    }

    /// Hands over row 0.
    pub fn hand_over_empty_suffix(&mut self, text: &Text) {
        let (mut symbol, mut sample) = ([0], [0]);
        let mut slots = self.slots(1, &mut symbol, &mut sample);
        let primary = slots.fill(text.symbols(), &[text.len()]);
        self.hand_over(slots, primary);
    }

    /// Hands over the next rows, at most a [`BATCH`]. The `primary` row need not be among them.
    pub fn hand_over(&mut self, mut slots: Slots, primary: Option<usize>) {
        self.count += slots.symbols.len();
        let primary = primary.filter(|row| (slots.first_row..self.count).contains(row));
        let before = slots.take(primary.unwrap_or(self.count) - slots.first_row);
        if !before.symbols.is_empty() {
            self.send(BwtRows { primary: None, symbols: before.symbols, samples: before.samples });
        }
        if primary.is_some() {
            self.send(BwtRows { primary, symbols: &slots.symbols[1..], samples: slots.samples });
        }
    }

    fn send(&mut self, rows: BwtRows) {
        self.is_stopped = self.is_stopped || (self.receive)(rows).is_break();
    }
}
