//! The constants of the construction, as functions of `tau`. `docs/proof-set.md` derives them, and
//! `docs/algorithm.md` says where they differ from the paper's.
//!
//! Invariant: the contexts that all stages read add up to at most `tau` on each side, which gives (a) and (b). To the
//! right, refinement takes `tau / 2` and the filter `tau / 4` more, and each round of recompression adds `tau / 8`.
//! Nothing is left over, so raising one constant means lowering another.

use crate::error::{Error, Result};

/// The `tau` that 0 stands for.
pub const DEFAULT_TAU: usize = 3072;

/// The least `tau` for which `tau / 4`, the longest period, is not 0.
pub(crate) const LEAST_VALID_TAU: usize = 4;
/// `tau` over the last threshold. Refinement reads ten thresholds to the right, which must fit in `tau / 2`.
const TAU_PER_TOP: usize = 20;
/// The greatest threshold of the second phase. It leaves at least 8 symbols in two blocks, and the bound on the size
/// needs the threshold plus 2.
const MOST_SECOND_THRESHOLD: usize = 6;
/// The number of recompression rounds: as many as the context has room for.
pub(super) const ROUNDS: usize = 2;
const _: () = assert!(
    10 * 8 <= (8 - 2 - ROUNDS) * TAU_PER_TOP,
    "in eighths of tau, the filter takes 2 and each round 1, and ten thresholds must fit in the rest"
);

#[derive(Clone, Copy)]
pub(crate) struct Schedule {
    pub tau: usize,
}

impl Schedule {
    /// Takes `tau` as callers give it.
    pub fn new(tau: usize) -> Result<Self> {
        match tau {
            0 => Ok(Self { tau: DEFAULT_TAU }),
            1..LEAST_VALID_TAU => Err(Error::Tau),
            _ => Ok(Self { tau }),
        }
    }

    /// The threshold of the last refinement phase, or 0 if there is none.
    pub fn top(self) -> usize {
        self.tau / TAU_PER_TOP
    }

    /// The thresholds of all phases: 1, then from the first of `top, top / 2, ...` that is at most
    /// [`MOST_SECOND_THRESHOLD`] up to `top`.
    pub fn thresholds(self) -> impl Iterator<Item = usize> + Clone {
        let top = self.top();
        let halvings =
            (0..usize::BITS).take_while(move |&shift| top >> shift > MOST_SECOND_THRESHOLD).count();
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
