//! Reads the query files in chunks, so that memory does not grow with the number of records.

use std::path::PathBuf;
use std::thread::JoinHandle;

use sparsix::{Alphabet, Batch, Reader};

use super::advice::with_flags;
use crate::failure::Result;
use crate::{console, input, sys};

/// Whole records of one file, enough of them to be worth handing to a thread.
pub struct Chunk {
    pub records: Batch,
    /// The number of its file among the queries.
    pub file: usize,
    /// The number of letters in all chunks before this one.
    pub offset: usize,
}

pub struct Queries {
    files: Files,
    first_chunk: Option<JoinHandle<(Files, Result<Option<Chunk>>)>>,
}

impl Queries {
    pub fn new(paths: Vec<PathBuf>, alphabet: Alphabet) -> Self {
        Self { files: Files::new(paths, alphabet), first_chunk: None }
    }

    /// Starts to read the first chunk on another thread, unless that could wait for a pipe.
    pub fn read_ahead(&mut self) {
        let paths = &self.files.paths;
        if !paths.is_empty() && paths.iter().all(|path| input::is_regular_file(path)) {
            let mut files = Files::new(paths.clone(), self.files.alphabet);
            self.first_chunk = sys::spawn_in_background(move || {
                let chunk = files.next_chunk();
                (files, chunk)
            });
        }
    }

    pub fn next_chunk(&mut self) -> Result<Option<Chunk>> {
        let Some(thread) = self.first_chunk.take() else { return self.files.next_chunk() };
        let (files, chunk) = thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        self.files = files;
        chunk
    }
}

struct Files {
    paths: Vec<PathBuf>,
    alphabet: Alphabet,
    /// The file that is being read, or that is next if there is no reader.
    file: usize,
    reader: Option<Reader>,
    printed_warnings: usize,
    offset: usize,
}

impl Files {
    fn new(paths: Vec<PathBuf>, alphabet: Alphabet) -> Self {
        Self { paths, alphabet, file: 0, reader: None, printed_warnings: 0, offset: 0 }
    }

    fn next_chunk(&mut self) -> Result<Option<Chunk>> {
        while let Some(path) = self.paths.get(self.file) {
            let reader = match &mut self.reader {
                Some(reader) => reader,
                none => none.insert(input::open_reader(path, self.alphabet)?),
            };
            let mut records = Batch::new();
            let has_records = reader.next_batch(&mut records);
            reader.warnings().skip(self.printed_warnings).map(with_flags).for_each(console::warn);
            self.printed_warnings = reader.warnings().len();
            if has_records? {
                let offset = self.offset;
                self.offset += records.total_length();
                return Ok(Some(Chunk { records, file: self.file, offset }));
            }
            self.file += 1;
            self.reader = None;
            self.printed_warnings = 0;
        }
        Ok(None)
    }
}
