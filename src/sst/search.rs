//! Pattern search: the directory narrows the ranks, and a binary search does the rest. A pattern of m symbols
//! takes O(m + log b) time.

use std::ops::Range;

use super::Sst;
use super::batch::{GROUP, find_group};
use super::bisection::Bisection;
use crate::base::{Job, Options, each_width};
use crate::error::{Error, Result, ensure};
use crate::simd::dispatch;
use crate::text::{AsText, Symbols, Text};

/// The patterns that one thread takes at a time.
const SHARE: usize = 16 * GROUP;

impl Sst<'_> {
    /// The ranks of the suffixes that start with `pattern`. If there are none, the range is empty and lies
    /// where the pattern would sort.
    pub fn find(&self, pattern: impl AsText) -> Result<Range<usize>> {
        let pattern = pattern.as_text();
        Ok(self.matching(self.text.comparable(&pattern)?))
    }

    /// The length of the longest prefix of `pattern` that occurs at an indexed position, and the ranks of
    /// the suffixes that start with it.
    pub fn longest_prefix(&self, pattern: impl AsText) -> Result<(usize, Range<usize>)> {
        let pattern = pattern.as_text();
        let pattern = self.text.comparable(&pattern)?;
        // A pattern that does not occur can share the most with a suffix just outside its buckets.
        let ranks = self.directory.ranks(self.directory.buckets(pattern));
        let found = self.bisect(pattern, ranks.start.saturating_sub(1)..self.len().min(ranks.end + 1));
        Ok((found.length, each_width!(&self.tree, tree => found.matching(tree, found.length))))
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
        let shares = firsts.chunks_mut(SHARE).zip(counts.chunks_mut(SHARE)).enumerate();
        Job::run(&Options::new().threads(self.threads), |job| {
            job.for_each_with(shares, |(), (share, (firsts, counts))| {
                for start in (0..firsts.len()).step_by(GROUP) {
                    let len = GROUP.min(firsts.len() - start);
                    let texts: [Text; GROUP] =
                        std::array::from_fn(|at| pattern(share * SHARE + start + at.min(len - 1)));
                    let patterns = texts.each_ref().map(Text::symbols);
                    let ranges = self.matching_group(&patterns[..len]);
                    for (at, ranks) in (start..).zip(&ranges[..len]) {
                        firsts[at] = ranks.start;
                        counts[at] = ranks.len();
                    }
                }
                Ok(())
            })
        })
    }

    /// The ranks that start with `pattern`.
    pub(crate) fn matching(&self, pattern: Symbols) -> Range<usize> {
        let found = self.bisect(pattern, self.directory.ranks(self.directory.buckets(pattern)));
        each_width!(&self.tree, tree => found.matching(tree, pattern.len()))
    }

    /// [`matching`](Self::matching) for up to [`GROUP`] patterns.
    pub(crate) fn matching_group(&self, patterns: &[Symbols]) -> [Range<usize>; GROUP] {
        let Self { text, directory, .. } = self;
        let mut ranges = [const { 0..0 }; GROUP];
        let found = |at: usize, ranks| ranges[at] = ranks;
        each_width!(&self.tree, tree => {
            dispatch!(self.isa, cpu => find_group(cpu, text, tree, directory, patterns, found))
        });
        ranges
    }

    fn bisect(&self, pattern: Symbols, ranks: Range<usize>) -> Bisection {
        let search = Bisection::new(ranks, 0);
        each_width!(&self.tree, tree => dispatch!(self.isa, cpu => search.finish(cpu, &self.text, tree, pattern)))
    }
}
