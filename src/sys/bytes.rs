//! Read-only bytes that are borrowed, owned or mapped from a file.

use std::{io, marker::PhantomData, ops::Deref, path::Path};

use super::shared::Shared;
use super::{CPath, LargeArray};
use crate::error::{Error, Result};

/// What holds bytes that are not borrowed. They stay in place when it moves.
enum Owner {
    Words(LargeArray<u64>),
    File(memmap2::Mmap),
}

/// Clones share the bytes and keep their owner alive. Dropping never reads them.
#[derive(Clone)]
pub(crate) struct Bytes<'a> {
    data: *const [u8],
    owner: Option<Shared<Owner>>,
    _borrow: PhantomData<&'a [u8]>,
}

// SAFETY: this is a shared slice together with an owner that is `Send + Sync`.
unsafe impl Send for Bytes<'_> {}
// SAFETY: as for `Send`.
unsafe impl Sync for Bytes<'_> {}

impl<'a> Bytes<'a> {
    #[inline]
    pub fn borrowed(data: &'a [u8]) -> Self {
        Self { data, owner: None, _borrow: PhantomData }
    }

    /// Owns the first `len` bytes of `words`, which aligns them for every symbol size.
    pub fn owned(words: LargeArray<u64>, len: usize) -> Result<Self> {
        Self::first_of(Owner::Words(words), len)
    }

    /// # Safety
    /// Nothing may rewrite or shorten the file in place while the result or a clone is alive.
    pub unsafe fn mapped(path: &Path) -> Result<Self> {
        // SAFETY: the caller's promise is the same.
        unsafe { Self::mapped_or_reason(path) }.map_err(Error::from_io)
    }

    /// [`mapped`](Self::mapped), with the system's reason for a failure. What is no regular file gives `ENXIO`.
    ///
    /// # Safety
    /// As for `mapped`.
    pub unsafe fn mapped_or_reason(path: &Path) -> io::Result<Self> {
        // Without `O_NONBLOCK`, opening a named pipe would wait for a writer.
        let file = CPath::new(path)?.open(libc::O_RDONLY | libc::O_NONBLOCK)?;
        if !file.metadata()?.is_file() {
            return Err(io::Error::from_raw_os_error(libc::ENXIO));
        }
        // SAFETY: the mapping is read-only, and the caller promises that the file does not change.
        let mapping = unsafe { memmap2::Mmap::map(&file) }?;
        let len = mapping.len();
        Self::first_of(Owner::File(mapping), len).map_err(|_| io::ErrorKind::OutOfMemory.into())
    }

    /// The whole file that these bytes are mapped from, if they are.
    pub fn file(&self) -> Option<&[u8]> {
        if let Owner::File(mapping) = self.owner.as_deref()? { Some(mapping) } else { None }
    }

    /// The part in `range`, if that is in bounds.
    pub fn part(&self, range: std::ops::Range<usize>) -> Option<Self> {
        Some(Self { data: self.get(range)?, ..self.clone() })
    }

    fn first_of(owner: Owner, len: usize) -> Result<Self> {
        let owner = Shared::new(owner)?;
        let bytes: &[u8] = match &*owner {
            Owner::Words(words) => bytemuck::cast_slice(words),
            Owner::File(mapping) => mapping,
        };
        let data: *const [u8] = &bytes[..len];
        Ok(Self { data, owner: Some(owner), _borrow: PhantomData })
    }
}

impl Deref for Bytes<'_> {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        // SAFETY: `data` is borrowed for `'a`, or lies in memory that `owner` holds and never changes.
        unsafe { &*self.data }
    }
}
