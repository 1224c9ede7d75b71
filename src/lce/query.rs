//! One LCE query.
//!
//! It compares one word, asks the `sources`, compares the heads of the two suffixes, and then tries the `anchors`.
//! If that takes few enough instructions, the processor overlaps the cache misses of successive queries, so each
//! one counts. The steps are separate functions that jump to the next, so that none saves registers for another.
//!
//! Otherwise it walks the set from both sides, comparing the text as it goes, until it meets an offset at which
//! both are in the set. By (a), the two walks can disagree only within `tau` of the match's start or end. By
//! (c), a step of more than `tau` is periodic on both sides, so comparing `tau / 2` of it proves the rest. A
//! walk thus compares at most `3 tau` symbols.

use super::anchors::OPEN;
use super::{Index, Lce};
use crate::base::{Uint, each_width};
use crate::error::{Error, Result, ensure};
use crate::simd::{Kernels, dispatch, prefetch};
use crate::text::Symbols;
use crate::text::heads::HEAD;

impl Lce<'_> {
    /// The length of the longest common prefix of the suffixes at `i` and `j`, which end with their records.
    #[inline]
    pub fn query(&self, i: usize, j: usize) -> Result<usize> {
        self.query_capped(i, j, usize::MAX)
    }

    /// [`query`](Self::query), but at most `cap`. Time: O(min(cap, tau)).
    #[inline]
    pub fn query_capped(&self, i: usize, j: usize, cap: usize) -> Result<usize> {
        match self.in_word(i, j) {
            Some(length) => Ok(length.min(cap)),
            None => self.past_word(i, j, cap),
        }
    }

    /// The LCE, if the text is simple and one word settles it. It must not panic, as the C ABI calls it without a
    /// guard.
    #[inline(always)]
    pub(crate) fn in_word(&self, i: usize, j: usize) -> Option<usize> {
        self.heads.simple_lce_in_word(i, j)
    }

    /// A query without that first step.
    #[inline(always)]
    pub(crate) fn past_word(&self, i: usize, j: usize, cap: usize) -> Result<usize> {
        if self.is_simple {
            return self.check(i, j).map(|()| self.by_sources(i, j, cap));
        }
        match self.heads.any_lce_in_word(i, j) {
            Some(length) => Ok(length.min(cap)),
            None => self.check(i, j).map(|()| self.in_any_text(i, j, cap)),
        }
    }

    /// The index is that of all symbols, so its answer is cut to the records.
    #[inline(never)]
    fn in_any_text(&self, i: usize, j: usize, cap: usize) -> usize {
        if self.text.has_short_records() {
            return self.by_sources(i, j, self.within_records(i, j, cap));
        }
        self.within_records(i, j, self.by_sources(i, j, cap))
    }

    /// Cuts a length that the symbols at `i` and `j` share to what their records allow.
    #[inline(always)]
    pub(super) fn within_records(&self, i: usize, j: usize, length: usize) -> usize {
        if self.text.has_records() { self.text.cut(i, length).min(self.text.cut(j, length)) } else { length }
    }

    #[inline(always)]
    pub(super) fn check(&self, i: usize, j: usize) -> Result<()> {
        ensure(i.max(j) <= self.length, Error::Position)
    }

    /// Whether two suffixes can share `length` symbols. This turns away [`OPEN`], and the worst that damaged
    /// data gives.
    #[inline(always)]
    pub(super) fn fits(&self, i: usize, j: usize, length: usize) -> bool {
        length <= self.length - i.max(j)
    }

    #[inline(never)]
    fn by_sources(&self, i: usize, j: usize, cap: usize) -> usize {
        if cap <= HEAD {
            return self.scan(i, j, cap);
        }
        match each_width!(&self.index, index => index.sources.shared(i, j)) {
            Some((length, true)) if self.fits(i, j, length) => length.min(cap),
            Some((length, false)) if length >= HEAD && self.fits(i, j, length) => self.by_anchors(i, j, cap),
            _ => self.by_heads(i, j, cap),
        }
    }

    #[inline(never)]
    fn scan(&self, i: usize, j: usize, cap: usize) -> usize {
        dispatch!(self.isa, cpu => self.text.symbols().lce(cpu, i, j, 0, cap))
    }

    /// For a `cap` above [`HEAD`], which no answer within the heads can reach.
    #[inline(always)]
    fn by_heads(&self, i: usize, j: usize, cap: usize) -> usize {
        let lce = self;
        dispatch!(self.isa, cpu, lce, (i, j), cap => {
            let Some(pair) = lce.heads.pair(i, j) else { return lce.walk(i, j, 0, cap) };
            lce.heads.lce_in(cpu, pair, 0..HEAD).unwrap_or_else(|| lce.by_anchors(i, j, cap))
        })
    }

    /// For a pair whose heads agree.
    #[inline(never)]
    fn by_anchors(&self, i: usize, j: usize, cap: usize) -> usize {
        let lce = self;
        dispatch!(self.isa, cpu, lce, (i, j), cap => {
            let length = each_width!(&lce.index, index => match index.sources.lce_in_run(i, j) {
                Some(length) => length,
                None => match index.anchors(cpu, i, j, lce.heads.len) {
                    Some(anchors) => index.lce_at(cpu, anchors),
                    None => OPEN,
                },
            });
            if lce.fits(i, j, length) { length.min(cap) } else { lce.walk(i, j, lce.heads.len, cap) }
        })
    }

    /// The LCE of `i` and `j`, at most `cap`, given that their first `known` symbols agree.
    #[inline(never)]
    pub(super) fn walk(&self, i: usize, j: usize, known: usize, cap: usize) -> usize {
        let text = self.text.symbols();
        let limit = cap.min(self.length - i.max(j));
        if i == j {
            return limit;
        }
        each_width!(&self.index, index => dispatch!(self.isa, cpu => index.walk(cpu, text, i, j, known, limit)))
    }
}

impl<P: Uint> Index<'_, P> {
    /// The LCE of `i` and `j` up to `limit`, by the walk that the head of this file describes. It ends, and stays in
    /// bounds, whatever the arrays hold.
    #[inline(always)]
    pub(super) fn walk(
        &self,
        cpu: impl Kernels,
        text: Symbols,
        i: usize,
        j: usize,
        mut known: usize,
        limit: usize,
    ) -> usize {
        let mut a = self.set.successor(i + known);
        let mut b = self.set.successor(j + known);
        let mut passed = known;
        prefetch(&self.ranked.lcps.values, self.ranked.ranks.get(a).map_or(0, |rank| rank.get()));
        while let (Some(x), Some(y)) = (self.set.values.get(a), self.set.values.get(b)) {
            let (x, y) = (x.get().wrapping_sub(i), y.get().wrapping_sub(j));
            let target = x.min(y).min(limit);
            // How far the text must be compared to show that it agrees up to `target`.
            let proof = if target.saturating_sub(passed) > self.tau { passed + self.tau / 2 } else { target };
            if known < proof {
                known = text.lce(cpu, i, j, known, proof);
                if known < proof {
                    return known;
                }
            }
            if target == limit {
                return limit;
            }
            if x == y {
                return target.saturating_add(self.ranked.lce(a, b)).min(limit);
            }
            (known, passed) = (known.max(target), target);
            (a, b) = (a + usize::from(x < y), b + usize::from(y < x));
        }
        text.lce(cpu, i, j, known, limit)
    }
}
