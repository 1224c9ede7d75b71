//! What one call of a decoder did.

use super::format::Format;
use crate::files::fault::{Fault, Reading};

pub(super) struct Step {
    pub consumed: usize,
    pub produced: usize,
    /// Whether the member has ended. The bytes that were produced come before a fault.
    pub outcome: Reading<bool>,
}

pub(super) fn corrupt(format: Format, reason: &'static str) -> Fault {
    Fault::CorruptData { format: format.name(), reason }
}
