//! Which positions a phase keeps, decided lane by lane from the labels of their blocks.
//!
//! A block's label is `LONG` if it exceeds the threshold, `EQUAL` if the strings of `2h + 1` symbols at
//! its two ends are equal (the paper's `R`), and otherwise `vbit` of those strings (`v'`). Three more
//! `vbit` steps give `v`, which is below 8, and infinite if any of its four labels is `LONG` or `EQUAL`.
//!
//! A position next to a long block is an *edge*, and stays. A neighbour of an edge goes. Any other stays
//! if `v` has a local minimum there, or if it starts the second block of a run of four or more `EQUAL`
//! blocks, or the last block of any such run. No two neighbours stay for these reasons.

use crate::base::memory;
use crate::error::Result;
use crate::simd::{BLOCK, Kernels};

/// The labels before the first position's.
pub(super) const FRONT: usize = 2;

pub(super) trait Label: Copy + Eq + bytemuck::Zeroable {
    const EQUAL: Self;
    const LONG: Self;

    /// `vbit` of two different labels. Other arguments give some value.
    fn vbit(self, next: Self) -> u8;
}

macro_rules! labels {
    ($($type:ty),*) => {$(
        impl Label for $type {
            const EQUAL: Self = 1 << (Self::BITS - 1);
            const LONG: Self = Self::MAX;



            #[inline(always)]
            fn vbit(self, next: Self) -> u8 {
                let difference = self ^ next;
                let lowest = difference & difference.wrapping_neg();
                2 * lowest.wrapping_sub(1).count_ones() as u8 + u8::from(self & lowest != 0)
            }
        }
    )*};
}
labels!(u8, u16, u64);

/// The `BLOCK` lanes from `start` on.
#[inline(always)]
pub(super) fn lanes<T>(slice: &[T], start: usize) -> &[T; BLOCK] {
    slice[start..].first_chunk().expect("buffers are padded by a block")
}

#[inline(always)]
pub(super) fn lanes_mut<T>(slice: &mut [T], start: usize) -> &mut [T; BLOCK] {
    slice[start..].first_chunk_mut().expect("buffers are padded by a block")
}

/// Evaluates `$value` for each `$lane` of a block.
macro_rules! each_lane {
    ($lane:ident => $value:expr) => {{
        let mut out = [0; $crate::simd::BLOCK];
        for ($lane, slot) in out.iter_mut().enumerate() {
            *slot = $value;
        }
        out
    }};
}
pub(super) use each_lane;

/// The length of the buffers for `count` positions.
pub(super) fn padded(count: usize) -> usize {
    (count + FRONT + 4).next_multiple_of(BLOCK) + BLOCK
}

/// Gives the labels around the `count - 1` real blocks their value: both ends are edges.
#[inline(always)]
pub(super) fn close<L: Label>(labels: &mut [L], count: usize) {
    labels[..FRONT].fill(L::LONG);
    labels[FRONT + count - 1..][..5].fill(L::LONG);
}

/// A bit for each `$lane` of a block, set where `$condition` holds.
macro_rules! lane_mask {
    ($k:expr, $lane:ident => $condition:expr) => {
        $k.mask(&each_lane!($lane => u8::from($condition).wrapping_neg()))
    };
}
pub(super) use lane_mask;

/// The bits of the first `count` lanes of a block, of which there is at least one.
#[inline(always)]
pub(super) fn first_lanes(count: usize) -> u64 {
    u64::MAX >> BLOCK.saturating_sub(count)
}

#[derive(Default)]
pub(super) struct Scratch {
    values: Vec<u8>,
    verdict: Vec<u64>,
}

#[inline(always)]
fn reduce<L: Label>(from: &[L], to: &mut [u8]) {
    for start in (0..from.len() - BLOCK).step_by(BLOCK) {
        let (this, next) = (lanes(from, start), lanes(from, start + 1));
        *lanes_mut(to, start) = each_lane!(i => this[i].vbit(next[i]));
    }
}

/// For a block of labels: which are `LONG`, which are `EQUAL`, and where `v` falls toward the next.
#[inline(always)]
fn facts<L: Label>(k: impl Kernels, labels: &[L], values: &[u8], start: usize) -> [u64; 3] {
    let (labels, this, next) = (lanes(labels, start), lanes(values, start), lanes(values, start + 1));
    [
        lane_mask!(k, i => labels[i] == L::LONG),
        lane_mask!(k, i => labels[i] == L::EQUAL),
        lane_mask!(k, i => this[i] > next[i]),
    ]
}

impl Scratch {
    /// Takes the `padded(count)` labels of `count` positions, closed by [`close`]. Returns a bit for each
    /// position, set if it stays.
    #[inline(always)]
    pub fn decide<L: Label>(&mut self, k: impl Kernels, labels: &[L], count: usize) -> Result<&[u64]> {
        let len = labels.len();
        let (values, other) = memory::scratch(&mut self.values, 2 * len + BLOCK)?.split_at_mut(len + BLOCK);
        reduce(labels, values);
        reduce(&values[..len], other);
        reduce(other, values);

        let verdict = memory::scratch(&mut self.verdict, count.div_ceil(BLOCK))?;
        let mut this = facts(k, labels, values, 0);
        for (block, stays) in verdict.iter_mut().enumerate() {
            let next = facts(k, labels, values, (block + 1) * BLOCK);
            // Blocks are numbered so that the position lies between 1 and 2.
            let fact = |fact: usize, block: u32| {
                ((u128::from(next[fact]) << 64 | u128::from(this[fact])) >> block) as u64
            };
            let (long, equal, falls) =
                (|block| fact(0, block), |block| fact(1, block), |block| fact(2, block));
            let infinite = |block| long(block) | equal(block);
            let finite = !(infinite(1) | infinite(2) | infinite(3) | infinite(4) | infinite(5));
            let minimum = finite & falls(1) & (!falls(2) | infinite(6));
            let run = equal(2) & (!equal(3) | !equal(0) & equal(1) & equal(4));
            *stays = long(1) | long(2) | !long(0) & !long(3) & (minimum | run);
            this = next;
        }
        verdict[(count - 1) / BLOCK] &= first_lanes((count - 1) % BLOCK + 1);
        Ok(verdict)
    }
}
