//! The LCE index.

use std::path::PathBuf;

use pyo3::prelude::*;

use crate::call::Call;
use crate::failure::{Failure, Result};
use crate::partition::Partition;
use crate::sys::{Borrowing, Loan, Output};
use crate::text::Text;

/// Between two looks at the signals, plain queries compare about this many symbols at worst: `tau` each.
const SYMBOLS_PER_SHARE: usize = 1 << 29;
/// The most plain queries in a share. They are enough to be worth starting threads for.
const BATCH_SHARE: usize = 1 << 20;
/// The share of the other queries, which are answered one by one.
const SINGLE_SHARE: usize = 256;

/// The fields of the package's `Extension`. One to the left has no mismatches.
#[derive(FromPyObject)]
struct Extension {
    is_left: bool,
    mismatches: usize,
}

#[pyclass(frozen, module = "sparsix._native")]
pub struct Lce(Borrowing<sparsix::Lce<'static>>);

#[pymethods]
impl Lce {
    #[new]
    fn new(py: Python<'_>, text: &Text, tau: usize, call: Call) -> Result<Self> {
        call.run(py, |options, _| Ok(Self(text.0.derive(|text| sparsix::Lce::build(text, tau, options))?)))
    }

    #[staticmethod]
    fn from_partition(py: Python<'_>, set: &Partition, call: Call) -> Result<Self> {
        call.run(py, |options, _| Ok(Self(set.0.derive(|set| sparsix::Lce::from_partition(set, options))?)))
    }

    #[staticmethod]
    fn load(py: Python<'_>, text: &Text, path: PathBuf, verify: bool, call: Call) -> Result<Self> {
        call.run(py, |options, _| {
            text.0.load(sparsix::Lce::load_mapped, &path, &options.verify(verify)).map(Self)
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

    fn query(&self, i: usize, j: usize, extension: Extension) -> Result<usize> {
        Ok(self.extend(i, j, &extension)?)
    }

    fn query_arrays(
        &self,
        py: Python<'_>,
        i: Loan,
        j: Loan,
        extension: Extension,
        mut out: Output,
    ) -> Result<()> {
        let (i, j, out) = (i.as_slice()?, j.as_slice()?, out.as_mut_slice()?);
        Call::SILENT.run(py, |_, watch| {
            if extension.is_left || extension.mismatches > 0 {
                return watch.in_shares(out.len(), SINGLE_SHARE, |mut share| {
                    share.try_for_each(|at| {
                        self.extend(i[at], j[at], &extension).map(|length| out[at] = length)
                    })
                });
            }
            let share = (SYMBOLS_PER_SHARE / self.0.tau()).clamp(SINGLE_SHARE, BATCH_SHARE);
            watch.in_shares(out.len(), share, |share| {
                self.0.query_batch(&i[share.clone()], &j[share.clone()], &mut out[share])
            })
        })
    }
}

impl Lce {
    fn extend(&self, i: usize, j: usize, extension: &Extension) -> sparsix::Result<usize> {
        match *extension {
            Extension { is_left: true, .. } => self.0.query_left(i, j),
            Extension { mismatches: 0, .. } => self.0.query(i, j),
            Extension { mismatches, .. } => self.0.query_with_mismatches(i, j, mismatches),
        }
    }
}
