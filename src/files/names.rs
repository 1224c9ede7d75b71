//! Notices empty and repeated names of records.
//!
//! Names are compared by hashes of 63 bits. A collision can cause a false warning, and nothing worse.

use std::hash::{DefaultHasher, Hasher};
use std::num::NonZeroU64;

use super::warnings::Doubt;
use crate::base::memory;
use crate::error::Result;

const FIRST_SLOTS: usize = 16;

#[inline]
fn hash_of(name: &[u8]) -> NonZeroU64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(name);
    NonZeroU64::MIN | hasher.finish()
}

#[derive(Debug)]
pub(super) struct NameCheck {
    /// How many of the first names are remembered.
    most_remembered: usize,
    remembered: usize,
    /// The hashes of those, by linear probing. At most half of the slots are taken.
    slots: Vec<Option<NonZeroU64>>,
    latest: Option<NonZeroU64>,
    found_empty: bool,
    found_repeat: bool,
}

impl NameCheck {
    /// Compares each name with the one before it, and with the first `most_remembered`.
    pub fn new(most_remembered: usize) -> Self {
        let slots = Vec::new();
        Self { most_remembered, remembered: 0, slots, latest: None, found_empty: false, found_repeat: false }
    }

    pub fn remember_all(&mut self) {
        self.most_remembered = usize::MAX;
    }

    /// The warning that the next name deserves. Each of the two kinds is given once.
    pub fn check<'a>(&mut self, name: &'a [u8]) -> Result<Option<Doubt<'a>>> {
        let hash = hash_of(name);
        let previous = self.latest.replace(hash);
        if name.is_empty() {
            let is_first = !std::mem::replace(&mut self.found_empty, true);
            return Ok(is_first.then_some(Doubt::EmptyName));
        }
        if self.found_repeat {
            return Ok(None);
        }
        if 2 * self.remembered >= self.slots.len() {
            self.grow()?;
        }
        let slot = self.slot_for(hash);
        self.found_repeat = previous == Some(hash) || self.slots[slot].is_some();
        if self.remembered < self.most_remembered {
            self.slots[slot] = Some(hash);
            self.remembered += 1;
        }
        Ok(self.found_repeat.then_some(Doubt::RepeatedName(name)))
    }

    /// Whether `name` is the one that was checked last.
    pub fn is_latest(&self, name: &[u8]) -> bool {
        self.latest == Some(hash_of(name))
    }

    /// The slot that holds `hash`, or else the free one where it belongs.
    fn slot_for(&self, hash: NonZeroU64) -> usize {
        let mask = self.slots.len() - 1;
        // The lowest bit of a hash is always set.
        let mut slot = (hash.get() >> 1) as usize & mask;
        while self.slots[slot].is_some_and(|other| other != hash) {
            slot = (slot + 1) & mask;
        }
        slot
    }

    fn grow(&mut self) -> Result<()> {
        let larger = memory::zeroed(FIRST_SLOTS.max(2 * self.slots.len()))?;
        for hash in std::mem::replace(&mut self.slots, larger).into_iter().flatten() {
            let slot = self.slot_for(hash);
            self.slots[slot] = Some(hash);
        }
        Ok(())
    }
}
