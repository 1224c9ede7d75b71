//! A text over a borrowed buffer. Its records are the package's documents.

use pyo3::prelude::*;
use sparsix::Queries;

use crate::call::Call;
use crate::failure::Result;
use crate::sys::{Borrowing, Loan, Output};

/// The positions that are located between two looks at the signals.
const SHARE: usize = 1 << 16;

#[pyclass(frozen, module = "sparsix._native")]
pub struct Text(pub Borrowing<sparsix::Text<'static>>);

#[pymethods]
impl Text {
    /// `bounds` has the start and the end of each record.
    #[new]
    fn new(py: Python<'_>, symbols: Loan, bounds: Option<Loan>) -> Result<Self> {
        let text = Borrowing::text(symbols)?;
        let Some(bounds) = &bounds else { return Ok(Self(text)) };
        let ranges = bounds.as_slice::<[usize; 2]>()?.iter().map(|&[start, end]| start..end);
        Ok(Self(py.detach(|| text.derive(|text| text.with_records(ranges)))?))
    }

    fn split(&self, py: Python<'_>, separator: u64) -> Result<Self> {
        Ok(Self(py.detach(|| self.0.derive(|text| text.split(separator)))?))
    }

    /// The same symbols, with the records of another text of this length.
    fn with_records_of(&self, other: &Self) -> Result<Self> {
        let ranges = (0..other.record_count()).map(|record| other.0.record(record).unwrap_or_default());
        Ok(Self(self.0.derive(|text| text.with_records(ranges))?))
    }

    fn record_count(&self) -> usize {
        self.0.record_count()
    }

    fn locate(
        &self,
        py: Python<'_>,
        positions: Loan,
        mut records: Output,
        mut offsets: Output,
    ) -> Result<()> {
        let positions: &[usize] = positions.as_slice()?;
        let (records, offsets) = (records.as_mut_slice()?, offsets.as_mut_slice()?);
        Call::SILENT.run(py, |_, watch| {
            watch.in_shares(positions.len(), SHARE, |mut share| {
                share.try_for_each(|at| {
                    (records[at], offsets[at]) = self.0.locate(positions[at])?;
                    Ok(())
                })
            })
        })
    }
}

impl Queries for Text {
    fn query_count(&self) -> usize {
        self.0.record_count()
    }

    fn query(&self, record: usize) -> &[u8] {
        let (range, size) = (self.0.record(record).unwrap_or_default(), self.0.symbol_size());
        &self.0.as_bytes()[range.start * size..range.end * size]
    }
}
