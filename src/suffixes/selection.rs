//! Which suffixes of a text are meant.

use std::{fmt, ops::RangeInclusive};

use bytemuck::cast_slice;

use crate::base::{Job, LargeArray, Uint, Width, each_width};
use crate::error::{Error, Result, ensure};
use crate::partition::Partition;
use crate::sys::{Bytes, Shared};
use crate::text::Text;

mod sealed {
    pub trait Sealed: bytemuck::Pod {}
}

/// A word that holds a position or an LCP value: `u32`, `u64` or `usize`.
pub trait Position: sealed::Sealed {}

impl sealed::Sealed for u32 {}
impl sealed::Sealed for u64 {}
impl sealed::Sealed for usize {}
impl Position for u32 {}
impl Position for u64 {}
impl Position for usize {}

/// The first symbols of the suffixes that are kept, from the least to the greatest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Filter(u64, u64);

impl Filter {
    pub const NONE: Self = Self(0, u64::MAX);

    pub fn and(self, symbols: RangeInclusive<u64>) -> Self {
        Self(self.0.max(*symbols.start()), self.1.min(*symbols.end()))
    }

    #[inline(always)]
    pub fn keeps(self, symbol: u64) -> bool {
        (self.0 <= symbol) & (symbol <= self.1)
    }
}

#[derive(Clone)]
pub(super) enum Source<'a> {
    Strided {
        first: usize,
        step: usize,
    },
    /// The bytes of narrow or wide words.
    List {
        words: Bytes<'a>,
        is_wide: bool,
    },
    Set(Shared<Width<LargeArray<u32>, LargeArray<u64>>>),
}

/// Says which suffixes of a text are to be sorted, without listing them where it need not.
///
/// A selection never holds a position twice, or one that lies in no record.
#[derive(Clone)]
pub struct Selection<'a> {
    pub(super) text: Text<'a>,
    pub(super) source: Source<'a>,
    pub(super) filter: Filter,
}

impl<'a> Selection<'a> {
    fn new(text: &Text<'a>, source: Source<'a>) -> Self {
        Self { text: text.clone(), source, filter: Filter::NONE }
    }

    /// The positions `first`, `first + step` and so on. `first` is at most the length of the text.
    pub fn strided(text: &Text<'a>, first: usize, step: usize) -> Result<Self> {
        ensure(step > 0, Error::Step)?;
        ensure(first <= text.len(), Error::Position)?;
        Ok(Self::new(text, Source::Strided { first, step }))
    }

    /// The caller's `positions`, in any order. Repeated ones count once. Each use of the selection checks that they
    /// are below the length of the text.
    pub fn list<W: Position>(text: &Text<'a>, positions: &'a [W]) -> Self {
        Self::new(
            text,
            Source::List { words: Bytes::borrowed(cast_slice(positions)), is_wide: size_of::<W>() == 8 },
        )
    }

    /// The positions of a partitioning set, which are copied.
    pub fn partition(set: &Partition<'a>) -> Result<Self> {
        fn copy<P: Uint>(job: Job, words: &[P]) -> Result<LargeArray<P>> {
            job.tabulate(words.len(), |at| words[at])
        }
        let copy = Job::run(&Default::default(), |job| {
            Ok(each_width!(map &set.set, set => copy(job, &set.values)?))
        })?;
        Ok(Self::new(set.text(), Source::Set(Shared::new(copy)?)))
    }

    /// Keeps, of the suffixes selected so far, those whose first symbol lies in `symbols`.
    #[must_use]
    pub fn keep_symbols(self, symbols: RangeInclusive<u64>) -> Self {
        Self { filter: self.filter.and(symbols), ..self }
    }

    /// The text whose suffixes are selected.
    pub fn text(&self) -> &Text<'a> {
        &self.text
    }

    pub(crate) fn filter(&self) -> Filter {
        self.filter
    }

    pub(crate) fn with_filter(self, filter: Filter) -> Self {
        Self { filter, ..self }
    }

    /// The caller's list, or nothing.
    pub(crate) fn list_bytes(&self) -> &[u8] {
        if let Source::List { words, .. } = &self.source { words } else { &[] }
    }

    /// The most suffixes that the selection can hold, without a look at the text or the list.
    pub(super) fn most(&self) -> usize {
        match &self.source {
            Source::Strided { first, step } => (self.text.len() - first).div_ceil(*step),
            Source::List { words, is_wide } => words.len() / if *is_wide { 8 } else { 4 },
            Source::Set(positions) => each_width!(&**positions, positions => positions.len()),
        }
    }
}

impl fmt::Debug for Selection<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Selection").field("text", &self.text).field("most", &self.most()).finish()
    }
}
