//! A text's records: the ways to split a text into them, and to go between positions and records.

use std::ops::Range;

use super::records::Records;
use super::{Symbols, Text};
use crate::base::memory;
use crate::error::{Error, Result, ensure};
use crate::sys::Shared;

impl Text<'_> {
    /// The same symbols, split into records at each `separator`. The records are the longest stretches without one,
    /// so none is empty, and a separator lies in none. Records that `self` has play no part.
    ///
    /// Time: O(n). Space: O(1) words a record.
    pub fn split(&self, separator: u64) -> Result<Self> {
        let symbols = self.symbols();
        let mut bounds = Vec::new();
        if separator > symbols.word_mask(1) {
            return self.with_records((!self.is_empty()).then_some(0..self.len()));
        }
        let mut start = symbols.leading(separator);
        while start < self.len() {
            let end = start + symbols.from(start).before(separator);
            memory::push(&mut bounds, [start, end])?;
            start = end + symbols.from(end).leading(separator);
        }
        self.with_bounds(bounds)
    }

    /// The same symbols, with these `ranges` as records. They ascend, do not overlap, and may touch or be empty.
    /// Records that `self` has play no part.
    ///
    /// Time and space: O(1) words a record.
    pub fn with_records(&self, ranges: impl IntoIterator<Item = Range<usize>>) -> Result<Self> {
        let mut bounds = Vec::new();
        ranges.into_iter().try_for_each(|range| memory::push(&mut bounds, [range.start, range.end]))?;
        self.with_bounds(bounds)
    }

    pub(super) fn with_bounds(&self, bounds: Vec<[usize; 2]>) -> Result<Self> {
        let records = match bounds[..] {
            [[0, end]] if end == self.len() => None,
            _ => Some(Shared::new(Records::new(bounds, self.len())?)?),
        };
        Ok(Self { records, ..self.clone() })
    }

    /// The number of records. A text that was never split is one record.
    pub fn record_count(&self) -> usize {
        self.records.as_ref().map_or(1, |records| records.bounds.len())
    }

    /// The positions of the record with this number.
    pub fn record(&self, record: usize) -> Result<Range<usize>> {
        ensure(record < self.record_count(), Error::Range)?;
        let [start, end] = self.records.as_ref().map_or([0, self.len()], |records| records.bounds[record]);
        Ok(start..end)
    }

    /// The number of the record that holds `position`, and the offset in it. Time: O(log records) at worst.
    pub fn locate(&self, position: usize) -> Result<(usize, usize)> {
        ensure(position < self.len(), Error::Position)?;
        let Some(records) = &self.records else { return Ok((0, position)) };
        let (record, range) = records.around(position).ok_or(Error::NoRecord)?;
        Ok((record, position - range.start))
    }

    /// The position at `offset` in a record. The offset may be the record's length.
    pub fn position(&self, record: usize, offset: usize) -> Result<usize> {
        let range = self.record(record)?;
        ensure(offset <= range.len(), Error::Position).map(|()| range.start + offset)
    }

    /// Whether the text is anything but one record of all its symbols.
    #[inline(always)]
    pub(crate) fn has_records(&self) -> bool {
        self.records.is_some()
    }

    /// Whether there are records, and they are so short that cutting a length is cheaper than comparing that far.
    #[inline(always)]
    pub(crate) fn has_short_records(&self) -> bool {
        self.records.as_ref().is_some_and(|records| records.are_short())
    }

    /// The start and end of each record, if the text [has records](Self::has_records).
    pub(crate) fn record_bounds(&self) -> Option<&[[usize; 2]]> {
        self.records.as_ref().map(|records| &records.bounds[..])
    }

    /// The positions at which records end, after the start of `positions` and up to their end. Each comes once. A text
    /// that was never split has none.
    pub(super) fn record_ends(&self, positions: Range<usize>) -> impl Iterator<Item = usize> {
        let next = |&after: &usize| Some(self.record(self.records.as_ref()?.ended(after)).ok()?.end);
        std::iter::successors(next(&positions.start), next).take_while(move |&end| end <= positions.end)
    }

    /// `length`, or the length of the suffix at `position` if that is less. A suffix ends with its record.
    #[inline(always)]
    pub(crate) fn cut(&self, position: usize, length: usize) -> usize {
        match &self.records {
            Some(records) => records.cut(position, length),
            None => length.min(self.len().saturating_sub(position)),
        }
    }

    /// `length`, or the number of symbols before `position` in the record of the last of them, if that is less.
    #[inline(always)]
    pub(crate) fn cut_left(&self, position: usize, length: usize) -> usize {
        self.records.as_ref().map_or(length.min(position), |records| records.cut_left(position, length))
    }

    /// Hints that a string at `position` will be [`cut`](Self::cut).
    #[inline(always)]
    pub(crate) fn prefetch_cut(&self, position: usize) {
        if let Some(records) = &self.records {
            records.prefetch(position);
        }
    }

    /// The symbols from `position` to the end of its record.
    #[inline(always)]
    pub(crate) fn suffix(&self, position: usize) -> Symbols<'_> {
        self.symbols().from(position).until(self.cut(position, usize::MAX))
    }
}
