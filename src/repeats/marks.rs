//! The bitmap of the windows that have a copy, and the ranges that they cover.

use std::ops::{ControlFlow, Range};

use super::corpus::Corpus;
use crate::base::memory;
use crate::error::Result;
use crate::sys::Scatter;

pub(super) const WORD_BITS: usize = u64::BITS as usize;
/// The most ranges that are handed over at a time.
const BATCH: usize = 4096;

pub(super) type Receiver<'r> = &'r mut dyn FnMut(&[[usize; 2]]) -> ControlFlow<()>;

/// A bit for the start of each target window. Any thread can set it.
#[derive(Clone, Copy)]
pub(super) struct Marks<'a>(pub Scatter<'a, u64>);

impl Marks<'_> {
    /// `starts` is not empty.
    #[inline(always)]
    pub fn set(self, starts: Range<usize>) {
        for_each_word(starts, |word, bits| {
            if bits == u64::MAX {
                // Marks are never cleared, so this loses none that another thread sets.
                self.0.set(word, bits);
            } else if self.0.get(word) & bits != bits {
                // Most windows are marked several times, and a read is cheaper than an atomic change.
                self.0.set_bits(word, bits);
            }
        });
    }

    /// `starts` is not empty.
    #[inline(always)]
    pub fn has_all(self, starts: Range<usize>) -> bool {
        let mut missing = 0;
        for_each_word(starts, |word, bits| missing |= bits & !self.0.get(word));
        missing == 0
    }

    #[inline(always)]
    pub fn has(self, start: usize) -> bool {
        self.0.get(start / WORD_BITS) >> (start % WORD_BITS) & 1 == 1
    }

    #[inline(always)]
    pub fn prefetch(self, start: usize) {
        self.0.prefetch(start / WORD_BITS);
    }
}

/// Gives `visit` each word of the bitmap that holds some of `starts`, with their bits.
#[inline(always)]
fn for_each_word(starts: Range<usize>, mut visit: impl FnMut(usize, u64)) {
    let (first, last) = (starts.start / WORD_BITS, (starts.end - 1) / WORD_BITS);
    let mut bits = u64::MAX << (starts.start % WORD_BITS);
    for word in first..last {
        visit(word, bits);
        bits = u64::MAX;
    }
    visit(last, bits & u64::MAX >> (starts.end.wrapping_neg() % WORD_BITS));
}

/// Gives `receive` the union of the marked windows, as ascending ranges. The last bit of `words` is clear.
pub(super) fn hand_over(corpus: &Corpus, words: &[u64], receive: Receiver) -> Result<()> {
    let mut ranges: Vec<[usize; 2]> = memory::with_capacity(BATCH)?;
    // The bit before the current word, and where the current row of set bits began.
    let (mut carry, mut first) = (0, 0);
    for (index, &word) in words.iter().enumerate() {
        let mut changes = word ^ (word << 1 | carry);
        carry = word >> (WORD_BITS - 1);
        while changes != 0 {
            let bit = changes.trailing_zeros() as usize;
            changes &= changes - 1;
            if word >> bit & 1 == 1 {
                first = index * WORD_BITS + bit;
                continue;
            }
            // Windows of one symbol can be adjacent in two records. Longer ones in a row lie in one.
            let end = index * WORD_BITS + bit + corpus.window - 1;
            while first < end {
                let range = [first, first + corpus.text().cut(first, end - first)];
                first = range[1];
                if add(corpus, &mut ranges, range, receive).is_break() {
                    return Ok(());
                }
            }
        }
    }
    if !ranges.is_empty() {
        let _ = receive(&ranges);
    }
    Ok(())
}

/// Joins `range` to the last of `ranges`, if they meet within a record. Otherwise it comes after them.
fn add(
    corpus: &Corpus,
    ranges: &mut Vec<[usize; 2]>,
    range: [usize; 2],
    receive: Receiver,
) -> ControlFlow<()> {
    let [start, end] = range;
    if let Some([_, last_end]) = ranges.last_mut()
        && (start < *last_end || start == *last_end && corpus.text().cut(start - 1, 2) == 2)
    {
        *last_end = end;
        return ControlFlow::Continue(());
    }
    if ranges.len() == BATCH {
        receive(ranges)?;
        ranges.clear();
    }
    ranges.push(range);
    ControlFlow::Continue(())
}
