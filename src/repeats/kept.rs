//! Keeps the samples of the scan that counts them. If they all fit, the text is scanned only once.
//!
//! The sizes of the buckets are not known yet. So the samples lie in *blocks*, each in the order of the buckets, and a
//! bucket is collected from all blocks when its turn comes.

use std::sync::Mutex;

use crate::base::{lock, memory};
use crate::error::Result;
use crate::simd::prefetch;

/// A full block has this many samples for each bucket.
const SAMPLES_PER_BUCKET: usize = 16;
/// What a thread holds for each bucket while it fills a block.
pub(super) const BYTES_PER_BUCKET: usize = SAMPLES_PER_BUCKET * (size_of::<u64>() + size_of::<u16>());
/// How many blocks ahead the samples of a bucket are prefetched.
const AHEAD: usize = 8;

pub(super) struct Block<'a> {
    /// Where each bucket starts in `samples`, and where the last ends.
    bounds: &'a [u32],
    samples: &'a [u64],
}

struct State<'a> {
    room: &'a mut [u64],
    /// None once a block has found no room.
    blocks: Option<Vec<Block<'a>>>,
}

pub(super) struct Kept<'a> {
    buckets: usize,
    state: Mutex<State<'a>>,
}

impl<'a> Kept<'a> {
    /// There are at most 2^16 `buckets`, and `room` is zeros.
    pub fn new(buckets: usize, room: &'a mut [u64]) -> Self {
        Self { buckets, state: Mutex::new(State { room, blocks: Some(Vec::new()) }) }
    }

    pub fn keeper(&self) -> Result<Keeper<'_, 'a>> {
        let len = SAMPLES_PER_BUCKET * self.buckets;
        Ok(Keeper {
            kept: self,
            samples: memory::with_capacity(len)?,
            buckets: memory::with_capacity(len)?,
            len,
            outcome: Ok(()),
        })
    }

    /// None if some samples were not kept.
    pub fn into_blocks(self) -> Option<Vec<Block<'a>>> {
        lock(&self.state).blocks.take()
    }

    fn add(&self, samples: &[u64], buckets: &[u16]) -> Result<()> {
        let bound_words = (self.buckets + 1).div_ceil(2);
        let room = {
            let mut state = lock(&self.state);
            let room = state.room.split_off_mut(..bound_words + samples.len());
            let Some(room) = room else {
                (state.room, state.blocks) = (&mut [], None);
                return Ok(());
            };
            room
        };
        let (bounds, sorted) = room.split_at_mut(bound_words);
        let bounds: &mut [u32] = bytemuck::cast_slice_mut(bounds);
        buckets.iter().for_each(|&bucket| bounds[usize::from(bucket)] += 1);
        (1..bounds.len()).for_each(|at| bounds[at] += bounds[at - 1]);
        for (&sample, &bucket) in samples.iter().zip(buckets) {
            let end = &mut bounds[usize::from(bucket)];
            *end -= 1;
            sorted[*end as usize] = sample;
        }
        let block = Block { bounds, samples: sorted };
        lock(&self.state).blocks.as_mut().map_or(Ok(()), |blocks| memory::push(blocks, block))
    }
}

/// Fills blocks on one thread.
pub(super) struct Keeper<'k, 'a> {
    kept: &'k Kept<'a>,
    samples: Vec<u64>,
    buckets: Vec<u16>,
    /// The samples in a full block.
    len: usize,
    outcome: Result<()>,
}

impl Keeper<'_, '_> {
    #[inline(always)]
    pub fn push(&mut self, bucket: usize, sample: u64) {
        if self.samples.len() == self.len {
            self.end_block();
        }
        self.samples.push(sample);
        self.buckets.push(bucket as u16);
    }

    #[inline(never)]
    fn end_block(&mut self) {
        self.outcome = self.outcome.and_then(|()| self.kept.add(&self.samples, &self.buckets));
        self.samples.clear();
        self.buckets.clear();
    }

    pub fn finish(mut self) -> Result<()> {
        self.end_block();
        self.outcome
    }
}

/// Fills `out` with the samples of `bucket`, for which it has just the room.
pub(super) fn collect(blocks: &[Block], bucket: usize, mut out: &mut [u64]) {
    for (at, block) in blocks.iter().enumerate() {
        if let Some(ahead) = blocks.get(at + AHEAD) {
            prefetch(ahead.samples, ahead.bounds[bucket] as usize);
            prefetch(ahead.samples, ahead.bounds[bucket + 1] as usize);
        }
        let samples = &block.samples[block.bounds[bucket] as usize..block.bounds[bucket + 1] as usize];
        let part;
        (part, out) = out.split_at_mut(samples.len());
        part.copy_from_slice(samples);
    }
}
