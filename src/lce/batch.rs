//! Many LCE queries at once. A group of them takes each step together, so that their cache misses overlap.

use super::query::LINES;
use super::{Index, Lce};
use crate::base::{Job, Options, Word, each_width};
use crate::error::{Error, Result, ensure};
use crate::simd::{Kernels, dispatch, prefetch};
use crate::text::Symbols;

const GROUP: usize = 32;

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
                text.prefetch(i);
                text.prefetch(j);
            }
            if let Some(length) = text.lce_in_word(i[at], j[at]) {
                out[at] = length;
                continue;
            }
            for position in [i[at], j[at]] {
                text.prefetch_lines(position, 1..LINES);
                self.set.prefetch(position);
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
        for position in long.iter().flat_map(|&at| [i[at], j[at]]) {
            let near = self.set.near(position);
            prefetch(&self.set.values, near + 3);
            prefetch(&self.ranked.ranks, near + 3);
        }
        for &at in long {
            let index = self.set.successor(i[at]);
            if let (Some(anchor), Some(rank)) = (self.set.values.get(index), self.ranked.ranks.get(index)) {
                prefetch(&self.ranked.lcps.values, rank.get());
                let lines = (anchor.get().wrapping_sub(i[at]).min(1024) * text.size() / 64 + 2).min(16);
                text.prefetch_lines(i[at], LINES..lines);
                text.prefetch_lines(j[at], LINES..lines);
            }
        }
        for &at in long {
            out[at] = self.lce(k, text, i[at], j[at], usize::MAX);
        }
    }
}
