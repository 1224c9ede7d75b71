//! bwa's `.bwt` and `.sa`. Numbers are 64-bit words.
//!
//! Both start with the primary row, and the running totals of the four bases. `.bwt` goes on with blocks of 128 symbols,
//! of which the last may be short: the counts of the bases before it, and then 32-bit words with the first symbol
//! highest. The counts of all bases end it. `.sa` goes on with the step, the length, and the samples but for row 0.

use super::files::{Files, Writer};
use super::strands::{PER_BYTE, pack};
use super::transform::{BLOCK, CountedBlocks, Counts, Format};
use crate::failure::Result;

const PER_WORD: usize = 16;
const STEP: usize = 32;
/// The bytes with which both files start.
const HEADER_BYTES: usize = 5 * 8;

pub struct Bwa<'f> {
    files: &'f Files,
    bwt: CountedBlocks<'f>,
    samples: Writer<'f>,
}

impl<'f> Bwa<'f> {
    pub fn new(files: &'f Files) -> Self {
        // The sample of row 0 is the length, which the header has in that place.
        let mut samples = files.writer(".sa", HEADER_BYTES);
        samples.put_words([STEP]);
        let bwt = CountedBlocks::new(files.writer(".bwt", HEADER_BYTES));
        Self { files, bwt, samples }
    }
}

/// Writes the first `len` symbols of a block.
#[inline]
fn put_block(out: &mut Writer, counts: &mut Counts, block: &[u8; BLOCK], len: usize) {
    out.put_words(counts.0);
    counts.add(&block[..len]);
    let fours = block.as_chunks().0;
    // The bytes of a word lie in the reverse order.
    let bytes: [u8; BLOCK / PER_BYTE] = std::array::from_fn(|at| pack(fours[at ^ 3]));
    out.put(&bytes[..len.next_multiple_of(PER_WORD) / PER_BYTE]);
}

impl Format for Bwa<'_> {
    fn step(&self) -> usize {
        STEP
    }

    fn add(&mut self, _: Option<usize>, symbols: &[u8]) {
        self.bwt.add(symbols, put_block);
    }

    fn add_samples(&mut self, samples: &mut dyn Iterator<Item = usize>) {
        self.samples.put_words(samples);
    }

    fn has_failed(&self) -> bool {
        self.bwt.out.has_failed() || self.samples.has_failed()
    }

    fn finish(mut self: Box<Self>, primary: usize) -> Result<()> {
        let counts = self.bwt.end(put_block);
        self.bwt.out.finish()?;
        self.samples.finish()?;
        [".bwt", ".sa"].into_iter().try_for_each(|suffix| {
            let mut header = self.files.writer(suffix, 0);
            header.put_words([primary]);
            header.put_words(counts.running_totals());
            header.finish()
        })
    }
}
