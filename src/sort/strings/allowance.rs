//! A bound on the direct comparisons of a sort, which then stops and leaves its pieces to a better guide.
//!
//! On ordinary text the allowance lasts, and most of the text is read once. It is linear in `n`, and a part of what the
//! better guide costs, so trying first loses little.

use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

use crate::error::Error;

/// What a string is charged for taking part in a round, in bytes compared.
pub(super) const ROUND_COST: usize = 16;
/// The bytes that a thread compares before it tells the allowance.
pub(super) const CREDIT: usize = 1 << 16;

/// Why a piece was not finished.
pub(crate) enum Halt {
    Failed(Error),
    /// The allowance is spent, so the piece waits.
    Spent,
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// The outcome of work that a spent allowance may put off.
pub(crate) type Attempt<T> = Result<T, Halt>;

/// It counts bytes compared. A part is there from the start, and the rest comes as strings find their place. So a sort
/// that cannot keep pace gives up early. No more than the first part is ever saved up, or one hopeless group would
/// waste it all.
pub(crate) struct Allowance {
    remaining: AtomicIsize,
    at_start: isize,
    per_placed: usize,
}

impl Allowance {
    pub fn new(at_start: usize, per_placed: usize) -> Self {
        let at_start = (at_start + CREDIT) as isize;
        Self { remaining: AtomicIsize::new(at_start), at_start, per_placed }
    }

    /// An allowance that allows nothing.
    pub fn spent() -> Self {
        Self { remaining: AtomicIsize::new(-1), at_start: 0, per_placed: 0 }
    }

    pub(super) fn is_spent(&self) -> bool {
        self.remaining.load(Relaxed) < 0
    }

    pub(super) fn pay(&self, bytes: usize) -> Attempt<()> {
        let before = self.remaining.fetch_sub(bytes as isize, Relaxed);
        if before < bytes as isize { Err(Halt::Spent) } else { Ok(()) }
    }

    /// Adds to the allowance for strings that have found their place, unless it is spent.
    pub(super) fn reward(&self, placed: usize) {
        let more = (placed * self.per_placed) as isize;
        let _ = self
            .remaining
            .fetch_update(Relaxed, Relaxed, |left| (left >= 0).then(|| self.at_start.min(left + more)));
    }
}
