//! All that takes `unsafe`: memory that Python lends or borrows, and mapped files.

use std::any::Any;
use std::ffi::c_int;
use std::ops::Deref;
use std::path::Path;
use std::sync::Arc;
use std::{ptr, slice};

use bytemuck::Pod;
use pyo3::buffer::PyUntypedBuffer;
use pyo3::exceptions::PyBufferError;
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::{PyMemoryView, PyString};
use sparsix::{Alphabet, Error, FileError, Genome, Options, Text};

use crate::failure::{Failure, Result};

/// The contiguous buffer of a Python object. While this lives, the object cannot be freed, resized or closed.
///
/// Python cannot keep other threads from writing to it. The manual forbids that, as NumPy's does for its own loops.
pub struct Loan(PyUntypedBuffer);

impl FromPyObject<'_, '_> for Loan {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let buffer = PyUntypedBuffer::get(&object)?;
        if !buffer.is_c_contiguous() {
            return Err(PyBufferError::new_err("the buffer is not contiguous"));
        }
        Ok(Self(buffer))
    }
}

impl Loan {
    pub fn item_size(&self) -> usize {
        self.0.item_size()
    }

    /// The buffer as values of `T`, whatever its own items are. An empty one may have any address.
    fn items<T: Pod>(&self) -> Result<*mut [T]> {
        let (start, bytes) = (self.0.buf_ptr().cast::<T>(), self.0.len_bytes());
        if bytes == 0 {
            return Ok(ptr::slice_from_raw_parts_mut(ptr::dangling_mut(), 0));
        }
        if !start.is_aligned() || bytes % size_of::<T>() != 0 {
            return Err(Error::Misaligned.into());
        }
        Ok(ptr::slice_from_raw_parts_mut(start, bytes / size_of::<T>()))
    }

    pub fn as_slice<T: Pod>(&self) -> Result<&[T]> {
        // SAFETY: the items are aligned, any bits are a `T`, and the memory stays in place while `self` lives.
        Ok(unsafe { &*self.items()? })
    }
}

/// An array that the package has just made for a result, and that nothing else refers to yet.
#[derive(FromPyObject)]
pub struct Output(Loan);

impl Output {
    pub fn item_size(&self) -> usize {
        self.0.item_size()
    }

    pub fn as_mut_slice<T: Pod>(&mut self) -> Result<&mut [T]> {
        if self.0.0.readonly() {
            return Err(PyBufferError::new_err("the output is read-only").into());
        }
        // SAFETY: as in `Loan::as_slice`. The memory is writable, and no other reference to it exists.
        Ok(unsafe { &mut *self.0.items()? })
    }
}

/// A text over a loan, or a structure over such a text.
///
/// The value's `'static` stands for the life of the loan. So whatever keeps its text must be made by
/// [`derive`](Self::derive), or be dropped before `self` is.
pub struct Borrowing<T> {
    value: T,
    /// Dropped after the value, since it comes later.
    loan: Arc<Loan>,
}

impl Borrowing<Text<'static>> {
    /// The text whose symbols are the items of the loan.
    pub fn text(loan: Loan) -> Result<Self> {
        let bytes: &[u8] = loan.as_slice()?;
        let symbols = if bytes.is_empty() {
            bytemuck::cast_slice::<u64, u8>(&[])
        } else {
            // SAFETY: the bytes stay in place while the loan lives, and the result holds it.
            unsafe { slice::from_raw_parts(bytes.as_ptr(), bytes.len()) }
        };
        Ok(Self { value: Text::from_bytes(symbols, loan.item_size())?, loan: Arc::new(loan) })
    }

    /// Opens a saved structure over this text, with the `load_mapped` of its type.
    pub fn load<T>(
        &self,
        load_mapped: unsafe fn(&Text<'static>, Arc<Path>, &Options) -> sparsix::Result<T>,
        path: &Path,
        options: &Options,
    ) -> Result<Borrowing<T>> {
        // SAFETY: the manual forbids rewriting an open index in place.
        self.derive(|text| unsafe { load_mapped(text, path.into(), options) })
            .map_err(|error| Failure::at(path, error))
    }
}

impl<T> Borrowing<T> {
    /// Makes a value that may keep the text.
    pub fn derive<U>(&self, make: impl FnOnce(&T) -> sparsix::Result<U>) -> sparsix::Result<Borrowing<U>> {
        Ok(Borrowing { value: make(&self.value)?, loan: Arc::clone(&self.loan) })
    }
}

impl<T> Deref for Borrowing<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

pub fn open_genome(
    path: &Path,
    alphabet: Alphabet,
    min_length: usize,
    options: &Options,
) -> std::result::Result<Genome, FileError> {
    // SAFETY: the manual forbids rewriting an open index in place.
    unsafe { Genome::open(path, alphabet, min_length, options) }
}

/// Memory that Python gets as a `memoryview` of bytes, which NumPy and Arrow can wrap.
pub struct Block {
    address: usize,
    bytes: usize,
    is_read_only: bool,
    /// Keeps the memory in place, and never touches it again.
    _owner: Box<dyn Any + Send + Sync>,
}

impl<T: Pod + Send + Sync> From<Vec<T>> for Block {
    fn from(mut items: Vec<T>) -> Self {
        let (address, bytes) = (items.as_mut_ptr().expose_provenance(), size_of_val(&items[..]));
        Self { address, bytes, is_read_only: false, _owner: Box::new(items) }
    }
}

/// The UTF-8 of a string, which Python keeps with it. For ASCII, these are the string's own bytes.
#[pyfunction]
pub fn borrow_utf8(string: Bound<'_, PyString>) -> PyResult<Block> {
    let utf8 = string.to_str()?;
    let (address, bytes) = (utf8.as_ptr().expose_provenance(), utf8.len());
    Ok(Block { address, bytes, is_read_only: true, _owner: Box::new(string.unbind()) })
}

impl<'py> IntoPyObject<'py> for Block {
    type Target = PyMemoryView;
    type Output = Bound<'py, PyMemoryView>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        PyMemoryView::from(Bound::new(py, Exporter(self))?.as_any())
    }
}

/// The object behind the `memoryview` of a block.
#[pyclass(frozen, module = "sparsix._native")]
struct Exporter(Block);

#[pymethods]
impl Exporter {
    unsafe fn __getbuffer__(this: Bound<'_, Self>, view: *mut ffi::Py_buffer, flags: c_int) -> PyResult<()> {
        let block = &this.get().0;
        let (start, bytes) = (ptr::with_exposed_provenance_mut(block.address), block.bytes.cast_signed());
        // SAFETY: Python gives a view to fill. The view takes a reference to the block, which keeps the memory.
        let status = unsafe {
            ffi::PyBuffer_FillInfo(view, this.as_ptr(), start, bytes, block.is_read_only.into(), flags)
        };
        if status == 0 { Ok(()) } else { Err(PyErr::fetch(this.py())) }
    }
}
