//! The transform of any text, read off the sorter's stream of all its suffixes.

use std::ops::ControlFlow;

use super::rows::{BATCH, Output};
use crate::base::{Options, memory};
use crate::error::Result;
use crate::suffixes::Selection;
use crate::text::{End, Text};

/// The bytes of the symbols and samples of a batch.
const BATCH_BYTES: usize = BATCH * (1 + size_of::<usize>());

pub(super) fn least_budget(text: &Text, options: &Options) -> Result<usize> {
    Ok(Selection::strided(text, 0, 1)?.least_budget(false, options)? + BATCH_BYTES)
}

/// Hands over all rows after the first.
pub(super) fn stream(text: &Text, budget: usize, options: &Options, out: &mut Output) -> Result<()> {
    let (mut symbols, mut samples) = (memory::zeroed(BATCH)?, memory::zeroed(BATCH)?);
    let all = Selection::strided(text, 0, 1)?;
    all.sort_stream(End::First, false, budget - BATCH_BYTES, options, |suffixes, _| {
        for batch in suffixes.chunks(BATCH) {
            let mut slots = out.slots(batch.len(), &mut symbols, &mut samples);
            let primary = slots.fill(text.symbols(), batch);
            out.hand_over(slots, primary);
        }
        if out.is_stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })
}
