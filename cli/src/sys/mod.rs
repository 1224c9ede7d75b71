//! All that takes `unsafe`: memory, signals, and the calls on files that the standard library lacks.

mod allocator;
mod files;
mod signals;

pub use allocator::{Allocator, return_large_blocks, zeros_in_huge_pages};
pub use files::{
    duplicate_for_writing, map_index, map_text, require_access, start_writing_back, terminal_columns,
    write_out,
};
pub use signals::{RemovalAtSignal, end_at_broken_pipe, spawn_in_background, with_signals_held};
