//! A table from the first symbols of a pattern to the ranks among which a search must look.
//!
//! The first bytes of a string are arithmetically coded, under a model of how often each byte occurs. The code
//! picks a bucket. A greater string never gets a lesser bucket, whatever the model, so each bucket is a range of
//! ranks. A skewed or sparse alphabet wastes no buckets, and the storage of the text plays no part.
//!
//! Only every fourth suffix, a *mark*, is coded. There is one 32-bit word for each, which is a byte a suffix, and
//! 1 KB for the model. A look-up takes O(1) time.

use std::ops::Range;

use super::tree::Tree;
use crate::base::{Job, Uint, memory};
use crate::error::Result;
use crate::simd::prefetch;
use crate::sys::Array;
use crate::text::{Symbols, Text};

/// A smaller tree has no directory: its model would outweigh it, and its search is short.
const LEAST_SUFFIXES: usize = 1 << 12;
/// The most bytes of a string that are coded.
pub(crate) const MOST_DEPTH: usize = 16;
/// The byte values, each of which has an entry in the model.
pub(crate) const BYTE_VALUES: usize = 256;
/// The shares of the model add up to less than 2 to this power.
const SHARE_BITS: u32 = 16;
/// The bits of a code below the number of its bucket.
const FRACTION_BITS: u32 = 32;
/// How many suffixes the model is drawn from.
const MODEL_SAMPLES: usize = 512;
/// The ranks from one mark to the next. A 32-bit count for each mark then costs a byte a suffix.
const MARK_SPACING: usize = 4;
/// How many marks ahead the build fetches the text.
const AHEAD: usize = 16;

pub(crate) struct Directory<'a> {
    /// For each byte value, the sum of the shares of the lesser values, and its own share.
    pub model: Array<'a, [u16; 2]>,
    /// For each bucket, and one more, the number of marks in the buckets before it.
    pub starts: Array<'a, u32>,
    /// How many bytes are coded; 0 if there is no directory.
    pub depth: usize,
    suffixes: usize,
    spacing: usize,
}

/// The number of ranks from one mark to the next. It grows only where 32 bits could not count the marks.
fn mark_spacing(suffixes: usize) -> usize {
    suffixes.div_ceil(u32::MAX as usize).max(MARK_SPACING)
}

/// The length of [`Directory::starts`] for a tree of this many suffixes.
pub(crate) fn starts_len(suffixes: usize) -> usize {
    suffixes.div_ceil(mark_spacing(suffixes)) + 1
}

impl<'a> Directory<'a> {
    pub fn new(model: Array<'a, [u16; 2]>, starts: Array<'a, u32>, depth: usize, suffixes: usize) -> Self {
        Self { model, starts, depth, suffixes, spacing: mark_spacing(suffixes) }
    }

    /// The directory that offers all ranks for each pattern.
    pub fn none(suffixes: usize) -> Self {
        Self::new(Vec::new().into(), Vec::new().into(), 0, suffixes)
    }

    pub fn build<P: Uint>(job: Job, text: &Text, tree: &Tree<P>) -> Result<Self> {
        if tree.len() < LEAST_SUFFIXES {
            return Ok(Self::none(tree.len()));
        }
        let bytes_at = |rank: usize| tree.prefix(text, rank, MOST_DEPTH).leading_bytes();
        let model = model((0..MODEL_SAMPLES).map(|sample| bytes_at(sample * tree.len() / MODEL_SAMPLES)))?;
        let spacing = mark_spacing(tree.len());
        let marks = tree.len().div_ceil(spacing);
        let depth = depth_for(&model, marks);
        let buckets = job.tabulate(marks, |mark| {
            // Prefetches overlap best in bursts.
            for ahead in (mark + AHEAD..mark + 2 * AHEAD).take_while(|_| mark % AHEAD == 0) {
                text.symbols().prefetch_bytes(tree.suffix(ahead * spacing), MOST_DEPTH);
                text.prefetch_cut(tree.suffix(ahead * spacing));
            }
            bucket(&model, marks, depth, bytes_at(mark * spacing)) as u32
        })?;
        let mut starts = memory::large_zeros::<u32>(marks + 1)?;
        for (mark, &bucket) in buckets.iter().enumerate() {
            starts[bucket as usize + 1] = mark as u32 + 1;
            job.poll(mark)?;
        }
        let mut before = 0;
        for start in &mut starts {
            before = before.max(*start);
            *start = before;
        }
        Ok(Self::new(model.into(), starts.into(), depth, tree.len()))
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.model) + size_of_val(&*self.starts)
    }

    /// The buckets of all strings that start with `pattern`. It hints that their ranks will be asked for.
    #[inline(always)]
    pub fn buckets(&self, pattern: Symbols) -> Range<usize> {
        if self.depth == 0 {
            return 0..0;
        }
        let bucket = |bytes: u128| bucket(&self.model, self.starts.len() - 1, self.depth, bytes);
        let least = pattern.leading_bytes();
        let given = pattern.len().min(MOST_DEPTH) * pattern.symbol_size();
        let first = bucket(least);
        let last = if given < self.depth { bucket(least | u128::MAX >> (8 * given)) } else { first };
        prefetch(&self.starts, first);
        first..last + 1
    }

    /// A range that holds the ranks of these buckets. Suffixes before it lie in lesser buckets, and those after it
    /// in greater ones.
    #[inline(always)]
    pub fn ranks(&self, buckets: Range<usize>) -> Range<usize> {
        let (Some(&first), Some(&end)) = (self.starts.get(buckets.start), self.starts.get(buckets.end))
        else {
            return 0..self.suffixes;
        };
        let end = (end as usize * self.spacing).min(self.suffixes);
        (first as usize * self.spacing).saturating_sub(self.spacing - 1).min(end)..end
    }
}

/// The bucket, out of `buckets`, of the string that starts with the first `depth` of `bytes`.
#[inline(always)]
fn bucket(model: &[[u16; 2]], buckets: usize, depth: usize, bytes: u128) -> usize {
    let Some(model) = model.first_chunk::<BYTE_VALUES>() else { return 0 };
    let mut low = 0_u64;
    let mut width = (buckets as u64) << FRACTION_BITS;
    for &byte in bytes.to_be_bytes().iter().take(depth) {
        let [before, share] = model[usize::from(byte)];
        let unit = width >> SHARE_BITS;
        low = low.wrapping_add(unit * u64::from(before));
        width = unit * u64::from(share);
    }
    (low >> FRACTION_BITS) as usize
}

fn model(samples: impl Iterator<Item = u128>) -> Result<Vec<[u16; 2]>> {
    let mut counts = [0_usize; BYTE_VALUES];
    samples.flat_map(u128::to_be_bytes).for_each(|byte| counts[usize::from(byte)] += 1);
    let total: usize = counts.iter().sum();
    let mut model = memory::with_capacity(BYTE_VALUES)?;
    let mut before = 0;
    for count in counts {
        // One part stays free, so that even the greatest code lies below the number of buckets.
        let share = (count * usize::from(u16::MAX) / total) as u16;
        model.push([before, share]);
        before += share;
    }
    Ok(model)
}

/// The number of bytes after which, by the model, two strings are unlikely to share a bucket and still agree.
fn depth_for(model: &[[u16; 2]], buckets: usize) -> usize {
    let odds = |&[_, share]: &[u16; 2]| f64::from(share) / f64::from(u16::MAX);
    let agree: f64 = model.iter().map(|entry| odds(entry) * odds(entry)).sum();
    let mut spanned = buckets as f64;
    let mut depth = 0;
    while depth < MOST_DEPTH && spanned > 0.5 {
        spanned *= agree;
        depth += 1;
    }
    depth
}
