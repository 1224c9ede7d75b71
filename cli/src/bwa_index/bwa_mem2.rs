//! bwa-mem2's `.0123`, which has both strands at a byte a base, and its `.bwt.2bit.64`. Numbers are 64-bit words.
//!
//! The latter starts with the number of rows, a zero, and the running totals of the four bases. A block of 64 rows has
//! the counts of the bases before it, and then a mask of the rows of each base, with the first row highest. The primary
//! row is in no mask. Next come bits 32 to 39 of each sample, then the low 32 bits of each, and last the primary row.

use sparsix::Text;

use super::files::{BUFFER_BYTES, Files, Writer};
use super::transform::{Blocks, Counts, Format};
use crate::failure::Result;

const SUFFIX: &str = ".bwt.2bit.64";
const BLOCK: usize = 64;
const BLOCK_BYTES: usize = 8 * 8;
const STEP: usize = 8;
const HEADER_BYTES: usize = 6 * 8;
/// The symbol of the primary row, and of those that fill the last block.
const NO_BASE: u8 = 4;

pub fn write_strands(files: &Files, text: &Text) -> Result<()> {
    let mut out = files.writer(".0123", 0);
    let mut buffer = vec![0_u8; BUFFER_BYTES];
    for start in (0..text.len()).step_by(BUFFER_BYTES) {
        let bases = &mut buffer[..BUFFER_BYTES.min(text.len() - start)];
        text.read(start, bases)?;
        out.put(bases);
    }
    out.finish()
}

pub struct BwaMem2<'f> {
    files: &'f Files,
    rows: usize,
    masks: Writer<'f>,
    high_bits: Writer<'f>,
    low_bits: Writer<'f>,
    blocks: Blocks<BLOCK>,
    counts: Counts,
}

impl<'f> BwaMem2<'f> {
    /// `length` is that of both strands. So the rows are odd, and end within a block and between two samples.
    pub fn new(files: &'f Files, length: usize) -> Self {
        let rows = length + 1;
        let samples_start = HEADER_BYTES + BLOCK_BYTES * rows.div_ceil(BLOCK);
        Self {
            files,
            rows,
            masks: files.writer(SUFFIX, HEADER_BYTES),
            high_bits: files.writer(SUFFIX, samples_start),
            low_bits: files.writer(SUFFIX, samples_start + rows.div_ceil(STEP)),
            blocks: Blocks::new(),
            counts: Counts::default(),
        }
    }
}

/// The bit number `bit` of each symbol, that of the first one highest.
#[inline]
fn plane(block: &[u8; BLOCK], bit: u32) -> usize {
    const EACH_BYTE: usize = usize::MAX / 0xFF;
    /// A product with this has the lowest bit of each byte in its top byte.
    const GATHER: usize = 0x8040_2010_0804_0201;
    let eights = block.as_chunks().0.iter().map(|&eight| usize::from_le_bytes(eight) >> bit & EACH_BYTE);
    eights.fold(0, |plane, bits| plane << 8 | bits.wrapping_mul(GATHER) >> 56)
}

#[inline]
fn put_block(out: &mut Writer, counts: &mut Counts, block: &[u8; BLOCK]) {
    out.put_words(counts.0);
    counts.add(block);
    let (low, high, no_base) = (plane(block, 0), plane(block, 1), plane(block, NO_BASE.ilog2()));
    out.put_words([!(high | low | no_base), low & !high, high & !low, high & low]);
}

impl Format for BwaMem2<'_> {
    fn step(&self) -> usize {
        STEP
    }

    fn add(&mut self, primary: Option<usize>, symbols: &[u8]) {
        for symbols in [primary.map(|_| NO_BASE).as_slice(), symbols] {
            self.blocks.add(symbols, |block| put_block(&mut self.masks, &mut self.counts, block));
        }
    }

    fn add_samples(&mut self, samples: &mut dyn Iterator<Item = usize>) {
        for bytes in samples.map(usize::to_le_bytes) {
            self.low_bits.put(&bytes[..4]);
            self.high_bits.put(&bytes[4..5]);
        }
    }

    fn has_failed(&self) -> bool {
        [&self.masks, &self.high_bits, &self.low_bits].into_iter().any(Writer::has_failed)
    }

    fn finish(mut self: Box<Self>, primary: usize) -> Result<()> {
        put_block(&mut self.masks, &mut self.counts, &self.blocks.padded_rest(NO_BASE));
        self.low_bits.put_words([primary]);
        let mut header = self.files.writer(SUFFIX, 0);
        header.put_words([self.rows, 0]);
        header.put_words(self.counts.running_totals());
        [self.masks, self.high_bits, self.low_bits, header].into_iter().try_for_each(Writer::finish)
    }
}
