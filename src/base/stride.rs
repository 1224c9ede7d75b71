//! Evenly spaced positions of a text.

/// The positions `first`, `first + step` and so on. They are numbered by *slots*, from 0.
#[derive(Clone, Copy)]
pub(crate) struct Stride {
    pub first: usize,
    pub step: usize,
}

impl Stride {
    /// Every position.
    pub const ALL: Self = Self { first: 0, step: 1 };

    #[inline(always)]
    pub fn position(self, slot: usize) -> usize {
        self.first + slot * self.step
    }

    /// The slot of one of the positions.
    #[inline(always)]
    pub fn slot(self, position: usize) -> usize {
        // The usual step is spared a division.
        if self.step == 1 { position - self.first } else { (position - self.first) / self.step }
    }
}
