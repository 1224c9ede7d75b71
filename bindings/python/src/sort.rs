//! Suffix arrays and the Burrows-Wheeler transform, into arrays that NumPy has made.

use std::ops::ControlFlow::Continue;

use bytemuck::Pod;
use pyo3::prelude::*;
use sparsix::{End, Options, Position, Selection};

use crate::call::Call;
use crate::failure::Result;
use crate::sys::{Loan, Output};
use crate::text::Text;

/// Sorts the suffixes at `positions`, or else at every `step`-th one, and returns their number.
#[pyfunction]
pub fn sort_suffixes(
    py: Python<'_>,
    text: &Text,
    step: usize,
    positions: Option<Loan>,
    mut suffixes: Output,
    mut lcps: Option<Output>,
    call: Call,
) -> Result<usize> {
    let selection = match &positions {
        None => Selection::strided(&text.0, 0, step)?,
        Some(list) if list.item_size() == size_of::<u32>() => {
            Selection::list::<u32>(&text.0, list.as_slice()?)
        }
        Some(list) => Selection::list::<u64>(&text.0, list.as_slice()?),
    };
    let sort = if suffixes.item_size() == size_of::<u32>() { sort_into::<u32> } else { sort_into::<u64> };
    call.run(py, |options, _| sort(&selection, options, &mut suffixes, lcps.as_mut()))
}

fn sort_into<W: Position + Pod>(
    selection: &Selection,
    options: &Options,
    suffixes: &mut Output,
    lcps: Option<&mut Output>,
) -> Result<usize> {
    let lcps = lcps.map(Output::as_mut_slice).transpose()?;
    Ok(selection.sort::<W>(End::First, options, suffixes.as_mut_slice()?, lcps)?)
}

/// Fills `symbols` and `samples`, and returns the primary row. A `budget` of 0 is the default.
#[pyfunction]
pub fn bwt(
    py: Python<'_>,
    text: &Text,
    step: usize,
    budget: usize,
    mut symbols: Output,
    mut samples: Output,
    call: Call,
) -> Result<usize> {
    let (mut symbols, mut samples) = (symbols.as_mut_slice()?, samples.as_mut_slice()?);
    call.run(py, |options, _| {
        let budget = if budget == 0 { text.0.bwt_least_budget(options)? + text.0.len() / 2 } else { budget };
        let mut primary = 0;
        text.0.bwt_stream(step, budget, options, |rows| {
            primary = rows.primary.unwrap_or(primary);
            append(&mut symbols, rows.symbols);
            append(&mut samples, rows.samples);
            Continue(())
        })?;
        Ok(primary)
    })
}

/// Writes `items` to the start of `room`, and leaves it the rest.
fn append<T: Copy>(room: &mut &mut [T], items: &[T]) {
    room.split_off_mut(..items.len()).expect("the array has room for every row").copy_from_slice(items);
}
