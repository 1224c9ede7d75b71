//! The peak memory of building a set or an index, worked out before it runs. `docs/tau.md` explains the constants, and
//! `tests/memory.rs` holds the builds to them.

use crate::base::Options;
use crate::error::{Error, Result, ensure};
use crate::lce::Lce;
use crate::partition::{LEAST_VALID_TAU, Partition, Schedule};

/// Which texts an estimate holds for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bound {
    /// Every text: a guarantee.
    WorstCase,
    /// Texts like DNA, prose and source code: a forecast.
    Typical,
}

/// The buffers of one thread.
pub(crate) const PER_THREAD: usize = 1 << 20;
/// The greatest length that has an estimate. No machine addresses more, and it keeps the products in range.
pub(crate) const MOST_LENGTH: usize = 1 << 56;
/// The positions for each `tau` symbols of ordinary text, with some room: after refinement, and at the end.
const TYPICAL_REFINED: usize = 16;
const TYPICAL_FINAL: usize = 9;
/// The most bytes for each position that recompression's list of letter pairs takes. Ordinary text has few pairs.
const PAIR_BYTES: usize = 8;

struct Sizes {
    length: usize,
    bound: Bound,
    /// The bytes in a stored word.
    word: usize,
    fixed: usize,
}

impl Sizes {
    fn new(length: usize, bound: Bound, options: &Options) -> Result<Self> {
        ensure(length <= MOST_LENGTH, Error::LengthOverflow)?;
        let word = if options.wide(length) { 8 } else { 4 };
        Ok(Self { length, bound, word, fixed: PER_THREAD * options.threads })
    }

    /// The number of positions after a stage that leaves `typical` for each `tau` symbols of ordinary text.
    fn positions(&self, schedule: Schedule, typical: usize) -> usize {
        if schedule.tau >= self.length {
            return self.length.min(2);
        }
        let most = schedule.most_positions(self.length);
        match self.bound {
            Bound::WorstCase => most,
            Bound::Typical => (typical * self.length / schedule.tau).min(most),
        }
    }

    /// The set's directory, whose buckets have more than `4 tau` symbols.
    fn directory(&self, schedule: Schedule) -> usize {
        self.word * (self.length / schedule.tau / 4 + 1)
    }

    /// The peak while a set is built: two and a quarter integers for each refined position, and the pairs.
    fn partition(&self, schedule: Schedule) -> usize {
        let pairs = if self.bound == Bound::WorstCase { PAIR_BYTES } else { 0 };
        self.positions(schedule, TYPICAL_REFINED) * (9 * self.word / 4 + pairs) + self.directory(schedule)
    }

    /// The greater of that peak and the one of ranking: 8 integers and 3 bytes for each final position.
    fn lce(&self, schedule: Schedule) -> usize {
        let ranking =
            self.positions(schedule, TYPICAL_FINAL) * (8 * self.word + 3) + self.directory(schedule);
        ranking.max(self.partition(schedule))
    }

    /// The least `tau` whose peak, by `variable`, fits the budget. The peak never grows with `tau`.
    fn tau_for(&self, budget: usize, variable: fn(&Self, Schedule) -> usize) -> Result<usize> {
        let fits = |tau: usize| self.fixed + variable(self, Schedule { tau }) <= budget;
        let (mut low, mut high) = (LEAST_VALID_TAU, self.length.max(LEAST_VALID_TAU));
        ensure(fits(high), Error::Budget)?;
        while low < high {
            let middle = low.midpoint(high);
            (low, high) = if fits(middle) { (low, middle) } else { (middle + 1, high) };
        }
        Ok(low)
    }
}

impl Partition<'_> {
    /// The most heap memory that [`build`](Self::build) holds at once for a text of `length` symbols, the
    /// result included.
    pub fn peak_bytes(length: usize, tau: usize, bound: Bound, options: &Options) -> Result<usize> {
        let sizes = Sizes::new(length, bound, options)?;
        Ok(sizes.fixed + sizes.partition(Schedule::new(tau)?))
    }

    /// The least `tau` for which [`peak_bytes`](Self::peak_bytes) is at most `budget`.
    pub fn tau_for_budget(length: usize, budget: usize, bound: Bound, options: &Options) -> Result<usize> {
        Sizes::new(length, bound, options)?.tau_for(budget, Sizes::partition)
    }
}

impl Lce<'_> {
    /// The most heap memory that [`build`](Self::build) holds at once for a text of `length` symbols, the
    /// result included.
    pub fn peak_bytes(length: usize, tau: usize, bound: Bound, options: &Options) -> Result<usize> {
        let sizes = Sizes::new(length, bound, options)?;
        Ok(sizes.fixed + sizes.lce(Schedule::new(tau)?))
    }

    /// The least `tau` for which [`peak_bytes`](Self::peak_bytes) is at most `budget`.
    pub fn tau_for_budget(length: usize, budget: usize, bound: Bound, options: &Options) -> Result<usize> {
        Sizes::new(length, bound, options)?.tau_for(budget, Sizes::lce)
    }
}
