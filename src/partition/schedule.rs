//! The constants of the construction, as functions of `tau`. `docs/algorithm.md` derives them.

use crate::error::{Error, Result};

/// The `tau` that 0 stands for.
pub const DEFAULT_TAU: usize = 3072;

/// The number of recompression rounds.
pub(super) const ROUNDS: usize = 2;

#[derive(Clone, Copy)]
pub(crate) struct Schedule {
    pub tau: usize,
}

impl Schedule {
    /// Takes `tau` as callers give it.
    pub fn new(tau: usize) -> Result<Self> {
        match tau {
            0 => Ok(Self { tau: DEFAULT_TAU }),
            1..4 => Err(Error::Tau),
            _ => Ok(Self { tau }),
        }
    }

    /// The threshold of the last refinement phase, or 0 if there is none.
    pub fn top(self) -> usize {
        self.tau / 20
    }

    /// The thresholds of all phases: 1, then from the first of `top, top / 2, ...` that is at most 6 up
    /// to `top`.
    pub fn thresholds(self) -> impl Iterator<Item = usize> + Clone {
        let top = self.top();
        let halvings = (0..usize::BITS).take_while(move |&shift| top >> shift > 6).count();
        let later = (0..=halvings).rev().map(move |shift| top >> shift).filter(|&threshold| threshold > 1);
        (top > 0).then_some(1).into_iter().chain(later)
    }

    /// The longest period that counts as periodic.
    pub fn period(self) -> usize {
        self.tau / 4
    }

    /// The length of the strings that the filter and the letters compare.
    pub fn string_len(self) -> usize {
        self.tau / 2 + 1
    }

    /// The longest block that recompression merges with a neighbour.
    pub fn mergeable(self) -> usize {
        self.tau / 8
    }

    /// The most positions that any stage leaves in a text of `length` symbols.
    pub fn most_positions(self, length: usize) -> usize {
        (2 * (length / (self.top() + 2)) + 2).min(length)
    }
}
