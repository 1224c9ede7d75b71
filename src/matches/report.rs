//! What the caller asks for, its callback, and the two ways in which a search ends early.

use std::ops::ControlFlow;

use super::sampling::Mem;
use crate::error::{Error, Result};

/// Which matches [`Matcher::find`](crate::Matcher::find) reports. Each kind is a part of the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MatchKind {
    /// Those that extend at neither end: MEMs, as with mummer's `-maxmatch`.
    Maximal,
    /// Those that also lie inside no longer one in the query: SMEMs, with every place of each.
    SuperMaximal,
    /// Those that also occur once in the text, as with `-mumreference`.
    UniqueInText,
    /// Those that also occur once in the query: MUMs, as with `-mum`.
    Unique,
}

#[derive(Clone, Copy)]
pub(crate) struct Request {
    pub kind: MatchKind,
    /// At least the matcher's own.
    pub min_length: usize,
    /// The most places that are reported for one stretch of the query. For MEMs it needs `counts`.
    pub max_places: usize,
    /// Whether the places of MEMs are counted. Those of the other kinds always are.
    pub counts: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Match {
    /// Its query position counts along its own strand.
    pub mem: Mem,
    /// The index of that strand among those of the search.
    pub strand: usize,
    /// The number of matches of the same stretch of the query.
    pub count: usize,
}

pub(crate) type Report<'r, T = Mem> = &'r mut dyn FnMut(T) -> ControlFlow<()>;

/// Why a search or a listing ends early.
pub(crate) enum Stop {
    /// Whoever takes the results wants no more, which is no error.
    Enough,
    Failed(Error),
}

pub(crate) type Flow = std::result::Result<(), Stop>;

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

#[inline(always)]
pub(super) fn tell<T>(report: Report<T>, found: T) -> Flow {
    go_on(report(found))
}

/// Ends the search if that is the callback's `answer`.
#[inline(always)]
pub(crate) fn go_on(answer: ControlFlow<()>) -> Flow {
    if answer.is_break() { Err(Stop::Enough) } else { Ok(()) }
}

pub(crate) fn finish(flow: Flow) -> Result<()> {
    match flow {
        Ok(()) | Err(Stop::Enough) => Ok(()),
        Err(Stop::Failed(error)) => Err(error),
    }
}
