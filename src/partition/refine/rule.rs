//! Which positions a phase keeps, decided lane by lane from the labels of their blocks.
//!
//! A block's label is `LONG` if it exceeds the threshold, `EQUAL` if the strings of `2h + 1` symbols at
//! its two ends are equal (the paper's `R`), and otherwise `vbit` of those strings (`v'`). Three more
//! `vbit` steps give `v`, which is below 8, and infinite if any of its four labels is `LONG` or `EQUAL`.
//!
//! A position next to a long block is a *fence*, and stays. A neighbour of a fence goes. Any other stays
//! if `v` has a local minimum there, or if it starts the second block of a run of four or more `EQUAL`
//! blocks, or the last block of any such run. No two neighbours stay for these reasons.
//!
//! A phase takes O(1) time for each position, given the labels.

use std::ops::Range;

use crate::base::memory;
use crate::error::Result;
use crate::simd::{Kernels, LANES, Lane, each_lane, enter};

/// After the phases up to the threshold `h`, whether a position stays depends on this many times `h` symbols to its
/// left, and to its right. `docs/proof-set.md` derives both.
pub(super) const LEFT_CONTEXT: usize = 4;
pub(super) const RIGHT_CONTEXT: usize = 10;
/// The labels before the first position's: the rule reads two blocks to the left of a position.
pub(super) const FRONT: usize = 2;

/// The labels from the last position's on: the rule reads five blocks to the right.
const BACK: usize = 5;

/// The part of a text of `len` symbols that decides the positions in `range`, for phases up to `top`.
pub(super) fn with_margins(range: &Range<usize>, top: usize, len: usize) -> Range<usize> {
    range.start.saturating_sub(LEFT_CONTEXT * top)..len.min(range.end + RIGHT_CONTEXT * top)
}

/// A lane that holds a block's label. The two special labels lie above all values of `vbit`.
pub(super) trait Label: Lane {
    const EQUAL: Self;
    const LONG: Self;
}

/// Implements [`Label`] for integer types. Generic code cannot, since no trait offers their `BITS` and `MAX`.
macro_rules! labels {
    ($($type:ty),*) => {$(
        impl Label for $type {
            const EQUAL: Self = 1 << (Self::BITS - 1);
            const LONG: Self = Self::MAX;
        }
    )*};
}
labels!(u8, u16, u64);

/// The row of lanes from `start` on.
#[inline(always)]
pub(super) fn lanes_mut<T>(slice: &mut [T], start: usize) -> &mut [T; LANES] {
    slice[start..].first_chunk_mut().expect("buffers are padded by a row")
}

/// The length of the buffers for `count` positions.
pub(super) fn padded(count: usize) -> usize {
    (FRONT + count + BACK - 1).next_multiple_of(LANES) + LANES
}

/// Gives the labels around the `count - 1` real blocks their value: both ends are fences.
#[inline(always)]
pub(super) fn close<L: Label>(labels: &mut [L], count: usize) {
    labels[..FRONT].fill(L::LONG);
    labels[FRONT + count - 1..][..BACK].fill(L::LONG);
}

/// A bit for each `$lane` of a row, set where `$condition` holds. It is a macro for the reason that `each_lane!` is.
macro_rules! lane_mask {
    ($cpu:expr, $lane:ident => $condition:expr) => {
        $cpu.mask(&each_lane!($lane => u8::from($condition).wrapping_neg()))
    };
}
pub(super) use lane_mask;

/// The bits of the first `count` lanes of a row, of which there is at least one.
#[inline(always)]
pub(super) fn first_lanes(count: usize) -> u64 {
    u64::MAX >> LANES.saturating_sub(count)
}

#[derive(Default)]
pub(super) struct Scratch {
    values: Vec<u8>,
    bits: Vec<u64>,
}

/// Each whole row of `slice`, with the same lanes one further on.
#[inline(always)]
pub(super) fn with_next<T>(slice: &[T]) -> impl Iterator<Item = (&[T; LANES], &[T; LANES])> {
    slice.as_chunks().0.iter().zip(slice[1..].as_chunks().0)
}

/// One `vbit` step, on labels that have at most `bits` bits unless they are infinite. Returns that number
/// for the new labels.
#[inline(always)]
fn reduce<L: Label>(cpu: impl Kernels, from: &[L], bits: u32, to: &mut [u8]) -> u32 {
    for ((this, next), to) in with_next(from).zip(to.as_chunks_mut().0) {
        *to = match (bytemuck::try_cast_ref(this), bytemuck::try_cast_ref(next)) {
            (Ok(this), Ok(next)) if bits <= 5 => cpu.small_vbits(this, next),
            _ => cpu.vbits(this, next),
        };
    }
    // The greatest `vbit` of such labels is `2 * bits - 1`.
    (2 * bits - 1).ilog2() + 1
}

impl Scratch {
    /// Takes the `padded(count)` labels of `count` positions, closed by [`close`]. Returns a bit for each
    /// position, set if it stays.
    #[inline(always)]
    pub fn decide<L: Label>(&mut self, cpu: impl Kernels, labels: &[L], count: usize) -> Result<&[u64]> {
        let len = labels.len();
        let rows = count.div_ceil(LANES);
        let (values, other) = memory::scratch(&mut self.values, 2 * len + LANES)?.split_at_mut(len + LANES);
        let bits = reduce(cpu, labels, 8 * size_of::<L>() as u32, values);
        let bits = reduce(cpu, &values[..len], bits, other);
        reduce(cpu, other, bits, values);

        // A bit for each label: whether it is long, whether it is equal, and whether `v` falls after it.
        let (longs, rest) = memory::scratch(&mut self.bits, 4 * (rows + 1))?.split_at_mut(rows + 1);
        let (equals, rest) = rest.split_at_mut(rows + 1);
        let (falling, verdict) = rest.split_at_mut(rows + 1);
        enter!(cpu => {
            let bits = longs.iter_mut().zip(&mut *equals).zip(&mut *falling);
            for (((long, equal), falls), (labels, (this, next))) in
                bits.zip(labels.as_chunks::<LANES>().0.iter().zip(with_next(values)))
            {
                *long = lane_mask!(cpu, i => labels[i] == L::LONG);
                *equal = lane_mask!(cpu, i => labels[i] == L::EQUAL);
                *falls = lane_mask!(cpu, i => this[i] > next[i]);
            }
        });
        let verdict = &mut verdict[..rows];
        for at in 0..rows {
            // Blocks are numbered so that the position lies between 1 and 2.
            let shifted = |bits: &[u64], block: u32| bits[at] >> block | bits[at + 1] << 1 << (63 - block);
            let (long, equal) = (|block| shifted(longs, block), |block| shifted(equals, block));
            let infinite = |block| long(block) | equal(block);
            let finite = !(infinite(1) | infinite(2) | infinite(3) | infinite(4) | infinite(5));
            // `v` is finite at block 1 and falls to block 2. Then it rises, or turns infinite.
            let minimum = finite & shifted(falling, 1) & (!shifted(falling, 2) | infinite(6));
            // Block 2 is the last of a run of equal blocks, or the second of a run of four or more.
            let run = equal(2) & (!equal(3) | !equal(0) & equal(1) & equal(4));
            // A fence stays, and a fence's neighbour goes.
            verdict[at] = long(1) | long(2) | !long(0) & !long(3) & (minimum | run);
        }
        verdict[rows - 1] &= first_lanes((count - 1) % LANES + 1);
        Ok(verdict)
    }
}
