//! Pattern search: binary search over the ranks, in O(m + log b) time for a pattern of m symbols.

use std::ops::Range;

use super::seeds::GROUP;
use super::{Sst, Tree};
use crate::base::{Job, Options, Word, each_width};
use crate::error::{Error, Result, ensure};
use crate::simd::{Kernels, dispatch};
use crate::text::{AsText, Symbols, Text};

/// Symbols that are cheaper to compare again than to skip by a range minimum.
const RESCAN: usize = 256;
/// The patterns that one thread takes at a time.
const SHARE: usize = 32 * GROUP;

/// Where a search ended.
#[derive(Clone, Copy, Default)]
pub(crate) struct Located {
    /// A rank whose suffix shares the most with the pattern, and how much.
    pub rank: usize,
    pub length: usize,
    /// If the pattern does not occur, the number of suffixes that are less.
    pub before: usize,
}

impl Sst<'_> {
    /// The ranks of the suffixes that start with `pattern`. If there are none, the range is empty and lies
    /// where the pattern would sort.
    pub fn find(&self, pattern: impl AsText) -> Result<Range<usize>> {
        let pattern = pattern.as_text();
        let pattern = self.text.comparable(&pattern)?;
        Ok(each_width!(&self.tree, tree => tree.matching(self.locate(pattern), pattern.len())))
    }

    /// The length of the longest prefix of `pattern` that occurs at an indexed position, and the ranks of
    /// the suffixes that start with it.
    pub fn longest_prefix(&self, pattern: impl AsText) -> Result<(usize, Range<usize>)> {
        let pattern = pattern.as_text();
        let found = self.locate(self.text.comparable(&pattern)?);
        Ok((found.length, each_width!(&self.tree, tree => tree.matching(found, found.length))))
    }

    /// [`find`](Self::find) for many patterns, with their cache misses overlapped. Writes the start of each
    /// range to `firsts` and its length to `counts`. On an error nothing is written. Large batches use the
    /// threads that the tree was built or loaded with.
    pub fn find_batch<T: AsText + Sync>(
        &self,
        patterns: &[T],
        firsts: &mut [usize],
        counts: &mut [usize],
    ) -> Result<()> {
        ensure(patterns.len() == firsts.len(), Error::LengthMismatch)?;
        self.find_each(&|at| patterns[at].as_text(), firsts, counts)
    }

    /// `find_batch` for the patterns `pattern(0)`, `pattern(1)` and so on.
    pub(crate) fn find_each<'p>(
        &self,
        pattern: &(dyn Fn(usize) -> Text<'p> + Sync),
        firsts: &mut [usize],
        counts: &mut [usize],
    ) -> Result<()> {
        ensure(firsts.len() == counts.len(), Error::LengthMismatch)?;
        (0..firsts.len()).try_for_each(|at| self.text.comparable(&pattern(at)).map(drop))?;
        let text = self.text.symbols();
        let shares = firsts.chunks_mut(SHARE).zip(counts.chunks_mut(SHARE)).enumerate();
        Job::run(&Options::new().threads(self.threads), |job| {
            job.for_each_with(shares, |(), (share, (firsts, counts))| {
                for start in (0..firsts.len()).step_by(GROUP) {
                    let len = GROUP.min(firsts.len() - start);
                    let texts: [Text; GROUP] =
                        std::array::from_fn(|at| pattern(share * SHARE + start + at.min(len - 1)));
                    let patterns = texts.each_ref().map(Text::symbols);
                    each_width!(&self.tree, tree => {
                        let found = dispatch!(self.isa, k => tree.seek(k, text, &patterns[..len]));
                        for at in 0..len {
                            let ranks = tree.matching(found[at], patterns[at].len());
                            (firsts[start + at], counts[start + at]) = (ranks.start, ranks.len());
                        }
                    });
                }
                Ok(())
            })
        })
    }

    fn locate(&self, pattern: Symbols) -> Located {
        let text = self.text.symbols();
        each_width!(&self.tree, tree => dispatch!(self.isa, k => tree.locate(k, text, pattern, 0..tree.len(), 0)))
    }
}

impl<P: Word> Tree<'_, P> {
    /// The ranks that share `length` symbols with a located pattern.
    #[inline(always)]
    pub(crate) fn matching(&self, found: Located, length: usize) -> Range<usize> {
        if found.length < length { found.before..found.before } else { self.lcps.around(found.rank, length) }
    }

    /// Searches `ranks`, whose suffixes all share `known` symbols with the pattern.
    #[inline(always)]
    pub(crate) fn locate(
        &self,
        k: impl Kernels,
        text: Symbols,
        pattern: Symbols,
        ranks: Range<usize>,
        known: usize,
    ) -> Located {
        let Range { start: mut low, end: mut high } = ranks;
        let mut best = Located { rank: low, length: known, before: low };
        // What the pattern shares with the suffixes just outside `low..high`.
        let (mut left, mut right) = (known, known);
        while low < high && best.length < pattern.len() {
            let middle = low.midpoint(high - 1);
            let mut length = left.min(right);
            if best.length > length + RESCAN {
                length = best.length.min(self.lcps.between(best.rank, middle));
            }
            let suffix = text.from(self.suffix(middle));
            length += suffix.from(length).common_prefix(k, pattern.from(length));
            if length > best.length {
                (best.rank, best.length) = (middle, length);
            }
            if suffix.get(length) < pattern.get(length) {
                (low, left) = (middle + 1, length);
            } else {
                (high, right) = (middle, length);
            }
        }
        Located { before: low, ..best }
    }
}
