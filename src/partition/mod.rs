//! Builds a `tau`-partitioning set, in three stages. Each only removes positions, and keeps (a), (b) and (c).
//!
//! | Paper | File | Job |
//! |---|---|---|
//! | Sections 3 and 4 | `refine` | thins all positions to O(n / tau), by Cole-Vishkin phases |
//! | Section 5, first stage | `periodic` | drops those inside periodic stretches |
//! | Section 5, second stage | `letters` | gives short blocks a letter |
//! | Section 5, recompression | `recompress` | merges short blocks in pairs |
//!
//! A *block* is the text between two neighbouring positions. `schedule` holds the stages' constants, and `positions`
//! the result. With `b = n / tau`, a build takes O(n log_b n) time and O(b) words.

mod letters;
mod periodic;
pub(crate) mod positions;
mod recompress;
mod refine;
mod schedule;

use std::fmt;

pub(crate) use positions::Positions;
pub use schedule::DEFAULT_TAU;
pub(crate) use schedule::{LEAST_VALID_TAU, Schedule};

use crate::base::{Job, Options, Stage, Uint, Width, each_width, memory, with_width};
use crate::error::{Error, Result, ensure};
use crate::text::{Symbols, Text};

/// A `tau`-partitioning set of a text: positions that are chosen alike wherever the text is alike.
///
/// For a text `s` of `n` symbols, with both ends of a range included:
///
/// - (a) if `s[i - tau..i + tau]` equals `s[j - tau..j + tau]`, then `i` and `j` are both in the set or both not;
/// - (b) if `i` and `j` are in the set and `s[i..i + l]` equals `s[j..j + l]`, then for `d < l - tau`,
///   `i + d` and `j + d` are both in the set or both not;
/// - (c) if neighbours `i` and `j` are more than `tau` apart, `s[i..j]` has a period of at most `tau / 4`;
/// - conversely, if `s[i..j]` has such a period, no position lies from `i + tau` to `j - tau`.
///
/// The set holds 0 and `n - 1`. It has at most `40 n / tau + 2` positions, and about `8 n / tau` on ordinary text.
pub struct Partition<'a> {
    pub(crate) text: Text<'a>,
    pub(crate) tau: usize,
    pub(crate) set: Width<Positions<'a, u32>, Positions<'a, u64>>,
    /// The number of positions after refinement and after the filter.
    pub(crate) earlier_lens: [usize; 2],
}

impl<'a> Partition<'a> {
    /// Builds the set. `tau` is 0 for [`DEFAULT_TAU`], or at least 4, and may exceed the length.
    ///
    /// With `b = n / tau`, this takes O(n log_b n) time and O(b) words.
    pub fn build(text: &Text<'a>, tau: usize, options: &Options) -> Result<Self> {
        let schedule = Schedule::new(tau)?;
        let is_wide = options.wide(text.len());
        let mut earlier_lens = [0; 2];
        let set = Job::run(options, |job| {
            let symbols = text.symbols();
            Ok(with_width!(is_wide, P => build::<P>(job, symbols, schedule, &mut earlier_lens)?))
        })?;
        Ok(Self { text: text.clone(), tau: schedule.tau, set, earlier_lens })
    }

    /// The text that the set was built over.
    pub fn text(&self) -> &Text<'a> {
        &self.text
    }

    /// The `tau` of the set; never 0.
    pub fn tau(&self) -> usize {
        self.tau
    }

    /// The number of positions.
    pub fn len(&self) -> usize {
        each_width!(&self.set, set => set.values.len())
    }

    /// Whether there are no positions, which is so for the empty text alone.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of positions that [`Stage::Refine`], [`Stage::Filter`] or [`Stage::Recompress`] left.
    pub fn len_after(&self, stage: Stage) -> Option<usize> {
        match stage {
            Stage::Refine => Some(self.earlier_lens[0]),
            Stage::Filter => Some(self.earlier_lens[1]),
            Stage::Recompress => Some(self.len()),
            _ => None,
        }
    }

    /// The positions, in ascending order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = usize> + DoubleEndedIterator {
        (0..self.len()).map(|index| each_width!(&self.set, set => set.values[index].get()))
    }

    /// Fills `out` with the positions from index `first` on.
    pub fn read_positions(&self, first: usize, out: &mut [usize]) -> Result<()> {
        each_width!(&self.set, set => crate::base::read_uints(&set.values, first, out))
    }

    /// The first position of the set at or after `position`, which may be the length. There is one for
    /// every position below the length. Time: O(1).
    pub fn successor(&self, position: usize) -> Result<Option<usize>> {
        ensure(position <= self.text.len(), Error::Position)?;
        Ok(each_width!(&self.set, set => set.values.get(set.successor(position)).map(|x| x.get())))
    }

    /// The memory that the set takes, without the text.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + each_width!(&self.set, set => set.bytes())
    }
}

impl fmt::Debug for Partition<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Partition")
            .field("text", &self.text)
            .field("tau", &self.tau)
            .field("len", &self.len())
            .finish()
    }
}

/// Runs the three stages, and notes in `earlier_lens` what the first two left.
pub(crate) fn build<P: Uint>(
    job: Job,
    text: Symbols,
    schedule: Schedule,
    earlier_lens: &mut [usize; 2],
) -> Result<Positions<'static, P>> {
    let positions = if schedule.tau >= text.len() {
        // No condition applies, and the two ends suffice.
        job.begin(Stage::Refine, 0)?;
        let ends = (0..text.len()).step_by(text.len().max(2) - 1);
        let mut positions = Vec::new();
        memory::extend(&mut positions, ends.map(P::new))?;
        *earlier_lens = [positions.len(); 2];
        positions.into()
    } else {
        let positions = refine::refine(job, text, schedule)?;
        earlier_lens[0] = positions.len();
        let letters = periodic::filter(job, text, schedule, positions)?;
        earlier_lens[1] = letters.positions.len();
        recompress::recompress(letters)?
    };
    Positions::new(job, &positions, text.len(), schedule.tau)
}
