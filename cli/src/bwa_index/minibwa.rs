//! minibwa's `.l2b` and `.mbw`. Numbers are 64-bit words, and bases are packed with the first one lowest.
//!
//! `.l2b` has the sizes of its parts, and then the lengths of the sequences, their gaps and masks, the forward strand,
//! the names and the comments. `.mbw` starts with the logarithm of the step, the primary row, and the running totals of
//! the four bases. A block of 128 symbols has the counts of the bases before it, and then those symbols. If it has
//! more than 64, the top byte of each count tells that of the first 64. The counts of all bases follow, then the
//! number of samples, and those.

use std::ops::Range;

use super::files::{BUFFER_BYTES, Files, Writer};
use super::genome::Notes;
use super::strands::{BothStrands, PER_BYTE, pack, reversed};
use super::transform::{BLOCK, CountedBlocks, Counts, Format};
use crate::failure::Result;

const BLOCK_BYTES: usize = 8 * 8;
const COUNTS_BYTES: usize = 4 * 8;
const HEADER_BYTES: usize = 6 * 8;
/// The bases in a word.
const PER_WORD: usize = 32;

/// The numbers of SplitMix64, which fill the holes.
pub fn random_numbers(seed: u64) -> impl FnMut() -> u64 {
    let mut state = seed;
    move || {
        state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mix = |word: u64, shift: u32, factor: u64| (word ^ word >> shift).wrapping_mul(factor);
        mix(mix(mix(state, 30, 0xBF58_476D_1CE4_E5B9), 27, 0x94D0_49BB_1331_11EB), 31, 1)
    }
}

/// The runs of letters that are no bases. minibwa leaves out those that end a sequence.
fn gaps(notes: &Notes) -> impl Iterator<Item = Range<usize>> {
    let mut rest = &notes.holes[..];
    notes.sequences.iter().flat_map(move |sequence| {
        let holes = rest.split_off(..sequence.holes).unwrap_or_default();
        let runs = holes.chunk_by(|hole, next| hole.positions.end == next.positions.start);
        let gaps = runs.map(|run| run[0].positions.start..run[run.len() - 1].positions.end);
        gaps.filter(|gap| gap.end < sequence.positions.end)
    })
}

pub fn write_genome(files: &Files, notes: &Notes, strands: &BothStrands) -> Result<()> {
    let length = strands.len() / 2;
    let names = notes.sequences.iter().map(|sequence| notes.name(sequence));
    let comments = notes.sequences.iter().map(|sequence| notes.comment(sequence));
    let mut out = files.writer(".l2b", 0);
    out.put(b"L2B\x01\0\0\0\0");
    out.put_words([notes.sequences.len(), length, gaps(notes).count(), notes.masks.len()]);
    out.put_words([names.clone().map(|name| name.len() + 1).sum()]);
    out.put_words([comments.clone().map(|comment| comment.len() + 1).sum(), length.div_ceil(PER_WORD)]);
    out.put_words(notes.sequences.iter().map(|sequence| sequence.positions.len()));
    out.put_words(gaps(notes).chain(notes.masks.iter().cloned()).flat_map(|run| [run.start, run.end]));

    let (whole, partial) = strands.forward_bytes();
    for bytes in whole.chunks(BUFFER_BYTES).chain([partial.as_slice()]) {
        out.put(&bytes.iter().copied().map(reversed).collect::<Vec<_>>());
    }
    out.put(&[0; 8][..length.next_multiple_of(PER_WORD) / PER_BYTE - length.div_ceil(PER_BYTE)]);

    for text in names.chain(comments) {
        out.put(text);
        out.put(b"\0");
    }
    out.finish()
}

pub struct Minibwa<'f> {
    files: &'f Files,
    sample_bits: u32,
    bwt: CountedBlocks<'f>,
    samples: Writer<'f>,
    /// Where the samples start.
    samples_start: usize,
    sample_count: usize,
}

impl<'f> Minibwa<'f> {
    /// `length` is that of both strands.
    pub fn new(files: &'f Files, length: usize, sample_bits: u32) -> Self {
        let samples_start = HEADER_BYTES + BLOCK_BYTES * length.div_ceil(BLOCK) + COUNTS_BYTES + 8;
        Self {
            files,
            sample_bits,
            bwt: CountedBlocks::new(files.writer(".mbw", HEADER_BYTES)),
            samples: files.writer(".mbw", samples_start),
            samples_start,
            sample_count: (length >> sample_bits) + 1,
        }
    }
}

/// Writes a block that holds `len` symbols, and then zeros.
#[inline]
fn put_block(out: &mut Writer, counts: &mut Counts, block: &[u8; BLOCK], len: usize) {
    let before = counts.0;
    let (first_half, second_half) = block[..len].split_at(len.min(BLOCK / 2));
    counts.add(first_half);
    let in_first_half = |base: usize| if second_half.is_empty() { 0 } else { counts.0[base] - before[base] };
    out.put_words([0, 1, 2, 3].map(|base| before[base] | in_first_half(base) << 56));
    counts.add(second_half);
    let fours = block.as_chunks().0;
    out.put(&std::array::from_fn::<u8, { BLOCK / PER_BYTE }, _>(|at| reversed(pack(fours[at]))));
}

impl Format for Minibwa<'_> {
    fn step(&self) -> usize {
        1 << self.sample_bits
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
        self.bwt.out.put_words([self.sample_count]);
        let mut header = self.files.writer(".mbw", 0);
        header.put(b"MBW\x02");
        header.put(&self.sample_bits.to_le_bytes());
        header.put_words([primary]);
        header.put_words(counts.running_totals());
        // The sample of row 0 is overwritten, with all bits set.
        let mut first_sample = self.files.writer(".mbw", self.samples_start);
        first_sample.put_words([usize::MAX]);
        [self.bwt.out, self.samples, header, first_sample].into_iter().try_for_each(Writer::finish)
    }
}
