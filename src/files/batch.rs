//! Named sequences in memory.

use crate::base::memory;
use crate::error::{Error, Result, ensure};

/// Where a record ends among the names and among the letters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct End {
    name: usize,
    letters: usize,
}

/// Named sequences, end to end in memory: what a [`Reader`](crate::Reader) gives, and a search takes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Batch {
    names: Vec<u8>,
    letters: Vec<u8>,
    ends: Vec<End>,
}

impl Batch {
    /// A batch with no record.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a copy of a record. Its letters are checked by the call that uses them. On an error nothing is added.
    pub fn push(&mut self, name: impl AsRef<[u8]>, letters: impl AsRef<[u8]>) -> Result<()> {
        self.push_with(|all_names, all_letters| {
            memory::extend(all_names, name.as_ref().iter().copied())?;
            memory::extend(all_letters, letters.as_ref().iter().copied())?;
            Ok(true)
        })
        .map(drop)
    }

    /// Lets `append` add a name and letters to those of the batch. They become a record if it returns true, and are
    /// dropped otherwise.
    pub(super) fn push_with<E: From<Error>>(
        &mut self,
        append: impl FnOnce(&mut Vec<u8>, &mut Vec<u8>) -> std::result::Result<bool, E>,
    ) -> std::result::Result<bool, E> {
        memory::reserve(&mut self.ends, 1)?;
        let before = self.end();
        let outcome = append(&mut self.names, &mut self.letters);
        if let Ok(true) = outcome {
            self.ends.push(self.end());
        } else {
            self.names.truncate(before.name);
            self.letters.truncate(before.letters);
        }
        outcome
    }

    /// Drops the records, and keeps their memory for the next ones.
    pub fn clear(&mut self) {
        self.names.clear();
        self.letters.clear();
        self.ends.clear();
    }

    /// The number of records.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there is no record.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The letters of all records together.
    pub fn total_length(&self) -> usize {
        self.letters.len()
    }

    /// The name of a record, or [`Error::Range`].
    pub fn name(&self, record: usize) -> Result<&[u8]> {
        ensure(record < self.len(), Error::Range)?;
        let (name, _) = self.record(record);
        Ok(name)
    }

    /// The letters of a record, or [`Error::Range`].
    pub fn letters(&self, record: usize) -> Result<&[u8]> {
        ensure(record < self.len(), Error::Range)?;
        let (_, letters) = self.record(record);
        Ok(letters)
    }

    /// The name and the letters of each record.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&[u8], &[u8])> {
        (0..self.len()).map(|record| self.record(record))
    }

    /// All names, and all letters.
    pub(crate) fn storage(&self) -> [&[u8]; 2] {
        [&self.names, &self.letters]
    }

    /// The memory that the records fill.
    pub(super) fn bytes(&self) -> usize {
        self.names.len() + self.letters.len() + size_of_val(self.ends.as_slice())
    }

    fn end(&self) -> End {
        End { name: self.names.len(), letters: self.letters.len() }
    }

    fn record(&self, record: usize) -> (&[u8], &[u8]) {
        let start = if record == 0 { End::default() } else { self.ends[record - 1] };
        let end = self.ends[record];
        (&self.names[start.name..end.name], &self.letters[start.letters..end.letters])
    }
}
