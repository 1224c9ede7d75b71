//! The scan of a text of bases, which counts its suffixes by *bucket* and packs each in a *word*.
//!
//! A bucket holds the suffixes with the same first few bases. From its top down, a word has the *key*, which is the
//! bases after those, the position, and the base before the suffix. The scan has all that at hand, so most suffixes never
//! read the text again. Past its end, the text reads as zeros: the order of buckets and keys is then still that of
//! the suffixes, and only ties remain.

use std::ops::Range;

use crate::base::{CHUNK, Job, Options};
use crate::error::Result;
use crate::simd::{Kernels, LANES, dispatch, each_lane};
use crate::sys::Scatter;
use crate::text::Symbols;

pub(super) const BASE_BITS: u32 = 2;
pub(super) const BASE_MASK: u64 = 3;
/// The bases in 64 bits, and in a byte.
pub(super) const PER_KEY: usize = 32;
const PER_BYTE: usize = 4;
/// A longer text would leave too few bits for the key.
const MOST_POSITION_BITS: u32 = 40;
pub(super) const MOST_KEY_BITS: u32 = 30;
/// A bucket has from one to four times 2^12 suffixes on average, which stay in the second cache. Tests force fewer.
const BUCKET_SHIFT: u32 = 12;
const FORCED_BUCKET_SHIFT: u32 = 4;
/// The most bases that pick a bucket. The screen compares 16 bits, and more buckets would slow the scatter.
const MOST_PREFIX: u32 = 8;
/// The positions that are screened at a time.
const TILE: usize = 4096;
/// The words in a cache line.
const LINE: usize = 8;

/// The bases of a tile, the first one highest, with [`PER_KEY`] more on each side.
type Tile = [u8; (TILE + 2 * PER_KEY) / PER_BYTE];

#[derive(Clone, Copy)]
pub(super) struct Layout {
    prefix_bits: u32,
    key_mask: u64,
}

impl Layout {
    /// There is none for a text that is too long.
    pub fn new(length: usize, options: &Options) -> Option<Self> {
        let needed = usize::BITS - length.leading_zeros();
        let position_bits = if options.forced.wide { MOST_POSITION_BITS } else { needed };
        let shift = if options.forced.small_buffers { FORCED_BUCKET_SHIFT } else { BUCKET_SHIFT };
        let prefix = (needed.saturating_sub(shift + 1) / BASE_BITS).clamp(1, MOST_PREFIX);
        (needed <= MOST_POSITION_BITS).then(|| {
            let key_bits = (u64::BITS - BASE_BITS - position_bits).min(MOST_KEY_BITS) / BASE_BITS * BASE_BITS;
            Self { prefix_bits: BASE_BITS * prefix, key_mask: !(u64::MAX >> key_bits) }
        })
    }

    pub fn buckets(self) -> usize {
        1 << self.prefix_bits
    }

    /// The bases that words with the same key share, in one bucket.
    pub fn depth(self) -> usize {
        ((self.prefix_bits + self.key_mask.count_ones()) / BASE_BITS) as usize
    }

    /// The bucket of a suffix that starts with these `bases`.
    #[inline(always)]
    pub fn bucket(self, bases: u64) -> usize {
        (bases >> (u64::BITS - self.prefix_bits)) as usize
    }

    #[inline(always)]
    pub fn position(self, word: u64) -> usize {
        ((word & !self.key_mask) >> BASE_BITS) as usize
    }

    #[inline(always)]
    pub fn are_tied(self, a: u64, b: u64) -> bool {
        (a ^ b) & self.key_mask == 0
    }

    /// A word with no key.
    #[inline(always)]
    pub fn word(position: usize, base_before: u64) -> u64 {
        (position as u64) << BASE_BITS | base_before
    }

    /// Adds the suffixes at `positions`, which start at a multiple of [`CHUNK`], to the `counts` of their buckets.
    pub fn count(self, job: Job, text: Symbols, positions: Range<usize>, counts: &mut [usize]) -> Result<()> {
        const AT_ONCE: usize = 16;
        const _: () = assert!(AT_ONCE + MOST_PREFIX as usize <= PER_KEY && CHUNK.is_multiple_of(TILE));
        for start in positions.clone().step_by(AT_ONCE) {
            job.poll(start + AT_ONCE - 1)?;
            let mut bases = text.key(start);
            for _ in 0..AT_ONCE.min(positions.end - start) {
                counts[self.bucket(bases)] += 1;
                bases <<= BASE_BITS;
            }
        }
        Ok(())
    }

    /// Of the suffixes at `positions`, writes the words of those in `buckets` to `out`. Each of these buckets has its
    /// next place in `places`.
    pub fn scatter(
        self,
        job: Job,
        text: Symbols,
        positions: Range<usize>,
        buckets: Range<usize>,
        places: &mut [usize],
        out: Scatter<u64>,
    ) -> Result<()> {
        let spare_bits = u16::BITS - self.prefix_bits;
        let least = (buckets.start << spare_bits) as u16;
        let greatest = ((buckets.end << spare_bits) - 1) as u16;
        let mut tile = [0; size_of::<Tile>()];
        let mut offsets = [0; TILE + LANES];
        dispatch!(job.isa, cpu => {
            // The stores are atomic, so the loop works on copies of what it has captured.
            let (layout, out, places, first_bucket, end) = (self, out, &mut *places, buckets.start, positions.end);
            for start in positions.clone().step_by(TILE) {
                job.poll(start + TILE - 1)?;
                load(text, start, &mut tile);
                let count = screen(cpu, &tile, least, greatest, &mut offsets);
                for offset in offsets[..count].iter().map(|&offset| usize::from(offset) % TILE) {
                    if start + offset < end {
                        let around = bases_at(&tile, PER_KEY + offset - 1);
                        let bases = around << BASE_BITS;
                        let key = bases << layout.prefix_bits & layout.key_mask;
                        let next = &mut places[layout.bucket(bases) - first_bucket];
                        let place = std::mem::replace(next, *next + 1);
                        out.prefetch(place + LINE);
                        out.set(place, key | Self::word(start + offset, around >> (u64::BITS - BASE_BITS)));
                    }
                }
            }
            Ok(())
        })
    }
}

/// Reads the tile that starts at the position `start`.
#[inline(always)]
fn load(text: Symbols, start: usize, tile: &mut Tile) {
    let (before, rest) = tile.as_chunks_mut().0.split_at_mut(1);
    before[0] = start.checked_sub(PER_KEY).map_or(0, |position| text.key(position)).to_be_bytes();
    for (at, bytes) in rest.iter_mut().enumerate() {
        *bytes = text.key(start + at * PER_KEY).to_be_bytes();
    }
}

/// At least 29 bases of a tile from its base number `index` on, the first one highest.
#[inline(always)]
fn bases_at(tile: &Tile, index: usize) -> u64 {
    let word = u64::from_be(bytemuck::pod_read_unaligned(&tile[index / PER_BYTE..][..8]));
    word << (BASE_BITS as usize * (index % PER_BYTE))
}

/// Writes the offsets of the tile's suffixes whose first 16 bits lie from `least` to `greatest`, and counts them.
#[inline(always)]
fn screen(
    cpu: impl Kernels,
    tile: &Tile,
    least: u16,
    greatest: u16,
    offsets: &mut [u16; TILE + LANES],
) -> usize {
    let span = greatest - least;
    let mut count = 0;
    for first in (0..TILE).step_by(PER_BYTE * LANES) {
        let bytes = &tile[(PER_KEY + first) / PER_BYTE..][..LANES + 2];
        let pairs: [u16; LANES] =
            each_lane!(lane => u16::from(bytes[lane]) << 8 | u16::from(bytes[lane + 1]));
        // A lane takes a byte, and so one of its four suffixes in each phase.
        for phase in 0..PER_BYTE {
            let skip = BASE_BITS as usize * phase;
            let flags = each_lane!(lane => {
                let head = pairs[lane] << skip | u16::from(bytes[lane + 2]) >> (8 - skip);
                u8::from(head.wrapping_sub(least) <= span).wrapping_neg()
            });
            let candidates = each_lane!(lane => (first + phase) as u16 + (PER_BYTE * lane) as u16);
            if let Some(room) = offsets[count..].first_chunk_mut() {
                count += cpu.compress(&cpu.mask(&flags), &candidates, room);
            }
        }
    }
    count
}
