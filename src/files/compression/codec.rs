//! The decoder of one member, in any format.

use super::format::Format;
use super::step::{Step, corrupt};
use super::xz::Xz;
use super::zstandard::Zstandard;
use crate::base::memory;
use crate::error::Error;
use crate::files::fault::Reading;
use crate::sys::decoders::{Bzip2, Call, Gzip, Status};

pub(super) enum Codec {
    Gzip(Gzip),
    Bzip2(Bzip2),
    Xz(Xz),
    Zstandard(Box<[Zstandard; 1]>),
}

impl Codec {
    /// `start` has the first [`HEADER_BYTES`](super::format::HEADER_BYTES) of the member, or all that the file has.
    pub fn new(format: Format, start: &[u8]) -> Reading<Self> {
        Ok(match format {
            Format::Gzip => Self::Gzip(Gzip::new()?),
            Format::Bzip2 => Self::Bzip2(Bzip2::new()?),
            Format::Xz => Self::Xz(Xz::new(start)?),
            Format::Zstandard => Self::Zstandard(memory::boxed(Zstandard::new())?),
        })
    }

    /// Takes bytes from `input` and gives some to `out`. It does neither only if it needs more input than it got.
    pub fn decode(&mut self, input: &[u8], out: &mut [u8]) -> Step {
        let failed = |fault| Step { consumed: 0, produced: 0, outcome: Err(fault) };
        match self {
            Self::Gzip(decoder) => step_of(decoder.decode(input, out), Format::Gzip),
            Self::Bzip2(decoder) => step_of(decoder.decode(input, out), Format::Bzip2),
            Self::Xz(decoder) => decoder.decode(input, out).unwrap_or_else(failed),
            Self::Zstandard(decoder) => decoder[0].decode(input, out).unwrap_or_else(failed),
        }
    }
}

fn step_of(call: Call, format: Format) -> Step {
    let outcome = match call.status {
        Status::Unfinished => Ok(false),
        Status::Finished => Ok(true),
        Status::Corrupt(reason) => Err(corrupt(format, reason)),
        Status::OutOfMemory => Err(Error::OutOfMemory.into()),
    };
    Step { consumed: call.consumed, produced: call.produced, outcome }
}
