//! Samples with their contexts, and the comparison of two.

use bytemuck::{Pod, Zeroable};

use super::corpus::Corpus;
use super::marks::Marks;
use super::shape::Shape;
use crate::base::Job;
use crate::simd::{Kernels, LANES};

/// A sample is one word: its position in the low bits, and a part of a hash in the others.
#[derive(Clone, Copy)]
pub(super) struct Packing {
    position_mask: u64,
}

impl Packing {
    pub fn new(length: usize) -> Self {
        Self { position_mask: length.next_power_of_two() as u64 - 1 }
    }

    #[inline(always)]
    pub fn pack(self, position: usize, hash: u64) -> u64 {
        hash & !self.position_mask | position as u64
    }

    #[inline(always)]
    pub fn position(self, sample: u64) -> usize {
        (sample & self.position_mask) as usize
    }

    #[inline(always)]
    pub fn share_hash(self, a: u64, b: u64) -> bool {
        a ^ b <= self.position_mask
    }

    /// The part of the hash that `sample` holds, in the low bits.
    #[inline(always)]
    pub fn hash(self, sample: u64) -> usize {
        (sample >> self.position_mask.trailing_ones()) as usize
    }
}

/// A sample with its *context*: the symbols of all the windows that hold its key.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Member {
    pub position: usize,
    /// The symbols of the context before the position, and from it on.
    pub left: u32,
    pub right: u32,
}

#[derive(Clone, Copy)]
pub(super) enum Side {
    Left,
    Right,
}

impl Member {
    /// What is left of one side of the context after its first `count` symbols.
    #[inline(always)]
    pub fn after(self, side: Side, count: u32) -> Self {
        match side {
            Side::Left => {
                Self { position: self.position - count as usize, left: self.left - count, right: 0 }
            }
            Side::Right => {
                Self { position: self.position + count as usize, left: 0, right: self.right - count }
            }
        }
    }
}

/// What the work on all groups shares.
#[derive(Clone, Copy)]
pub(super) struct Search<'a> {
    pub job: Job<'a>,
    pub corpus: &'a Corpus<'a>,
    pub shape: Shape,
    pub marks: Marks<'a>,
    pub packing: Packing,
}

impl Search<'_> {
    #[inline(always)]
    pub fn member(&self, position: usize) -> Member {
        self.within(position, self.shape.keys - 1, self.shape.window)
    }

    /// A member whose context has `left` and `right` symbols, unless its record ends first.
    #[inline(always)]
    pub fn within(&self, position: usize, left: usize, right: usize) -> Member {
        const MOST: usize = u32::MAX as usize;
        let (text, at) = self.corpus.locate(position);
        let left = text.cut_left(at + 1, left.min(MOST) + 1) - 1;
        Member { position, left: left as u32, right: text.cut(at, right.min(MOST)) as u32 }
    }

    /// Marks what two members show about each other. Returns how far they agree to the left and to the right.
    #[inline(always)]
    pub fn compare_pair(&self, cpu: impl Kernels, a: Member, b: Member) -> (usize, usize) {
        let (left, right) = (self.agreement_left(cpu, a, b), self.agreement_right(cpu, a, b));
        let (corpus, windows) = (self.corpus, (left + right + 1).saturating_sub(self.shape.window));
        if windows > 0 {
            for (own, other) in [(a.position, b.position), (b.position, a.position)] {
                let is_repeat = |start: usize| corpus.is_repeat(start, corpus.copy_at(other + start - own));
                let starts = own - left..own - left + windows;
                if corpus.face_each_other(own, other) {
                    starts
                        .filter(|&start| is_repeat(start))
                        .for_each(|start| self.marks.set(start..start + 1));
                } else if is_repeat(starts.start) {
                    self.marks.set(starts);
                }
            }
        }
        (left, right)
    }

    /// Whether all windows that hold the key of this target are marked. Near the ends of a record they never are.
    #[inline(always)]
    pub fn is_settled(&self, position: usize) -> bool {
        (position + 1)
            .checked_sub(self.shape.keys)
            .is_some_and(|first| self.marks.has_all(first..position + 1))
    }

    /// How many symbols of two contexts agree before their positions.
    #[inline(always)]
    fn agreement_left(&self, cpu: impl Kernels, a: Member, b: Member) -> usize {
        // Whole vectors are compared faster than a part of one, so this reads on past the contexts.
        let most = a.left.min(b.left) as usize;
        let read = most.next_multiple_of(LANES);
        let ((a, i), (b, j)) = (self.corpus.view(a.position), self.corpus.view(b.position));
        let agreed = a.until(i).from(i.saturating_sub(read)).common_suffix(cpu, b.until(j));
        agreed.min(most)
    }

    /// How many agree from their positions on.
    #[inline(always)]
    fn agreement_right(&self, cpu: impl Kernels, a: Member, b: Member) -> usize {
        let ((own, i), (other, j)) = (self.corpus.view(a.position), self.corpus.view(b.position));
        own.from(i).until(a.right.min(b.right) as usize).common_prefix(cpu, other.from(j))
    }

    /// How far `member` agrees with `pivot` on one side, and its next symbol there, unless its context ends.
    #[inline(always)]
    pub fn departure(
        &self,
        cpu: impl Kernels,
        member: Member,
        pivot: Member,
        side: Side,
    ) -> (usize, Option<u64>) {
        let (agreed, length) = match side {
            Side::Left => (self.agreement_left(cpu, member, pivot), member.left),
            Side::Right => (self.agreement_right(cpu, member, pivot), member.right),
        };
        if agreed == length as usize {
            return (agreed, None);
        }
        let (symbols, at) = self.corpus.view(member.position);
        (agreed, symbols.get(if let Side::Left = side { at - agreed - 1 } else { at + agreed }))
    }

    #[inline(always)]
    pub fn prefetch_side(&self, member: Member, side: Side) {
        let (symbols, at) = self.corpus.view(member.position);
        symbols.prefetch_bytes(if let Side::Left = side { at.saturating_sub(LANES) } else { at }, LANES);
    }
}
