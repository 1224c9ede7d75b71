//! The caller's callback, and the two ways in which a search ends early.

use std::ops::ControlFlow;

use super::sampling::Mem;
use crate::error::{Error, Result};

pub(super) type Report<'r> = &'r mut dyn FnMut(Mem) -> ControlFlow<()>;

pub(super) enum Stop {
    /// The callback wants no more matches, which is no error.
    Asked,
    Failed(Error),
}

pub(super) type Flow = std::result::Result<(), Stop>;

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

#[inline(always)]
pub(super) fn tell(report: Report, mem: Mem) -> Flow {
    if report(mem).is_break() { Err(Stop::Asked) } else { Ok(()) }
}

pub(super) fn finish(flow: Flow) -> Result<()> {
    match flow {
        Ok(()) | Err(Stop::Asked) => Ok(()),
        Err(Stop::Failed(error)) => Err(error),
    }
}
