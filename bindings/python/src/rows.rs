//! A result whose size is not known beforehand.

use std::ops::ControlFlow::{self, Break, Continue};

use bytemuck::Pod;
use sparsix::Error;

use crate::sys::Block;

/// Collects what the library hands to a callback. If memory runs out, it stops the search and remembers why.
pub struct Rows<T> {
    rows: Vec<T>,
    is_out_of_memory: bool,
}

impl<T: Pod + Send + Sync> Rows<T> {
    pub fn new() -> Self {
        Self { rows: Vec::new(), is_out_of_memory: false }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn extend(&mut self, rows: impl ExactSizeIterator<Item = T>) -> ControlFlow<()> {
        self.is_out_of_memory |= self.rows.try_reserve(rows.len()).is_err();
        if self.is_out_of_memory {
            return Break(());
        }
        self.rows.extend(rows);
        Continue(())
    }

    pub fn push(&mut self, row: T) -> ControlFlow<()> {
        self.extend(std::iter::once(row))
    }

    pub fn into_vec(mut self) -> sparsix::Result<Vec<T>> {
        self.rows.shrink_to_fit();
        if self.is_out_of_memory { Err(Error::OutOfMemory) } else { Ok(self.rows) }
    }

    pub fn into_block(self) -> sparsix::Result<Block> {
        self.into_vec().map(Block::from)
    }
}

/// An empty vector with room for `capacity` items.
pub fn with_capacity<T>(capacity: usize) -> sparsix::Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity).map_err(|_| Error::OutOfMemory)?;
    Ok(items)
}
