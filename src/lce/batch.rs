//! Many LCE queries at once.
//!
//! A group of queries goes through the steps of `query` together. Each step fetches its data some queries
//! ahead, so that the cache misses overlap, and passes on the queries that it could not answer.
//!
//! The answers, and the bound on the time of each, are those of single queries.

use std::ops::Range;

use super::{Index, Lce};
use crate::base::{CHUNK, Job, Options, Uint, each_width};
use crate::error::{Error, Result, ensure};
use crate::simd::{Kernels, dispatch, prefetch};
use crate::text::heads::{HEAD, Heads, prefetch_bytes};

/// The queries that take each step together. Their places in the group fit in 16 bits.
const GROUP: usize = 512;
/// The answers by which a group is judged.
const SAMPLE: usize = 64;
/// The bytes within which most matches end that outlast a word.
const NEAR: usize = 128;
/// About how many cache lines a step fetches ahead.
const LINES: usize = 64;

impl Lce<'_> {
    /// Writes `query(i[k], j[k])` to `lengths[k]`. On an error nothing is written. Large batches use the
    /// threads that the index was built or loaded with.
    pub fn query_batch(&self, i: &[usize], j: &[usize], lengths: &mut [usize]) -> Result<()> {
        ensure(i.len() == j.len() && i.len() == lengths.len(), Error::LengthMismatch)?;
        let len = self.text.len();
        Job::run(&Options::new().threads(self.threads), |job| {
            job.for_each_with(i.chunks(CHUNK).zip(j.chunks(CHUNK)), |(), (i, j)| {
                // The top bit is set by a position past the length: in itself, or in the difference.
                let outside = |bits: usize, (&i, &j): (&usize, &usize)| {
                    bits | i | j | len.wrapping_sub(i) | len.wrapping_sub(j)
                };
                ensure(
                    dispatch!(self.isa, _cpu => i.iter().zip(j).fold(0, outside)) as isize >= 0,
                    Error::Position,
                )
            })?;
            job.for_chunks(lengths, |start, out| {
                let (i, j) = (&i[start..][..out.len()], &j[start..][..out.len()]);
                each_width!(&self.index, index => dispatch!(self.isa, cpu => self.batch(cpu, index, i, j, out)));
                Ok(())
            })
        })
    }

    #[inline(always)]
    fn batch<P: Uint>(
        &self,
        cpu: impl Kernels,
        index: &Index<P>,
        i: &[usize],
        j: &[usize],
        out: &mut [usize],
    ) {
        let mut usual = Usual::Short;
        let mut list = [0; GROUP];
        let mut start = 0;
        // The first group is small, as it only guesses where to start.
        let (first, rest) = out.split_at_mut(SAMPLE.min(out.len()));
        for out in std::iter::once(first).chain(rest.chunks_mut(GROUP)) {
            let mut open =
                Open { lce: self, i: &i[start..], j: &j[start..], list: &mut list[..out.len()], out };
            if usual == Usual::Short {
                open.by_words();
                open.by_heads(cpu, 0..NEAR);
                open.by_sources(index);
                open.by_heads(cpu, NEAR..HEAD);
            } else {
                open.list.iter_mut().zip(0..).for_each(|(slot, at)| *slot = at);
                open.by_sources(index);
                if usual == Usual::Long {
                    open.by_anchors(cpu, index, 0);
                }
                open.by_heads(cpu, 0..HEAD);
            }
            open.by_anchors(cpu, index, self.heads.len);
            open.by_walks();
            usual = Usual::among(out, &self.heads);
            if self.text.has_records() {
                self.cut_to_records(&i[start..], &j[start..], out);
            }
            start += out.len();
        }
    }

    /// Cuts the answers for the first of the queries `i` and `j`, and fetches ahead among them all.
    fn cut_to_records(&self, i: &[usize], j: &[usize], lengths: &mut [usize]) {
        for (at, length) in lengths.iter_mut().enumerate() {
            if let (Some(&i), Some(&j)) = (i.get(at + LINES / 2), j.get(at + LINES / 2)) {
                self.text.prefetch_cut(i);
                self.text.prefetch_cut(j);
            }
            *length = self.within_records(i[at], j[at], *length);
        }
    }
}

/// How long most of a group's first answers were. The next group starts with the step that suits those.
#[derive(Clone, Copy, PartialEq)]
enum Usual {
    Short,
    /// Past [`NEAR`] bytes: fetch whole heads at once.
    Medium,
    /// Far past the heads: try the anchors before reading any text.
    Long,
}

impl Usual {
    #[inline(always)]
    fn among(lengths: &[usize], heads: &Heads) -> Self {
        let most_reach = |bytes: usize| {
            let symbols = heads.symbols_in(bytes);
            2 * lengths.iter().take(SAMPLE).filter(|&&length| length >= symbols).count() > SAMPLE
        };
        match (most_reach(NEAR), most_reach(2 * HEAD)) {
            (false, _) => Self::Short,
            (true, false) => Self::Medium,
            (true, true) => Self::Long,
        }
    }
}

/// A group of queries, and a list of those that have no answer yet.
struct Open<'b> {
    lce: &'b Lce<'b>,
    /// The positions of this group and of those after it.
    i: &'b [usize],
    j: &'b [usize],
    out: &'b mut [usize],
    list: &'b mut [u16],
}

impl Open<'_> {
    /// Answers the queries that one word settles, and lists the others. Unrelated positions end here, so this
    /// is leaner than a `step`, and fetches on into the next group.
    #[inline(always)]
    fn by_words(&mut self) {
        let Self { lce, i, j, .. } = *self;
        let text = lce.text.symbols();
        let list = std::mem::take(&mut self.list);
        let mut kept = 0;
        for (at, (out, (&a, &b))) in self.out.iter_mut().zip(i.iter().zip(j)).enumerate() {
            if let (Some(&i), Some(&j)) = (i.get(at + LINES), j.get(at + LINES)) {
                text.prefetch_word(i);
                text.prefetch_word(j);
            }
            match lce.heads.pair(a, b).and_then(|pair| lce.heads.lce_in_word(pair)) {
                Some(length) => *out = length,
                None => (list[kept], kept) = (at as u16, kept + 1),
            }
        }
        self.list = &mut list[..kept];
    }

    /// Tries `answer` on each open query, given by its place in the group and its positions. Well before that,
    /// `fetch` asks for about `lines` cache lines.
    #[inline(always)]
    fn step(
        &mut self,
        lines: usize,
        fetch: impl Fn(usize, usize),
        mut answer: impl FnMut(usize, usize, usize) -> Option<usize>,
    ) {
        let list = std::mem::take(&mut self.list);
        let out = &mut *self.out;
        let (i, j) = (&self.i[..out.len()], &self.j[..out.len()]);
        let ahead = LINES / lines;
        let mut kept = 0;
        for &at in list.iter().take(ahead) {
            fetch(i[at as usize], j[at as usize]);
        }
        for slot in 0..list.len() {
            if let Some(&at) = list.get(slot + ahead) {
                fetch(i[at as usize], j[at as usize]);
            }
            let at = list[slot] as usize;
            let length = answer(at, i[at], j[at]);
            (out[at], list[kept]) = (length.unwrap_or(0), at as u16);
            kept += usize::from(length.is_none());
        }
        self.list = &mut list[..kept];
    }

    /// Answers the queries that lie in one run.
    #[inline(always)]
    fn by_runs<P: Uint>(&mut self, index: &Index<P>) {
        let lce = self.lce;
        self.step(
            LINES,
            |_, _| (),
            #[inline(always)]
            |_, i, j| index.sources.lce_in_run(i, j).filter(|&length| lce.fits(i, j, length)),
        );
    }

    /// Answers the queries that have one source.
    #[inline(always)]
    fn by_sources<P: Uint>(&mut self, index: &Index<P>) {
        let lce = self.lce;
        let sources = &index.sources;
        self.step(
            2,
            #[inline(always)]
            |i, j| {
                sources.prefetch(i);
                sources.prefetch(j);
            },
            #[inline(always)]
            |_, i, j| {
                let (length, whole) = sources.shared(i, j)?;
                (whole & lce.fits(i, j, length)).then_some(length)
            },
        );
    }

    /// Answers the queries that end within these `bytes` of their heads, and those that have no whole heads.
    #[inline(always)]
    fn by_heads(&mut self, cpu: impl Kernels, bytes: Range<usize>) {
        let lce = self.lce;
        self.step(
            bytes.len() / 32,
            #[inline(always)]
            |i, j| {
                if let Some(pair) = lce.heads.pair(i, j) {
                    prefetch_bytes(pair, bytes.clone());
                }
            },
            #[inline(always)]
            |_, i, j| match lce.heads.pair(i, j) {
                Some(pair) => lce.heads.lce_in(cpu, pair, bytes.clone()),
                None => Some(lce.walk(i, j, 0, usize::MAX)),
            },
        );
    }

    /// Answers the queries that have anchors before their first `known` symbols end. Those symbols agree.
    #[inline(always)]
    fn by_anchors<P: Uint>(&mut self, cpu: impl Kernels, index: &Index<P>, known: usize) {
        if self.list.is_empty() {
            return;
        }
        self.by_runs(index);
        let lce = self.lce;
        let mut found = [None; GROUP];
        // The first step answers nothing. It finds the anchors, and fetches what the second reads.
        self.step(
            4,
            #[inline(always)]
            |i, j| {
                index.prefetch(i + known);
                index.prefetch(j + known);
            },
            #[inline(always)]
            |at, i, j| {
                found[at] = index.anchors(cpu, i, j, known);
                let (a, b) = found[at]?.ranks;
                prefetch(&index.ranked.lcps.values, a);
                prefetch(&index.ranked.lcps.values, b);
                None
            },
        );
        self.step(
            LINES,
            |_, _| (),
            #[inline(always)]
            |at, i, j| {
                let length = index.lce_at(cpu, found[at]?);
                lce.fits(i, j, length).then_some(length)
            },
        );
    }

    /// Answers all the rest, whose heads agree.
    #[inline(always)]
    fn by_walks(&mut self) {
        let lce = self.lce;
        let known = self.lce.heads.len;
        self.step(
            12,
            #[inline(always)]
            |i, j| {
                lce.text.symbols().prefetch_lines(i + known, 1..7);
                lce.text.symbols().prefetch_lines(j + known, 1..7);
            },
            #[inline(always)]
            |_, i, j| Some(lce.walk(i, j, known, usize::MAX)),
        );
    }
}
