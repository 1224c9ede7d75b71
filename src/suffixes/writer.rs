//! Writes suffixes to their buckets, a few at a time.
//!
//! Thousands of buckets lie on as many pages, so nearly every single write would miss the TLB. The suffixes of each
//! bucket therefore wait in a cache line of their own until there are enough. Full lines are then written in bursts,
//! whose misses overlap.

use bytemuck::Zeroable;

use crate::base::{Uint, memory};
use crate::error::Result;
use crate::sys::Scatter;

/// The suffixes of a bucket that are written together.
const TOGETHER: usize = 8;
/// The full lines that are written in one burst.
const BURST: usize = 32;
/// The most bytes that a writer takes for each bucket.
pub(super) const BYTES_PER_BUCKET: usize = size_of::<Waiting<u64>>() + 1;

/// Positions, and the words that they carry.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Waiting<W>([[W; TOGETHER]; 2]);

pub(super) struct Writer<'w, W> {
    suffixes: Scatter<'w, W>,
    /// Where the carried words go, if anywhere.
    carried: Option<Scatter<'w, W>>,
    /// For each bucket: its next place in the output, what waits, and how much does.
    places: &'w mut [usize],
    waiting: Vec<Waiting<W>>,
    counts: Vec<u8>,
    /// Lines that are full, with their places.
    full: Vec<(usize, [[W; TOGETHER]; 2])>,
}

impl<'w, W: Uint> Writer<'w, W> {
    pub fn new(
        suffixes: Scatter<'w, W>,
        carried: Option<Scatter<'w, W>>,
        places: &'w mut [usize],
    ) -> Result<Self> {
        let mut waiting = memory::with_capacity(places.len())?;
        waiting.resize(places.len(), Waiting(Zeroable::zeroed()));
        Ok(Self {
            suffixes,
            carried,
            waiting,
            counts: memory::zeroed(places.len())?,
            full: memory::with_capacity(BURST)?,
            places,
        })
    }

    /// Takes a suffix for each of `buckets`. `words` gives the position of one, and the word that it carries.
    #[inline(always)]
    pub fn push(&mut self, buckets: impl Iterator<Item = usize>, words: impl Fn(usize, usize) -> [W; 2]) {
        for (at, bucket) in buckets.enumerate() {
            let count = usize::from(self.counts[bucket]) % TOGETHER;
            let Waiting([positions, carried]) = &mut self.waiting[bucket];
            [positions[count], carried[count]] = words(at, bucket);
            self.counts[bucket] = ((count + 1) % TOGETHER) as u8;
            if count + 1 == TOGETHER {
                self.full.push((self.places[bucket], self.waiting[bucket].0));
                self.places[bucket] += TOGETHER;
                if self.full.len() == BURST {
                    self.write_full();
                }
            }
        }
    }

    fn write_full(&mut self) {
        for &(place, _) in &self.full {
            for out in [Some(self.suffixes), self.carried].into_iter().flatten() {
                out.prefetch(place);
                out.prefetch(place + TOGETHER - 1);
            }
        }
        self.full.iter().for_each(|(place, words)| self.write(*place, words, TOGETHER));
        self.full.clear();
    }

    #[inline(always)]
    fn write(&self, place: usize, [positions, carried]: &[[W; TOGETHER]; 2], count: usize) {
        let copy =
            |out: Scatter<W>, words: &[W]| (place..).zip(words).for_each(|(at, &word)| out.set(at, word));
        copy(self.suffixes, &positions[..count]);
        self.carried.inspect(|&out| copy(out, &carried[..count]));
    }

    /// Writes all that still waits.
    pub fn finish(mut self) {
        self.write_full();
        for ((&place, waiting), &count) in self.places.iter().zip(&self.waiting).zip(&self.counts) {
            self.write(place, &waiting.0, count.into());
        }
    }
}
