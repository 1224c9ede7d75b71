//! A genome, and the search in it.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList};
use sparsix::{Error, Hit, Options, Queries, SearchSettings, Searcher, Strand};

use crate::call::Call;
use crate::failure::{Failure, Result};
use crate::names::{ALPHABETS, KINDS, STRANDS};
use crate::rows::{Rows, with_capacity};
use crate::sequences::{Batch, list_names};
use crate::sys::{self, Block, Output};
use crate::text::Text;

/// The fields of the package's `Settings`.
#[derive(FromPyObject)]
struct Settings {
    kind: String,
    strands: String,
    min_length: usize,
    max_places: usize,
}

#[derive(FromPyObject)]
enum AnyQueries {
    Batch(Py<Batch>),
    Records(Py<Text>),
}

/// A row as the package's `HIT` describes it.
fn row(hit: &Hit) -> [usize; 7] {
    let is_reverse = hit.strand == Strand::Reverse;
    [hit.query, hit.query_start, hit.length, hit.sequence, hit.start, hit.count, is_reverse.into()]
}

#[pyclass(frozen, module = "sparsix._native")]
pub struct Genome(sparsix::Genome);

#[pymethods]
impl Genome {
    #[new]
    fn new(py: Python<'_>, batch: &Batch, alphabet: &str, min_length: usize, call: Call) -> Result<Self> {
        let alphabet = ALPHABETS.parse(alphabet)?;
        call.run(py, |options, _| Ok(Self(sparsix::Genome::build(&batch.0, alphabet, min_length, options)?)))
    }

    #[staticmethod]
    fn open(
        py: Python<'_>,
        path: PathBuf,
        alphabet: &str,
        min_length: usize,
        verify: bool,
        call: Call,
    ) -> Result<Self> {
        let alphabet = ALPHABETS.parse(alphabet)?;
        call.run(py, |options, _| {
            Ok(Self(sys::open_genome(&path, alphabet, min_length, &options.verify(verify))?))
        })
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> Result<()> {
        Ok(py.detach(|| self.0.save(path))?)
    }

    fn warnings(&self) -> Vec<&str> {
        self.0.warnings().collect()
    }

    fn min_length(&self) -> usize {
        self.0.min_length()
    }

    fn count(&self) -> usize {
        self.0.sequence_count()
    }

    fn names<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        list_names(py, (0..self.count()).map(|sequence| self.0.name(sequence).unwrap_or_default()))
    }

    fn read_lengths(&self, mut out: Output) -> Result<()> {
        for (sequence, out) in out.as_mut_slice()?.iter_mut().enumerate() {
            *out = self.0.sequence(sequence)?.len();
        }
        Ok(())
    }

    fn letters<'py>(
        &self,
        py: Python<'py>,
        sequence: usize,
        start: usize,
        length: usize,
    ) -> PyResult<Bound<'py, PyBytes>> {
        PyBytes::new_with(py, length, |out| {
            let outcome: Result<()> = py.detach(|| Ok(self.0.read_letters(sequence, start, out)?));
            Ok(outcome?)
        })
    }

    /// A copy of the sequences, without their names.
    fn to_batch(&self, py: Python<'_>) -> Result<Batch> {
        Call::SILENT.run(py, |_, watch| {
            let mut batch = sparsix::Batch::new();
            for sequence in 0..self.count() {
                let length = self.0.sequence(sequence)?.len();
                let mut letters = with_capacity(length)?;
                letters.resize(length, 0);
                self.0.read_letters(sequence, 0, &mut letters)?;
                batch.push("", letters)?;
                watch.poll()?;
            }
            Ok(Batch(batch))
        })
    }

    fn find(&self, py: Python<'_>, queries: AnyQueries, settings: Settings, call: Call) -> Result<Block> {
        let queries: &dyn Queries = match &queries {
            AnyQueries::Batch(batch) => &batch.get().0,
            AnyQueries::Records(text) if text.get().0.symbol_size() == 1 => text.get(),
            AnyQueries::Records(_) => return Err(Error::Letter.into()),
        };
        let settings = SearchSettings::new()
            .kind(KINDS.parse(&settings.kind)?)
            .strands(STRANDS.parse(&settings.strands)?)
            .min_length(settings.min_length)
            .max_places(settings.max_places);
        call.run(py, |options, _| {
            let (mut searcher, mut rows) = (Searcher::new(&self.0, settings)?, Rows::new());
            match searcher.find(queries, options, |hits| rows.extend(hits.iter().map(row))) {
                Err(Error::Letter) => Err(first_bad_letter(&mut searcher, queries)),
                outcome => Ok(outcome.and_then(|()| rows.into_block())?),
            }
        })
    }
}

/// The library refuses a batch without saying for which byte.
fn first_bad_letter(searcher: &mut Searcher, queries: &dyn Queries) -> Failure {
    let is_refused: [bool; 256] =
        std::array::from_fn(|byte| searcher.collect([[byte as u8]], &Options::new()) == Err(Error::Letter));
    let message = (0..queries.query_count()).find_map(|query| {
        let letters = queries.query(query);
        let at = letters.iter().position(|&byte| is_refused[usize::from(byte)])?;
        let byte = letters[at].escape_ascii();
        Some(format!("query {query} has '{byte}' at {at}, which is no letter of the alphabet"))
    });
    Failure::with_message(Error::Letter, message.unwrap_or_else(|| Error::Letter.to_string()))
}
