//! The bases on both sides of each seed in a large bucket, for texts of 2 bits a symbol.
//!
//! A read that differs from a repeat in one base asks for the few copies that share that base. The flanks lie side by
//! side, so a scan of them finds those copies without a cache miss in the text for each of the others. They only rule
//! places out: the rest are compared with the text.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::buckets::BucketList;
use super::sampling::Sampling;
use super::table::{SMALL, SeedTable};
use crate::base::{Job, Uint, memory, work};
use crate::error::Result;
use crate::simd::{Isa, dispatch};
use crate::sys::Array;
use crate::text::Symbols;

/// The bases in one flank.
const FLANK: usize = 8;
const FLANK_BITS: usize = 2 * FLANK;
/// The buckets for each entry of the directory. Their starts share a cache line.
const GROUP: usize = 8;
/// The flanks that one step of a scan compares.
pub(super) const LANES: usize = 16;
/// How many entries ahead the build fetches the text.
const AHEAD: usize = 16;

pub(crate) struct Flanks<'a, P> {
    /// For each group of buckets, and one more, the entries of the large buckets before it. It is empty if there are
    /// no flanks.
    pub directory: Array<'a, P>,
    /// For each entry of a large bucket, the bases before its seed and then those after it, the first one highest.
    pub values: Array<'a, u32>,
}

/// The length of the directory for a table of this many buckets.
pub(crate) fn directory_len(buckets: usize) -> usize {
    buckets.div_ceil(GROUP) + 1
}

/// The flanks of the seed of `length` symbols at `position`. Bases past the ends count as 0.
#[inline(always)]
fn flanks_of(symbols: Symbols, position: usize, length: usize) -> u32 {
    let count = position.min(FLANK);
    let before = symbols.base_codes(position - count).unbounded_shr(64 - 2 * count as u32);
    let after = symbols.base_codes(position + length) >> (64 - FLANK_BITS);
    (before << FLANK_BITS | after) as u32
}

/// The flanks that a place must have.
#[derive(Clone, Copy)]
pub(super) struct FlankTest {
    value: u32,
    mask: u32,
}

impl FlankTest {
    /// For the places at which all of `stretch` occurs, given the `seed` inside it.
    #[inline(always)]
    pub fn new(query: Symbols, seed: Range<usize>, stretch: &Range<usize>) -> Self {
        let low_bits = |bases: usize| (1 << (2 * bases.min(FLANK))) - 1;
        let before = low_bits(seed.start.saturating_sub(stretch.start));
        let after = low_bits(FLANK) ^ low_bits(FLANK.saturating_sub(stretch.end.saturating_sub(seed.end)));
        let mask = before << FLANK_BITS | after;
        Self { value: flanks_of(query, seed.start, seed.len()) & mask, mask }
    }

    /// A bit for each lane, set where it passes. This becomes vector code.
    #[inline(always)]
    fn passing(self, lanes: &[u32; LANES]) -> u32 {
        (0..LANES).fold(0, |bits, lane| bits | u32::from(lanes[lane] & self.mask == self.value) << lane)
    }

    /// Calls `visit` with the index of each of `flanks` that passes, until it fails.
    #[inline(always)]
    pub fn each<E>(
        self,
        isa: Isa,
        flanks: &[u32],
        mut visit: impl FnMut(usize) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        work::count(flanks.len() / LANES);
        let Some(last) = flanks.len().checked_sub(LANES) else {
            return (0..flanks.len()).try_for_each(visit);
        };
        dispatch!(isa, _cpu => {
            for start in (0..flanks.len()).step_by(LANES) {
                // The last step reaches back over flanks that were seen, and drops their bits.
                let from = start.min(last);
                let Some(lanes) = flanks[from..].first_chunk() else { break };
                let mut passed = self.passing(lanes) >> (start - from);
                while passed != 0 {
                    visit(start + passed.trailing_zeros() as usize)?;
                    passed &= passed - 1;
                }
            }
            Ok(())
        })
    }
}

impl<P: Uint> Flanks<'_, P> {
    pub fn none() -> Self {
        Self { directory: Vec::new().into(), values: Vec::new().into() }
    }

    /// `large` lists the large buckets of `table`.
    pub(super) fn build(
        job: Job,
        text: Symbols,
        sampling: Sampling,
        table: &SeedTable<P>,
        large: &BucketList,
    ) -> Result<Self> {
        if large.entry_count() == 0 {
            return Ok(Self::none());
        }
        let mut directory = memory::large_zeros::<P>(directory_len(table.bucket_count()))?;
        job.for_chunks(&mut directory, |start, groups| {
            let mut before = large.buckets.partition_point(|&bucket| bucket < start * GROUP);
            for (slot, group) in groups.iter_mut().zip(start..) {
                before +=
                    large.buckets[before..].iter().take_while(|&&bucket| bucket < group * GROUP).count();
                *slot = P::new(large.starts[before]);
            }
            Ok(())
        })?;
        let values = large.map_samples(job, table, |samples, out| {
            for (index, slot) in out.iter_mut().enumerate() {
                samples.get(index + AHEAD).inspect(|&&ahead| text.prefetch(ahead * sampling.step));
                *slot = flanks_of(text, samples[index] * sampling.step, sampling.seed);
            }
        })?;
        Ok(Self { directory: directory.into(), values: values.into() })
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.directory) + size_of_val(&*self.values)
    }

    /// Where the flanks of a large `bucket` start, if there are any.
    #[inline(always)]
    pub(super) fn start_of(&self, table: &SeedTable<P>, bucket: usize) -> Option<usize> {
        let start = self.directory.get(bucket / GROUP)?.get();
        // All of the group is read, since a loop whose length varies would cost more in mispredicted branches.
        let flanks_before = |other: usize| {
            let size = table.entries_of(other.min(bucket)).len();
            select_unpredictable((size > SMALL) & (other < bucket), size, 0)
        };
        let first = bucket - bucket % GROUP;
        Some((0..GROUP - 1).fold(start, |start, offset| start.wrapping_add(flanks_before(first + offset))))
    }
}
