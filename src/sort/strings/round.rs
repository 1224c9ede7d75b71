//! One round on one group: the keys, and what their order says about the suffixes.
//!
//! A prefix round takes the next word of each suffix. Early on, it repeats while it halves a group. Otherwise a pivot
//! round compares each suffix with one of them, by vectors, and moves its depth to the first difference. If that
//! gains less than a word, a prefix round follows.
//!
//! Every two rounds advance a suffix by a word or more, and no symbol before its depth is read again, so the time is
//! linear in the depths reached.

use super::blocks::{Blocks, Comparison};
use super::items::{AHEAD, Item};
use crate::base::{Job, Meter, Uint};
use crate::error::Result;
use crate::simd::Kernels;
use crate::text::{Packing, Symbols};

/// The running mean of cache lines is over about this many comparisons, and is kept multiplied by this.
const MEAN_OF: usize = 16;
/// The most cache lines that one comparison counts for in the running mean.
const MOST_LINES: usize = 8;
/// The largest group that is taken for the copies of one repeat.
const FEW: usize = 32;
/// The depth up to which prefix rounds may follow each other without a look at the blocks.
const MOST_WORDS: usize = 6;
/// The pivot key of a suffix that agrees with the pivot up to the limit. A smaller suffix has its LCE with
/// the pivot as its key, and a greater one the complement.
const SAME: u64 = 1 << 63;

/// The round that a group gets next.
#[derive(Clone, Copy)]
pub(super) struct Next {
    pub depth: usize,
    pub by_prefix: bool,
}

/// What the keys of a group mean.
#[derive(Clone, Copy)]
pub(super) enum Keys {
    Prefix { packing: Packing, depth: usize, group_len: usize },
    Pivot { depth: usize, limit: usize },
}

#[inline(always)]
fn pivot_lce(key: u64, limit: usize) -> usize {
    (key.min(!key) as usize).min(limit)
}

impl Keys {
    /// Whether suffixes with `key` agree with a pivot up to its limit.
    #[inline(always)]
    pub fn at_limit(self, key: u64) -> bool {
        matches!(self, Self::Pivot { .. }) && key == SAME
    }

    /// The next round for `len` suffixes that share `key`.
    #[inline(always)]
    pub fn next(self, text: Symbols, key: u64, len: usize) -> Next {
        match self {
            Self::Prefix { packing, depth, group_len } => {
                // A key of two words that is still shared points to a long repeat, unless many share it.
                let repeat = usize::from(packing.symbols) > text.per_word() && len <= FEW;
                Next {
                    depth: depth + usize::from(packing.symbols),
                    by_prefix: len > 2
                        && 2 * len <= group_len
                        && !repeat
                        && depth < MOST_WORDS * text.per_word(),
                }
            }
            Self::Pivot { depth: before, limit } => {
                let depth = pivot_lce(key, limit);
                Next { depth, by_prefix: len > 2 && key != SAME && depth < before + text.per_word() }
            }
        }
    }
}

pub(super) struct Rounds<'a, K, P> {
    pub cpu: K,
    pub text: Symbols<'a>,
    pub blocks: Blocks<'a, P>,
    pub meter: Meter<'a>,
    /// [`MEAN_OF`] times the cache lines that recent comparisons read of a suffix, which the next ones fetch.
    lines: usize,
}

impl<'a, K: Kernels, P: Uint> Rounds<'a, K, P> {
    #[inline(always)]
    pub fn new(cpu: K, job: Job<'a>, text: Symbols<'a>, blocks: Blocks<'a, P>) -> Self {
        Self { cpu, text, blocks, meter: Meter::new(job), lines: 2 * MEAN_OF }
    }

    /// How many cache lines to fetch for a comparison from `depth` on, that ends by `span` at the latest.
    /// With that to stop it, a generous guess costs little.
    #[inline(always)]
    pub fn lines(&self, depth: usize, span: Option<usize>) -> usize {
        match span {
            Some(span) if span <= depth => 0,
            Some(span) => (self.lines / 6).saturating_sub(3).min(self.text.bytes_in(span - depth) / 64 + 2),
            None => self.lines / MEAN_OF,
        }
    }

    /// The LCP of two suffixes with the keys `a < b`.
    #[inline(always)]
    pub fn lcp(&self, keys: Keys, a: u64, b: u64) -> P {
        let length = match keys {
            Keys::Prefix { packing, depth, .. } => depth + packing.common(a, b),
            Keys::Pivot { limit, .. } => pivot_lce(a, limit).min(pivot_lce(b, limit)),
        };
        P::new(length.min(self.text.len()))
    }

    /// Gives the group its keys, unless it stays tied.
    #[inline(always)]
    pub fn fill(&mut self, group: &mut [Item<P>], next: Next) -> Result<Option<Keys>> {
        let Next { depth, by_prefix } = next;
        if !by_prefix {
            let plan = self.blocks.plan(self.meter.job, group, depth)?;
            return match plan {
                Some(comparison) => self.compare(group, depth, comparison).map(Some),
                None => Ok(None),
            };
        }
        for at in 0..group.len() {
            self.meter.job.poll(at)?;
            if let Some(ahead) = group.get(at + AHEAD) {
                self.text.prefetch_word(ahead.position() + depth);
            }
            group[at].key = self.text.key(group[at].position() + depth);
        }
        Ok(Some(Keys::Prefix { packing: Packing::whole(self.text), depth, group_len: group.len() }))
    }

    #[inline(always)]
    fn compare(
        &mut self,
        group: &mut [Item<P>],
        depth: usize,
        Comparison { pivot, mut limit, others }: Comparison,
    ) -> Result<Keys> {
        let Self { cpu, text, blocks, .. } = *self;
        let last = group.len() - 1;
        group.swap(pivot, last);
        let pivot = group[last];
        let lines = self.lines(depth, blocks.span(&group[last]));
        for at in 0..last {
            // `small` has fetched the first items.
            if let Some(ahead) = group.get(at + AHEAD / 3).filter(|_| at + AHEAD / 3 >= AHEAD) {
                text.prefetch_lines(ahead.position() + depth, 0..lines);
            }
            let item = &group[at];
            let cap = if at < others { usize::MAX } else { limit };
            let length = self.meter.extend(
                depth,
                cap,
                #[inline(always)]
                |known, to| text.lce(cpu, item.position(), pivot.position(), known, to),
            )?;
            let bytes = text.bytes_in(length.saturating_sub(depth));
            self.lines = self.lines - self.lines / MEAN_OF + (bytes / 64 + 2).min(MOST_LINES);
            let symbol = |item: &Item<P>| text.get(item.position() + length);
            let key = length as u64 ^ u64::from(symbol(item) > symbol(&pivot)).wrapping_neg();
            group[at].key = if length == cap { SAME } else { key };
            limit = if at < others { limit.max(length + 1) } else { limit };
        }
        group[last].key = SAME;
        Ok(Keys::Pivot { depth, limit })
    }
}
