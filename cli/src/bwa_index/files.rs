//! The files of an index, which replace the earlier ones together.
//!
//! Invariant: an aligner can load the earlier index or the new one, and never a mixture. All files are written under
//! other names and flushed. Then the main files of the earlier index are removed, and the new main files are renamed
//! last. Signals wait meanwhile, so only `SIGKILL` or a crash of the system can leave no index.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::{Path, PathBuf};

use sparsix::Draft;

use super::arguments::Arguments;
use crate::failure::{Failure, Result};
use crate::sys::{self, RemovalAtSignal};

/// The bytes that are written at a time.
pub const BUFFER_BYTES: usize = 1 << 17;
/// The bytes that are sent on their way to the disk at a time.
const WRITE_BACK_BYTES: u64 = 1 << 23;

struct Entry {
    suffix: &'static str,
    is_main: bool,
    path: PathBuf,
    draft: Draft,
    /// The draft's temporary file, for writes at any offset.
    file: File,
}

pub struct Files {
    /// The main files come last.
    entries: Vec<Entry>,
    /// It is dropped after the drafts.
    _removal: RemovalAtSignal,
}

impl Files {
    /// Starts all files, so that one that cannot be written fails before any long work.
    pub fn create(arguments: &Arguments) -> Result<Self> {
        let mut wanted = Vec::new();
        for aligner in &arguments.aligners {
            wanted.extend(aligner.other_files().iter().map(|&suffix| (false, suffix)));
            wanted.push((true, aligner.main_file()));
        }
        wanted.sort_unstable();
        wanted.dedup();
        sys::with_signals_held(|| {
            let entries = wanted.iter().map(|&(is_main, suffix)| Entry::create(arguments, suffix, is_main));
            let entries = entries.collect::<Result<Vec<_>>>()?;
            let removal =
                RemovalAtSignal::of_all(entries.iter().filter_map(|entry| entry.draft.temporary_path()));
            Ok(Self { entries, _removal: removal })
        })
    }

    /// Writes to the file with this suffix, from `offset` on.
    pub fn writer(&self, suffix: &str, offset: usize) -> Writer<'_> {
        let entry = self.entries.iter().find(|entry| entry.suffix == suffix);
        let entry = entry.expect("an aligner writes only the files that it lists");
        Writer { entry, offset: offset as u64, buffer: Vec::with_capacity(BUFFER_BYTES), failure: None }
    }

    /// Whether the file with this suffix has been written as the one that it will replace.
    pub fn is_unchanged(&self, suffix: &str) -> bool {
        let Entry { path, file, .. } = self.writer(suffix, 0).entry;
        File::open(path).and_then(|earlier| are_equal(&earlier, file)).unwrap_or(false)
    }

    pub fn commit(mut self) -> Result<()> {
        for entry in &self.entries {
            sys::write_out(&entry.file).map_err(cannot_write(&entry.path))?;
        }
        // Freeing a large file takes long. While these are open, it waits until all renames are done.
        let _earlier: Vec<_> = self.entries.iter().map(|entry| File::open(&entry.path)).collect();
        sys::with_signals_held(|| {
            for Entry { path, .. } in self.entries.iter().filter(|entry| entry.is_main) {
                // A draft replaces the target of a link.
                match fs::canonicalize(path).and_then(fs::remove_file) {
                    Err(error) if error.kind() != ErrorKind::NotFound => {
                        return Err(cannot_write(path)(error));
                    }
                    _ => {}
                }
            }
            self.entries
                .drain(..)
                .try_for_each(|entry| entry.draft.commit().map_err(cannot_write(&entry.path)))
        })
    }
}

impl Entry {
    fn create(arguments: &Arguments, suffix: &'static str, is_main: bool) -> Result<Self> {
        let path = arguments.path(suffix);
        let identity = |about: fs::Metadata| (about.dev(), about.ino());
        if let Ok(earlier) = path.metadata() {
            if !earlier.is_file() {
                return Err(Failure::in_file(&path, "will not replace what is no regular file"));
            }
            if arguments.genome.metadata().ok().map(identity) == Some(identity(earlier)) {
                return Err(Failure::in_file(&path, "will not replace the genome; name another prefix"));
            }
            sys::require_access(&path, libc::W_OK).map_err(cannot_write(&path))?;
        }
        let draft = Draft::create(&path).map_err(cannot_write(&path))?;
        let Some(temporary) = draft.temporary_path() else {
            return Err(Failure::in_file(&path, "will not replace what is no regular file"));
        };
        let file = File::options().read(true).write(true).open(temporary).map_err(cannot_write(&path))?;
        Ok(Self { suffix, is_main, path, draft, file })
    }
}

fn cannot_write(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| Failure::system(path, "write", &error)
}

fn are_equal(one: &File, other: &File) -> io::Result<bool> {
    let size = one.metadata()?.len();
    if size != other.metadata()?.len() {
        return Ok(false);
    }
    let (mut own, mut theirs) = (vec![0; BUFFER_BYTES], vec![0; BUFFER_BYTES]);
    for offset in (0..size).step_by(BUFFER_BYTES) {
        let len = BUFFER_BYTES.min((size - offset) as usize);
        one.read_exact_at(&mut own[..len], offset)?;
        other.read_exact_at(&mut theirs[..len], offset)?;
        if own[..len] != theirs[..len] {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Writes one stretch of a file, in order. After a failure it writes nothing more, and `finish` reports that.
pub struct Writer<'f> {
    entry: &'f Entry,
    /// Where the buffer goes.
    offset: u64,
    buffer: Vec<u8>,
    failure: Option<io::Error>,
}

impl Writer<'_> {
    #[inline]
    pub fn put(&mut self, bytes: &[u8]) {
        if bytes.len() <= BUFFER_BYTES - self.buffer.len() {
            self.buffer.extend_from_slice(bytes);
        } else {
            self.put_in_pieces(bytes);
        }
    }

    #[cold]
    fn put_in_pieces(&mut self, bytes: &[u8]) {
        for piece in bytes.chunks(BUFFER_BYTES) {
            self.flush();
            self.buffer.extend_from_slice(piece);
        }
    }

    /// Writes numbers as 64-bit words.
    #[inline]
    pub fn put_words(&mut self, numbers: impl IntoIterator<Item = usize>) {
        numbers.into_iter().for_each(|number| self.put(&number.to_le_bytes()));
    }

    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    fn flush(&mut self) {
        if !self.has_failed() {
            self.failure = self.entry.file.write_all_at(&self.buffer, self.offset).err();
        }
        let stretch = self.offset / WRITE_BACK_BYTES;
        self.offset += self.buffer.len() as u64;
        if self.offset / WRITE_BACK_BYTES > stretch {
            sys::start_writing_back(
                &self.entry.file,
                stretch * WRITE_BACK_BYTES..(stretch + 1) * WRITE_BACK_BYTES,
            );
        }
        self.buffer.clear();
    }

    pub fn finish(mut self) -> Result<()> {
        self.flush();
        self.failure.map(cannot_write(&self.entry.path)).map_or(Ok(()), Err)
    }
}
