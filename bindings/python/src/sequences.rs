//! Named sequences in memory, and the reader of their files.

use std::fs::File;
use std::io::Seek;
use std::path::PathBuf;
use std::sync::Mutex;

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyString};
use sparsix::{Queries, Stage};

use crate::call::Call;
use crate::failure::{Failure, Result};
use crate::names::ALPHABETS;
use crate::sys::Output;
use crate::text::Text;

/// Names as strings. Bytes that are no UTF-8 become U+FFFD, since pandas and Arrow refuse lone surrogates.
pub fn list_names<'py, 'n>(
    py: Python<'py>,
    names: impl Iterator<Item = &'n [u8]>,
) -> PyResult<Bound<'py, PyList>> {
    let list = PyList::empty(py);
    for name in names {
        list.append(PyString::from_bytes(py, String::from_utf8_lossy(name).as_bytes())?)?;
        py.check_signals()?;
    }
    Ok(list)
}

#[pyclass(frozen, module = "sparsix._native")]
pub struct Batch(pub sparsix::Batch);

#[pymethods]
impl Batch {
    /// Copies the records of two texts of bytes, which have as many.
    #[new]
    fn new(py: Python<'_>, names: &Text, letters: &Text) -> Result<Self> {
        Call::SILENT.run(py, |_, watch| {
            let mut batch = sparsix::Batch::new();
            for record in 0..letters.query_count() {
                batch.push(names.query(record), letters.query(record))?;
                watch.poll()?;
            }
            Ok(Self(batch))
        })
    }

    fn count(&self) -> usize {
        self.0.len()
    }

    fn names<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        list_names(py, self.0.iter().map(|(name, _)| name))
    }

    fn read_lengths(&self, mut out: Output) -> Result<()> {
        out.as_mut_slice()?
            .iter_mut()
            .zip(self.0.iter())
            .for_each(|(out, (_, letters))| *out = letters.len());
        Ok(())
    }

    fn letters<'py>(&self, py: Python<'py>, record: usize) -> Result<Bound<'py, PyBytes>> {
        let letters = self.0.letters(record)?;
        Ok(PyBytes::new_with(py, letters.len(), |out| {
            out.copy_from_slice(letters);
            Ok(())
        })?)
    }
}

#[pyclass(module = "sparsix._native")]
pub struct Reader {
    /// The mutex only makes the class `Sync`: Python lends a reader to one call at a time.
    reader: Mutex<sparsix::Reader>,
    /// Shares its offset with the reader's own descriptor.
    file: File,
}

#[pymethods]
impl Reader {
    #[new]
    fn new(py: Python<'_>, path: PathBuf, alphabet: &str) -> Result<Self> {
        let alphabet = ALPHABETS.parse(alphabet)?;
        // Opening a named pipe waits for its writer.
        py.detach(|| {
            let file = File::open(&path).map_err(|error| Failure::of_io(&path, &error))?;
            Ok(Self { reader: sparsix::Reader::from_descriptor(&file, &path, alphabet)?.into(), file })
        })
    }

    /// The next records, up to the one that brings them to `bytes`. There are none at the end.
    fn read_batch(&mut self, py: Python<'_>, bytes: usize) -> Result<Batch> {
        let (reader, mut batch) = (self.reader(), sparsix::Batch::new());
        reader.set_batch_bytes(bytes);
        py.detach(|| reader.next_batch(&mut batch))?;
        Ok(Batch(batch))
    }

    fn read_all(&mut self, py: Python<'_>, call: Call) -> Result<Batch> {
        call.run(py, |_, watch| {
            let (mut all, mut batch) = (sparsix::Batch::new(), sparsix::Batch::new());
            loop {
                watch.report(Stage::Read, fraction_read(&self.file))?;
                if !self.reader().next_batch(&mut batch)? {
                    return Ok(Batch(all));
                }
                batch.iter().try_for_each(|(name, letters)| all.push(name, letters))?;
            }
        })
    }

    fn warnings(&mut self) -> Vec<String> {
        self.reader().warnings().map(String::from).collect()
    }
}

impl Reader {
    fn reader(&mut self) -> &mut sparsix::Reader {
        self.reader.get_mut().expect("the mutex is never locked")
    }
}

/// 0 for a pipe.
fn fraction_read(mut file: &File) -> f64 {
    match (file.stream_position(), file.metadata()) {
        (Ok(offset), Ok(about)) => (offset as f64 / about.len().max(1) as f64).min(1.0),
        _ => 0.0,
    }
}
