//! Many LCE queries at once. A group of them takes each step together, so that their cache misses overlap.

use super::{Index, Lce};
use crate::base::{Job, Options, Word, each_width};
use crate::error::{Error, Result, ensure};
use crate::simd::{Kernels, dispatch, prefetch};
use crate::text::Symbols;

const GROUP: usize = 32;
/// The cache lines of a suffix that are fetched once its first word has matched.
const FIRST_LINES: usize = 2;

impl Lce<'_> {
    /// Writes `query(i[k], j[k])` to `lengths[k]`. On an error nothing is written. Large batches use the
    /// threads that the index was built or loaded with.
    pub fn query_batch(&self, i: &[usize], j: &[usize], lengths: &mut [usize]) -> Result<()> {
        ensure(i.len() == j.len() && i.len() == lengths.len(), Error::LengthMismatch)?;
        let text = self.text.symbols();
        // The top bit is set by a position past the length: in itself, or in the difference.
        let outside = |bits: usize, &position: &usize| bits | position | text.len().wrapping_sub(position);
        ensure(dispatch!(self.isa, _k => i.iter().chain(j).fold(0, outside)) as isize >= 0, Error::Position)?;
        Job::run(&Options::new().threads(self.threads), |job| {
            job.for_chunks(lengths, |start, out| {
                let (i, j) = (&i[start..][..out.len()], &j[start..][..out.len()]);
                each_width!(&self.index, index => dispatch!(self.isa, k => index.batch(k, text, i, j, out)));
                Ok(())
            })
        })
    }
}

impl<P: Word> Index<'_, P> {
    #[inline(always)]
    fn batch(&self, k: impl Kernels, text: Symbols, i: &[usize], j: &[usize], out: &mut [usize]) {
        let (mut long, mut count) = ([0; GROUP], 0);
        for at in 0..out.len() {
            if let (Some(&i), Some(&j)) = (i.get(at + GROUP), j.get(at + GROUP)) {
                text.prefetch_word(i);
                text.prefetch_word(j);
            }
            if let Some(length) = text.lce_in_word(i[at], j[at]) {
                out[at] = length;
                continue;
            }
            for position in [i[at], j[at]] {
                text.prefetch_lines(position, 1..FIRST_LINES);
                self.fetch(position);
            }
            long[count] = at;
            count += 1;
            if count == GROUP {
                self.finish(k, text, &long, i, j, out);
                count = 0;
            }
        }
        self.finish(k, text, &long[..count], i, j, out);
    }

    /// Answers the queries with the indices in `long`.
    #[inline(always)]
    fn finish(
        &self,
        k: impl Kernels,
        text: Symbols,
        long: &[usize],
        i: &[usize],
        j: &[usize],
        out: &mut [usize],
    ) {
        // With the set's entries at hand, only the text up to the next position needs to be fetched.
        let mut starts = [([0; 2], 0); GROUP];
        for (&at, start) in long.iter().zip(&mut starts) {
            let (i, j) = (i[at], j[at]);
            let known = text.lce(k, i, j, 0, (FIRST_LINES - 1) * 8 * text.per_word());
            let next = [self.set.successor(i), self.set.successor(j)];
            *start = (next, known);
            if known == (FIRST_LINES - 1) * 8 * text.per_word()
                && let Some(anchor) = self.set.values.get(next[0])
            {
                prefetch(&self.ranked.lcps.values, self.ranked.ranks[next[0]].get());
                let lines = (anchor.get().wrapping_sub(i).min(1024) * text.size()).div_ceil(64).min(15) + 1;
                text.prefetch_lines(i, FIRST_LINES..lines);
                text.prefetch_lines(j, FIRST_LINES..lines);
            }
        }
        for (&at, (next, known)) in long.iter().zip(starts) {
            out[at] = self.walk(k, text, [i[at], j[at]], next, 0, known, text.len() - i[at].max(j[at]));
        }
    }
}
