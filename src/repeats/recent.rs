//! Finds, during a scan, the samples whose context has just occurred. Those are never gathered.
//!
//! The text of a recent copy is still in the cache, and one comparison covers all the samples in it.
//!
//! Invariant: a sample is dropped only if each window that holds its key has been compared with an earlier one, and
//! marked. What is dropped depends on the scanned symbols alone, so each scan of a share gives the same samples.

use std::ops::Range;

use super::hashes;
use super::members::{Member, Search};
use crate::base::memory;
use crate::error::Result;
use crate::simd::{Kernels, prefetch};

pub(super) struct Recent {
    /// For the hash of a context, the latest position that had it, packed with that hash.
    slots: Vec<u64>,
    /// The latest stretch that was found to be a copy.
    copy: Range<usize>,
}

impl Recent {
    /// `slots` is a power of two.
    pub fn new(slots: usize) -> Result<Self> {
        Ok(Self { slots: memory::zeroed(slots)?, copy: 0..0 })
    }

    /// The hash of a whole `context`, whose slot it prefetches.
    #[inline(always)]
    pub fn prepare(&self, context: &[u8]) -> u64 {
        let hash = hashes::of_parts(context);
        prefetch(&self.slots, self.index(hash));
        hash
    }

    #[inline(always)]
    fn index(&self, hash: u64) -> usize {
        hash as usize & (self.slots.len() - 1)
    }

    /// Whether the sample at `position`, whose context has this `hash`, can be dropped. Its stretch of targets goes on
    /// to `end`.
    #[inline(always)]
    pub fn has(
        &mut self,
        cpu: impl Kernels,
        search: &Search,
        position: usize,
        hash: u64,
        end: usize,
    ) -> bool {
        let (left, packing) = (search.shape.keys - 1, search.packing);
        let needed = position - left..position + search.shape.window;
        let index = self.index(hash);
        let earlier = std::mem::replace(&mut self.slots[index], packing.pack(position, hash));
        // Each comparison that is longer than a context moves the end of the copy on, so all take linear time.
        if needed.end > self.copy.end
            && earlier != 0
            && packing.share_hash(earlier, hash)
            && packing.position(earlier) < position
        {
            let earlier = search.within(packing.position(earlier), left, end - position);
            let later = Member { position, left: left as u32, right: earlier.right };
            let (left, right) = search.compare_pair(cpu, earlier, later);
            if position + right > self.copy.end {
                self.copy = position - left..position + right;
            }
        }
        self.copy.start <= needed.start && needed.end <= self.copy.end
    }
}
