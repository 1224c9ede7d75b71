//! The decoder of one member, in any format.

use super::format::Format;
use crate::files::fault::{Fault, Reading};

/// What one call of a decoder did.
pub(super) struct Step {
    pub consumed: usize,
    pub produced: usize,
    /// Whether the member has ended. The bytes that were produced come before a fault.
    pub outcome: Reading<bool>,
}

pub(super) enum Codec {}

impl Codec {
    pub fn new(format: Format) -> Reading<Self> {
        Err(Fault::NoDecoder(format.name()))
    }

    /// An empty `input` is the end of the file.
    pub fn decode(&mut self, _input: &[u8], _out: &mut [u8]) -> Step {
        match *self {}
    }
}
