//! A buffer to which several threads add positions, in any order.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::Item;
use crate::base::Uint;
use crate::sys::Scatter;

/// What does not fit is only counted.
pub(super) struct Pile<'p, W> {
    room: Scatter<'p, W>,
    added: AtomicUsize,
}

impl<'p, W: Uint> Pile<'p, W> {
    pub fn new(room: &'p mut [W]) -> Self {
        Self { room: Scatter::new(room), added: AtomicUsize::new(0) }
    }

    pub fn add(&self, items: &[Item]) {
        let start = self.added.fetch_add(items.len(), Relaxed);
        for (place, item) in (start..self.room.len()).zip(items) {
            self.room.set(place, W::new(item.value as usize));
        }
    }

    pub fn added(&self) -> usize {
        self.added.load(Relaxed)
    }

    /// How many positions lie at the start of the buffer.
    pub fn kept(&self) -> usize {
        self.added().min(self.room.len())
    }
}
