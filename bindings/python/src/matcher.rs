//! The matcher.

use std::path::PathBuf;

use pyo3::prelude::*;

use crate::call::Call;
use crate::failure::{Failure, Result};
use crate::names::KINDS;
use crate::rows::Rows;
use crate::sys::{Block, Borrowing};
use crate::text::Text;

#[pyclass(frozen, module = "sparsix._native")]
pub struct Matcher(Borrowing<sparsix::Matcher<'static>>);

#[pymethods]
impl Matcher {
    #[new]
    fn new(py: Python<'_>, text: &Text, min_length: usize, call: Call) -> Result<Self> {
        call.run(py, |options, _| {
            Ok(Self(text.0.derive(|text| sparsix::Matcher::build(text, min_length, options))?))
        })
    }

    #[staticmethod]
    fn load(py: Python<'_>, text: &Text, path: PathBuf, verify: bool, call: Call) -> Result<Self> {
        call.run(py, |options, _| {
            text.0.load(sparsix::Matcher::load_mapped, &path, &options.verify(verify)).map(Self)
        })
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> Result<()> {
        py.detach(|| self.0.save(&path).map_err(|error| Failure::at(&path, error)))
    }

    fn bytes(&self) -> usize {
        self.0.bytes()
    }

    fn min_length(&self) -> usize {
        self.0.min_length()
    }

    /// Rows as the package's `MATCH` describes them.
    fn find(&self, py: Python<'_>, query: &Text, kind: &str, call: Call) -> Result<Block> {
        let kind = KINDS.parse(kind)?;
        call.run(py, |options, _| {
            let mut rows = Rows::new();
            self.0.find(&*query.0, kind, options, |mem| rows.push([mem.query, mem.length, mem.text]))?;
            Ok(rows.into_block()?)
        })
    }
}
