//! What `sparsix.ray` does to one shard. JSON Lines are read and written by the code of `sparsix dedup`.

use std::path::PathBuf;

use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;
use sparsix_cli::shards;

use crate::failure::Result;
use crate::pieces;
use crate::rows::with_capacity;
use crate::sys::{Block, Loan};

/// Makes the folder, and refuses outputs that would lose data.
#[pyfunction]
pub fn prepare_shards(inputs: Vec<PathBuf>, folder: PathBuf) -> PyResult<()> {
    shards::prepare(&inputs, &folder).map_err(PyValueError::new_err)
}

#[pyfunction]
pub fn write_whole(py: Python<'_>, path: PathBuf, bytes: Loan) -> Result<()> {
    let bytes = bytes.as_slice()?;
    Ok(py.detach(|| shards::write_whole(&path, bytes)).map_err(PyOSError::new_err)?)
}

/// The label, the start and the end of each piece.
#[pyfunction]
pub fn cut_pieces(py: Python<'_>, bytes: Loan, stretches: Loan, window: usize, keys: usize) -> Result<Block> {
    let (bytes, stretches) = (bytes.as_slice()?, stretches.as_slice()?);
    Ok(py.detach(|| pieces::cut(bytes, stretches, window, keys))?.into())
}

/// The `ranges` without the letters that they cover only in part.
#[pyfunction]
pub fn whole_letters(bytes: Loan, ranges: Loan) -> Result<Block> {
    let (bytes, ranges) = (bytes.as_slice()?, ranges.as_slice()?);
    let mut cuts = with_capacity(ranges.len())?;
    cuts.extend(ranges.iter().filter_map(|&range| sparsix_cli::whole_letters(bytes, range)));
    Ok(cuts.into())
}

#[pyclass(module = "sparsix._native")]
pub struct JsonLines(shards::Shard);

#[pymethods]
impl JsonLines {
    #[new]
    fn new(py: Python<'_>, path: PathBuf, field: &str, output: PathBuf) -> PyResult<Self> {
        py.detach(|| shards::Shard::read(&path, field, output)).map(Self).map_err(PyValueError::new_err)
    }

    /// Gives up the texts, end to end, and gives the start and the end of each.
    fn take_texts(&mut self) -> (Block, Block) {
        (self.0.take_bytes().into(), self.0.bounds().into())
    }

    /// Counts the documents that it drops.
    fn write(&self, py: Python<'_>, cuts: Loan) -> Result<usize> {
        let cuts = cuts.as_slice()?;
        Ok(py.detach(|| self.0.write(cuts)).map_err(PyOSError::new_err)?)
    }
}
