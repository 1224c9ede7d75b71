//! The kinds of round, and the keys of a pivot round.

use crate::text::Coding;

/// What the keys of a round are.
#[derive(Clone, Copy)]
pub(crate) enum Round {
    /// The next symbols.
    Prefix(Coding),
    /// The lowest byte of the next symbol, in which alone the strings can differ there.
    LowByte,
    /// The guide is yet to choose, from a survey of the group.
    Undecided,
    /// The LCE with the suffix at this position, up to a limit, and the side of it.
    Pivot(usize, Limit),
    /// The guide's ranks of the suffixes at this offset into the strings.
    Ranks(isize),
    /// The lengths of suffixes of which each is a prefix of the longer ones.
    Length,
    /// The entries of equal strings.
    Entry,
    /// There are none: the group stays as it is.
    Tied,
}

/// A round, and the symbols that its strings share.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub round: Round,
    pub depth: usize,
}

/// The depth at which comparisons with a pivot stop. It has 32 bits, which keeps a [`Step`] small.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Limit(u32);

impl Limit {
    pub const NONE: Self = Self(u32::MAX);

    /// A depth that does not fit gives no limit.
    #[inline(always)]
    pub fn at(depth: usize) -> Self {
        u32::try_from(depth).map_or(Self::NONE, Self)
    }

    #[inline(always)]
    pub fn depth(self) -> usize {
        if self == Self::NONE { usize::MAX } else { self.0 as usize }
    }
}

/// The pivot key of a suffix that equals the pivot, or agrees with it up to the limit.
pub(crate) const EQUAL: u64 = 1 << 63;

/// The pivot key of a suffix that parts from the pivot after `lce` symbols: that number, or its complement if the suffix
/// is the greater.
#[inline(always)]
pub(super) fn pivot_key(lce: usize, is_greater: bool) -> u64 {
    lce as u64 ^ u64::from(is_greater).wrapping_neg()
}

/// The LCE that a pivot key stands for. For [`EQUAL`] it is longer than any text.
#[inline(always)]
pub(super) fn pivot_lce(key: u64) -> usize {
    key.min(!key) as usize
}
