//! Repeated ranges, and documents without them.

use std::convert::identity;

use bytemuck::Pod;
use pyo3::prelude::*;
use sparsix::{Options, RepeatMode};

use crate::call::{Call, Watch};
use crate::failure::Result;
use crate::rows::{Rows, with_capacity};
use crate::sys::Block;
use crate::text::Text;

/// The documents that are copied between two looks at the signals.
const SHARE: usize = 64;

/// The fields of the package's `Search`.
#[derive(FromPyObject)]
pub struct Search {
    min_length: usize,
    keep_first: bool,
    against: Option<Py<Text>>,
    budget: usize,
}

impl Search {
    /// A row for each repeated range.
    fn rows<T: Pod + Send + Sync>(
        &self,
        text: &Text,
        options: &Options,
        row: impl Fn([usize; 2]) -> T,
    ) -> Result<Vec<T>> {
        let mode = match &self.against {
            Some(other) => RepeatMode::Against(&other.get().0),
            None if self.keep_first => RepeatMode::KeepFirst,
            None => RepeatMode::AllCopies,
        };
        let mut rows = Rows::new();
        let receive = |ranges: &[[usize; 2]]| rows.extend(ranges.iter().copied().map(&row));
        text.0.repeats(self.min_length, mode, self.budget, options, receive)?;
        Ok(rows.into_vec()?)
    }
}

/// The start and the end of each range; or `by_record`, its record, and its start and end in that.
#[pyfunction]
pub fn repeats(py: Python<'_>, text: &Text, by_record: bool, search: Search, call: Call) -> Result<Block> {
    let in_record = |[start, end]: [usize; 2]| {
        let (record, offset) = text.0.locate(start).expect("a repeat lies in a record");
        [record, offset, offset + end - start]
    };
    call.run(py, |options, _| {
        Ok(if by_record {
            search.rows(text, options, in_record)?.into()
        } else {
            search.rows(text, options, identity)?.into()
        })
    })
}

/// Cuts the repeats out of a text of bytes. Gives what is left of its records, end to end, and the offsets of those:
/// 0, and then the end of each.
#[pyfunction]
pub fn cut_repeats(
    py: Python<'_>,
    text: &Text,
    is_utf8: bool,
    search: Search,
    call: Call,
) -> Result<(Block, Block)> {
    call.run(py, |options, watch| {
        let mut cuts = search.rows(text, options, identity)?;
        if is_utf8 {
            let bytes = text.0.as_bytes();
            cuts.retain_mut(|cut| {
                sparsix_cli::whole_letters(bytes, *cut).map(|whole| *cut = whole).is_some()
            });
        }
        without(&text.0, &cuts, watch)
    })
}

fn without(text: &sparsix::Text, cuts: &[[usize; 2]], watch: &Watch) -> Result<(Block, Block)> {
    let bytes = text.as_bytes();
    let cut_bytes: usize = cuts.iter().map(|[start, end]| end - start).sum();
    let mut kept = with_capacity(bytes.len() - cut_bytes)?;
    let mut offsets = with_capacity(text.record_count() + 1)?;
    offsets.push(0);
    let mut cuts = cuts.iter().peekable();
    watch.in_shares(text.record_count(), SHARE, |records| {
        for record in records {
            let mut rest = text.record(record)?;
            while let Some(&[start, end]) = cuts.next_if(|[start, _]| *start < rest.end) {
                kept.extend_from_slice(&bytes[rest.start..start]);
                rest.start = end;
            }
            kept.extend_from_slice(&bytes[rest]);
            offsets.push(kept.len());
        }
        Ok(())
    })?;
    Ok((kept.into(), offsets.into()))
}
