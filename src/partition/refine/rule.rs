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
use crate::simd::BLOCK;

/// The labels before the first position's.
pub(super) const FRONT: usize = 2;
/// Set in a byte that stands for infinity.
const INFINITE: u8 = 0x80;

pub(super) trait Label: Copy + bytemuck::Zeroable {
    const EQUAL: Self;
    const LONG: Self;

    /// The highest byte: that of `EQUAL`, that of `LONG`, or below both.
    fn kind(self) -> u8;
    /// `vbit` of two different labels. Other arguments give some value.
    fn vbit(self, next: Self) -> u8;
}

macro_rules! labels {
    ($($type:ty),*) => {$(
        impl Label for $type {
            const EQUAL: Self = 1 << (Self::BITS - 1);
            const LONG: Self = Self::MAX;

            #[inline(always)]
            fn kind(self) -> u8 {
                (self >> (Self::BITS - 8)) as u8
            }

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

#[derive(Default)]
pub(super) struct Scratch(Vec<u8>);

/// The outcome of a phase.
pub(super) struct Verdict<'a> {
    kinds: &'a [u8],
    values: &'a [u8],
}

#[inline(always)]
fn reduce<L: Label>(from: &[L], to: &mut [u8]) {
    for start in (0..from.len() - BLOCK).step_by(BLOCK) {
        let (this, next) = (lanes(from, start), lanes(from, start + 1));
        *lanes_mut(to, start) =
            each_lane!(i => this[i].vbit(next[i]) | (this[i].kind() | next[i].kind()) & INFINITE);
    }
}

impl Scratch {
    /// Takes `padded(count)` labels, closed by [`close`].
    #[inline(always)]
    pub fn decide<L: Label>(&mut self, labels: &[L]) -> Result<Verdict<'_>> {
        let len = labels.len();
        let (values, other) = memory::scratch(&mut self.0, 2 * len)?.split_at_mut(len);
        reduce(labels, values);
        reduce(values, other);
        reduce(other, values);
        for start in (0..len).step_by(BLOCK) {
            let labels = lanes(labels, start);
            *lanes_mut(other, start) = each_lane!(i => labels[i].kind());
        }
        Ok(Verdict { kinds: other, values })
    }
}

impl Verdict<'_> {
    /// For the positions from number `start` on, 0xFF if they stay and 0 if they go. Lanes past the last
    /// position hold either.
    #[inline(always)]
    pub fn flags(&self, start: usize) -> [u8; BLOCK] {
        let (kinds, values) = (&self.kinds[start..][..BLOCK + 4], &self.values[start..][..BLOCK + 4]);
        each_lane!(i => {
            // The position lies between blocks 1 and 2.
            let long = |block: usize| kinds[i + block] == u8::LONG;
            let equal = |block: usize| kinds[i + block] == u8::EQUAL;
            let (before, this, after) = (values[i + 1], values[i + 2], values[i + 3]);
            let minimum = (before < INFINITE) & (before > this) & (this < after);
            let run = equal(2) & (!equal(3) | (!equal(0) & equal(1) & equal(4)));
            let stays = long(1) | long(2) | (!long(0) & !long(3) & (minimum | run));
            u8::from(stays).wrapping_neg()
        })
    }
}
