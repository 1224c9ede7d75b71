//! The quickest way to a long answer: one table entry for each side, and no search.
//!
//! The text is divided into *pages* of `2^shift` symbols. Each has a *source*: a place that agrees with the text from
//! the page's start up to an exactly known end. If two positions have the same place as their source, and leave it
//! after different lengths, the lesser is their LCE. Any sources give right answers; `choice` picks those that
//! give many.
//!
//! A look-up takes O(1) time, and the table has two integers for each page.

use std::hint::select_unpredictable;

use crate::base::Uint;
use crate::simd::prefetch;
use crate::sys::Array;

pub(crate) struct Sources<'a, P> {
    /// For each page, where its match ends, and how far ahead its source lies, modulo the range of a word. An
    /// index without sources has no entries.
    pub pages: Array<'a, [P; 2]>,
    pub shift: u32,
}

/// The number of pages in a text of `length` symbols.
pub(crate) fn page_count(length: usize, shift: u32) -> usize {
    length.div_ceil(1 << shift)
}

/// A page has more than `tau / 4` symbols, and at most `tau / 2`.
pub(crate) fn page_shift(tau: usize) -> u32 {
    tau.ilog2() - 1
}

impl<P: Uint> Sources<'_, P> {
    pub fn none() -> Self {
        Self { pages: Vec::new().into(), shift: 0 }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.pages)
    }

    #[inline(always)]
    fn entry(&self, position: usize) -> Option<[usize; 2]> {
        self.pages.get(position.wrapping_shr(self.shift)).map(|[end, ahead]| [end.get(), ahead.get()])
    }

    #[inline(always)]
    pub fn prefetch(&self, position: usize) {
        prefetch(&self.pages, position.wrapping_shr(self.shift));
    }

    /// If `i` and `j` have one source: a length that they share, and whether it is their LCE. If either lies past
    /// the end of its page's match, the length is longer than any text.
    #[inline(always)]
    pub fn shared(&self, i: usize, j: usize) -> Option<(usize, bool)> {
        let ([end, ahead], [other_end, other_ahead]) = (self.entry(i)?, self.entry(j)?);
        if P::wrap(i.wrapping_add(ahead)) != P::wrap(j.wrapping_add(other_ahead)) {
            return None;
        }
        let (a, b) = (end.wrapping_sub(i) as isize, other_end.wrapping_sub(j) as isize);
        Some((a.min(b) as usize, a != b))
    }

    /// The LCE, if `i` and `j` lie a whole number of periods apart in one run: a match that overlaps its source.
    /// A source that lies behind reads as a period longer than any distance from here.
    #[inline(always)]
    pub fn lce_in_run(&self, i: usize, j: usize) -> Option<usize> {
        let [end, period] = self.entry(i.min(j))?;
        let distance = i.abs_diff(j);
        // Either test alone goes both ways, so they make one branch.
        let reach = select_unpredictable(period.wrapping_sub(1) < distance, end.wrapping_add(period), 0);
        (reach > i.max(j) && distance.is_multiple_of(period)).then(|| reach - i.max(j))
    }
}
