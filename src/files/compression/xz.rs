//! The decoder of one stream of xz.
//!
//! The crate allocates nothing if it is handed its dictionary. That is sized for the stream's first block: `xz` gives
//! every block the same, unless it is told otherwise block by block.

use xz4rust::{XzDecoder, XzError};

use super::format::Format;
use super::step::{Step, corrupt};
use crate::base::memory;
use crate::files::fault::{Fault, Reading};

pub(super) struct Xz(Box<[XzDecoder<'static>; 1]>);

impl Xz {
    /// `start` holds the header of the first block, unless the stream has none or ends before.
    pub fn new(start: &[u8]) -> Reading<Self> {
        // A decoder without a dictionary tells the size that it lacks.
        let mut decoder = Self::with_dictionary(0)?;
        let size = match decoder.0[0].decode(start, &mut [0]) {
            Err(XzError::DictionaryTooLarge(size)) => size as usize,
            _ => 0,
        };
        drop(decoder);
        Self::with_dictionary(size)
    }

    fn with_dictionary(size: usize) -> Reading<Self> {
        // Pages that a short stream leaves untouched cost nothing.
        Ok(Self(memory::boxed(XzDecoder::with_alloc_dict(memory::zeroed(size)?, 0))?))
    }

    pub fn decode(&mut self, input: &[u8], out: &mut [u8]) -> Reading<Step> {
        if input.is_empty() {
            return Ok(Step { consumed: 0, produced: 0, outcome: Ok(false) });
        }
        let done = self.0[0].decode(input, out).map_err(fault_of)?;
        let (consumed, produced) = (done.input_consumed(), done.output_produced());
        Ok(Step { consumed, produced, outcome: Ok(done.is_end_of_stream()) })
    }
}

fn fault_of(error: XzError) -> Fault {
    match error {
        XzError::DictionaryTooLarge(_) | XzError::UnsupportedLzmaProperties(_) => Fault::Foreign(
            "this xz data needs a dictionary of over 3 GiB, or one that grows; decompress it first",
        ),
        XzError::UnsupportedStreamHeaderOption
        | XzError::UnsupportedBlockHeaderOption
        | XzError::UnsupportedBcjFilter(_)
        | XzError::UnsupportedCheckType(_) => corrupt(Format::Xz, "unsupported options"),
        _ => corrupt(Format::Xz, "failed integrity check"),
    }
}
