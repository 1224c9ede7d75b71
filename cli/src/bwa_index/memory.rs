//! How the memory of the process is spent.

use sparsix::{BitOrder, Options, Text};

use super::genome::Genome;
use super::strands::PER_BYTE;
use crate::failure::{Failure, Result};

const MEGABYTE: usize = 1_000_000;
/// The default is this, and three bytes for two bases.
const DEFAULT_BYTES: usize = 32 * MEGABYTE;
/// The program itself, the buffers of its reader and its files, and the unused ends of huge pages.
const OWN_BYTES: usize = 12 * MEGABYTE;

/// The most bytes that a genome may take while it is read.
pub fn room_to_read(limit: Option<usize>) -> usize {
    limit.map_or(usize::MAX, |limit| limit.saturating_sub(OWN_BYTES))
}

/// The budget of the transform. A `limit` that is too small is refused, which it is for any genome that had no room.
pub fn budget(limit: Option<usize>, genome: &Genome) -> Result<usize> {
    let strand_bytes = genome.length.div_ceil(PER_BYTE);
    let held = OWN_BYTES + genome.notes_bytes + 2 * strand_bytes;
    // Nothing reads these zeros, so they take no memory.
    let zeros = vec![0; 2 * strand_bytes];
    let text = Text::from_packed(&zeros, 0, 2 * genome.length, 2, BitOrder::HighFirst)?;
    // The forward strand is held once more while it is copied.
    let least = held + text.bwt_least_budget(&Options::new())?.max(strand_bytes);
    match limit {
        None => Ok((DEFAULT_BYTES + genome.length / 2 * 3).max(least) - held),
        Some(limit) if limit >= least => Ok(limit - held),
        Some(_) => Err(Failure::Run(format!(
            "--memory is too small for this genome, which needs at least {}M",
            least.div_ceil(MEGABYTE)
        ))),
    }
}
