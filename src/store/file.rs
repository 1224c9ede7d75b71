//! Puts saved bytes where a path leads. A save that succeeds has put all of them there.
//!
//! A file with a name is replaced in one step: a new one is written beside it, flushed, and renamed. An open
//! descriptor's file cannot be replaced, so it is rewritten in place. A pipe gets the bytes in order. Nothing
//! here allocates.

use std::fmt;
use std::io::{self, Cursor, ErrorKind, Write};
use std::os::unix::fs::FileTypeExt;
use std::path::Path;

use libc::mode_t;

use crate::sys::{CPath, OpenFile};

/// The most symbolic links to follow, as in Linux.
const MOST_LINKS: usize = 40;
/// The bits of a file's mode that are not its type.
const PERMISSIONS: mode_t = 0o7777;
const WRITABLE: mode_t = 0o222;
/// The permissions of a new file, before the process's mask is applied.
const NEW_FILE: mode_t = 0o666;

/// A file that is being written as every save of this library is: an earlier file at its path is replaced in one
/// step by [`commit`](Self::commit), or else stays whole.
///
/// A pipe gets the bytes in order, and the file of a descriptor, such as `/dev/fd/3`, is rewritten in place from its
/// start. A device, a socket and a named pipe that nobody reads are refused with `ENXIO`. Writes are not buffered,
/// and one that fails does not end the process by `SIGPIPE` or `SIGXFSZ`.
pub struct Draft {
    file: OpenFile,
    destination: Destination,
}

/// How the bytes get to where a path leads.
#[expect(clippy::large_enum_variant, reason = "a box would allocate")]
enum Destination {
    /// They are in the file `temporary`, which is to take the place of `name`.
    Beside { temporary: CPath, name: CPath },
    /// They overwrite the file of an open descriptor.
    InPlace,
    /// They are there as soon as they are written: in a pipe, or in a file that has been renamed.
    Arrived,
}

/// Makes `path` hold the `size` bytes that `fill` writes.
pub(crate) fn save(
    path: &Path,
    size: usize,
    fill: impl FnOnce(&mut Draft) -> io::Result<()>,
) -> io::Result<()> {
    let mut draft = Draft::create(path)?;
    if let Destination::InPlace = draft.destination {
        // A full disk then shows before anything is overwritten.
        draft.file.reserve(size)?;
    }
    fill(&mut draft)?;
    draft.commit()
}

impl Draft {
    /// Starts a file for `path`. If the draft is dropped, an earlier file with that name is untouched, and no other
    /// is left. So this also tells, before any long work, whether a file can be saved there.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = CPath::new(path)?;
        // The system follows the links first, so that its rules on whose links may be followed apply.
        let mode = match path.stat() {
            Ok(earlier) => Some(earlier.st_mode),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        match mode.map(|mode| mode & libc::S_IFMT) {
            None | Some(libc::S_IFREG) => {}
            Some(libc::S_IFIFO) => return Self::in_place(&path),
            Some(libc::S_IFDIR) => return Err(io::Error::from_raw_os_error(libc::EISDIR)),
            Some(_) => return Err(io::Error::from_raw_os_error(libc::ENXIO)),
        }
        // A link is kept, and its target replaced.
        let mut name = path.clone();
        for _ in 0..=MOST_LINKS {
            if name.names_descriptor()? {
                return Self::in_place(&path);
            }
            match name.link_target()? {
                Some(target) => name = target,
                None => return Self::beside(name, mode.map(|mode| mode & PERMISSIONS)),
            }
        }
        Err(io::Error::from_raw_os_error(libc::ELOOP))
    }

    /// `name` is no link. If a file has that name, it has these `permissions`.
    fn beside(name: CPath, permissions: Option<mode_t>) -> io::Result<Self> {
        if permissions.is_some_and(|earlier| earlier & WRITABLE == 0) {
            return Err(io::Error::from_raw_os_error(libc::EACCES));
        }
        // Nobody who could not open the earlier file can open the new one, even while it is written.
        let (file, temporary) = create_beside(&name, permissions.unwrap_or(NEW_FILE))?;
        let draft = Self { file, destination: Destination::Beside { temporary, name } };
        if let Some(earlier) = permissions {
            draft.file.set_permissions(earlier)?;
        }
        Ok(draft)
    }

    fn in_place(path: &CPath) -> io::Result<Self> {
        // Without `O_NONBLOCK`, opening a named pipe that nobody reads could wait for ever.
        let file = OpenFile::open(path, libc::O_WRONLY | libc::O_NONBLOCK)?;
        let kind = file.metadata()?.file_type();
        if kind.is_fifo() {
            return Ok(Self { file, destination: Destination::Arrived });
        }
        if !kind.is_file() {
            return Err(io::Error::from_raw_os_error(libc::ENXIO));
        }
        // On macOS the file has the flags of the host's descriptor, which are not ours to change.
        if file.only_appends()? {
            return Err(io::Error::from_raw_os_error(libc::EACCES));
        }
        Ok(Self { file, destination: Destination::InPlace })
    }

    /// The file that holds the bytes until the commit, if there is one. A signal that ends the process leaves it
    /// behind, unless a handler removes it.
    pub fn temporary_path(&self) -> Option<&Path> {
        match &self.destination {
            Destination::Beside { temporary, .. } => Some(temporary.as_path()),
            Destination::InPlace | Destination::Arrived => None,
        }
    }

    /// Flushes what was written to the disk, and makes it the whole content of the path.
    pub fn commit(mut self) -> io::Result<()> {
        match &self.destination {
            Destination::Beside { temporary, name } => {
                self.file.sync()?;
                temporary.rename_to(name)?;
                // The new file is in place. Not every file system can flush a folder, and either file is whole.
                drop(name.folder().and_then(|folder| OpenFile::open(&folder, libc::O_RDONLY)?.sync()));
                self.destination = Destination::Arrived;
                Ok(())
            }
            Destination::InPlace => {
                // The file is cut last, because the structure that is being saved may be mapped from it.
                self.file.truncate()?;
                self.file.sync()
            }
            Destination::Arrived => Ok(()),
        }
    }
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if let Destination::Beside { temporary, .. } = &self.destination {
            drop(temporary.remove());
        }
    }
}

impl fmt::Debug for Draft {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Draft").field("temporary_path", &self.temporary_path()).finish()
    }
}

fn create_beside(name: &CPath, permissions: mode_t) -> io::Result<(OpenFile, CPath)> {
    let mut attempt = 0_u64;
    loop {
        let mut temporary = Cursor::new([0; 64]);
        write!(temporary, ".sparsix-{}-{attempt}.tmp", std::process::id())?;
        let path = name.sibling(&temporary.get_ref()[..temporary.position() as usize])?;
        match path.create(permissions) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => attempt += 1,
            outcome => return outcome.map(|file| (OpenFile::created(file), path)),
        }
    }
}
