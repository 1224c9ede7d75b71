//! The partitioning set.

use std::path::PathBuf;

use pyo3::prelude::*;

use crate::call::Call;
use crate::failure::{Failure, Result};
use crate::sys::{Borrowing, Output};
use crate::text::Text;

#[pyclass(frozen, module = "sparsix._native")]
pub struct Partition(pub Borrowing<sparsix::Partition<'static>>);

#[pymethods]
impl Partition {
    #[new]
    fn new(py: Python<'_>, text: &Text, tau: usize, call: Call) -> Result<Self> {
        call.run(py, |options, _| {
            Ok(Self(text.0.derive(|text| sparsix::Partition::build(text, tau, options))?))
        })
    }

    #[staticmethod]
    fn load(py: Python<'_>, text: &Text, path: PathBuf, verify: bool, call: Call) -> Result<Self> {
        call.run(py, |options, _| {
            text.0.load(sparsix::Partition::load_mapped, &path, &options.verify(verify)).map(Self)
        })
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> Result<()> {
        py.detach(|| self.0.save(&path).map_err(|error| Failure::at(&path, error)))
    }

    fn bytes(&self) -> usize {
        self.0.bytes()
    }

    fn tau(&self) -> usize {
        self.0.tau()
    }

    fn count(&self) -> usize {
        self.0.len()
    }

    fn read_positions(&self, py: Python<'_>, mut out: Output) -> Result<()> {
        let out = out.as_mut_slice()?;
        Ok(py.detach(|| self.0.read_positions(0, out))?)
    }

    fn successor(&self, position: usize) -> Result<Option<usize>> {
        Ok(self.0.successor(position)?)
    }
}
