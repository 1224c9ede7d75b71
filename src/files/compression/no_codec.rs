//! Stands for `codec` in a build without the feature `files`, which knows the formats and refuses them.

use super::format::Format;
use super::step::Step;
use crate::files::fault::{Fault, Reading};

pub(super) enum Codec {}

impl Codec {
    pub fn new(format: Format, _start: &[u8]) -> Reading<Self> {
        Err(Fault::NoDecoder(format.name()))
    }

    pub fn decode(&mut self, _input: &[u8], _out: &mut [u8]) -> Step {
        match *self {}
    }
}
