//! Where the LMS suffixes of a stride are.

use crate::base::{Job, LargeArray, Stride, Uint};
use crate::error::Result;
use crate::simd::prefetch;

pub(in crate::suffixes) struct Marks {
    /// A bit for each slot of the stride, set where it holds an LMS suffix.
    pub bits: LargeArray<u64>,
    pub count: usize,
    pub stride: Stride,
}

impl Marks {
    /// The positions of the LMS suffixes after the stride's `position`, in ascending order.
    #[inline(always)]
    pub(super) fn after(&self, position: usize) -> impl Iterator<Item = usize> {
        let slot = self.stride.slot(position);
        let mut word = slot / 64;
        let mut rest = self.bits[word] & u64::MAX << (slot % 64) << 1;
        std::iter::from_fn(move || {
            while rest == 0 {
                word += 1;
                rest = *self.bits.get(word)?;
            }
            let slot = 64 * word + rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(self.stride.position(slot))
        })
    }

    /// The positions of the LMS suffixes that one word of the bits marks, in descending order.
    #[inline(always)]
    pub(super) fn in_word_backward(&self, word: usize) -> impl Iterator<Item = usize> {
        let mut rest = self.bits[word].reverse_bits();
        (0..rest.count_ones()).map(move |_| {
            let slot = 64 * word + 63 - rest.trailing_zeros() as usize;
            rest &= rest - 1;
            self.stride.position(slot)
        })
    }

    /// Fills `out` with all the positions, in ascending order.
    pub(super) fn list<W: Uint>(&self, job: Job, out: &mut [W]) -> Result<()> {
        let mut slots = out.iter_mut().rev();
        for word in (0..self.bits.len()).rev() {
            job.poll(word)?;
            self.in_word_backward(word).zip(&mut slots).for_each(|(position, slot)| *slot = W::new(position));
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, position: usize) {
        prefetch(&self.bits, self.stride.slot(position) / 64);
    }

    /// A number for each LMS suffix: they ascend with the positions, which are two steps apart or more.
    #[inline(always)]
    pub(super) fn cell(&self, position: usize) -> usize {
        position >> (2 * self.stride.step).ilog2()
    }

    /// A bound on those numbers.
    pub(super) fn cells(&self) -> usize {
        self.cell(self.stride.position(64 * self.bits.len())) + 1
    }
}
