//! Puts saved bytes where a path leads. A save that succeeds has put all of them there.
//!
//! A file with a name is replaced in one step: a new one is written beside it, flushed, and renamed. An open
//! descriptor's file cannot be replaced, so it is rewritten in place. A pipe gets the bytes in order. Nothing
//! here allocates.

use std::fs::{File, Permissions};
use std::io::{self, Cursor, ErrorKind, Seek, Write};
use std::os::unix::fs::{FileTypeExt, PermissionsExt};
use std::path::Path;

use libc::mode_t;

use crate::error::{Error, Result, ensure};
use crate::sys::{CPath, files, signals};

/// The most symbolic links to follow, as in Linux.
const MOST_LINKS: usize = 40;
/// The bits of a file's mode that are not its type.
const PERMISSIONS: mode_t = 0o7777;
const WRITABLE: mode_t = 0o222;
/// The permissions of a new file, before the process's mask is applied.
const NEW_FILE: mode_t = 0o666;

/// Gets the saved bytes, piece by piece.
type Sink<'s> = &'s mut dyn FnMut(&[u8]) -> Result<()>;

/// How the bytes get to where a path leads.
#[expect(clippy::large_enum_variant, reason = "a box would allocate")]
enum Destination {
    /// A file by this name, which is no link. If it exists, its permissions come with it.
    Named(CPath, Option<mode_t>),
    /// A pipe, or the file of an open descriptor.
    InPlace,
}

/// Makes `path` hold the `size` bytes that `fill` writes.
pub(super) fn save(path: &Path, size: usize, fill: impl FnOnce(Sink) -> Result<()>) -> Result<()> {
    let path = CPath::new(path).map_err(Error::from_io)?;
    let fill = |mut file: &File| {
        fill(&mut |piece| signals::without_write_signals(|| file.write_all(piece)).map_err(Error::from_io))
    };
    match destination(&path)? {
        Destination::Named(name, permissions) => replace(&name, permissions, fill),
        Destination::InPlace => write_in_place(&path, size, fill),
    }
}

fn destination(path: &CPath) -> Result<Destination> {
    // The system follows the links first, so that its rules on whose links may be followed apply.
    let mode = match path.stat() {
        Ok(earlier) => Some(earlier.st_mode),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(Error::from_io(error)),
    };
    match mode.map(|mode| mode & libc::S_IFMT) {
        None | Some(libc::S_IFREG) => {}
        Some(libc::S_IFIFO) => return Ok(Destination::InPlace),
        Some(_) => return Err(Error::NotAFile),
    }
    // A link is kept, and its target replaced.
    let mut name = path.clone();
    for _ in 0..=MOST_LINKS {
        if name.names_descriptor().map_err(Error::from_io)? {
            return Ok(Destination::InPlace);
        }
        match name.link_target().map_err(Error::from_io)? {
            Some(target) => name = target,
            None => return Ok(Destination::Named(name, mode.map(|mode| mode & PERMISSIONS))),
        }
    }
    Err(Error::Io)
}

/// On an error, an earlier file is untouched, and no other is left.
fn replace(name: &CPath, permissions: Option<mode_t>, fill: impl FnOnce(&File) -> Result<()>) -> Result<()> {
    ensure(permissions.is_none_or(|earlier| earlier & WRITABLE != 0), Error::Permission)?;
    // Nobody who could not open the earlier file can open the new one, even while it is written.
    let (file, temporary) = create_beside(name, permissions.unwrap_or(NEW_FILE)).map_err(Error::from_io)?;
    let write = || {
        if let Some(earlier) = permissions {
            #[allow(clippy::useless_conversion, reason = "a mode has 16 bits on macOS")]
            file.set_permissions(Permissions::from_mode(earlier.into())).map_err(Error::from_io)?;
        }
        fill(&file)?;
        file.sync_all().and_then(|()| temporary.rename_to(name)).map_err(Error::from_io)
    };
    write().inspect_err(|_| drop(temporary.remove()))?;
    // The new file is in place. Not every file system can flush a folder, and either file is whole.
    drop(name.folder().and_then(|folder| folder.open(libc::O_RDONLY)?.sync_all()));
    Ok(())
}

fn create_beside(name: &CPath, permissions: mode_t) -> io::Result<(File, CPath)> {
    let mut attempt = 0_u64;
    loop {
        let mut temporary = Cursor::new([0; 64]);
        write!(temporary, ".sparsix-{}-{attempt}.tmp", std::process::id())?;
        let path = name.sibling(&temporary.get_ref()[..temporary.position() as usize])?;
        match path.create(permissions) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => attempt += 1,
            outcome => return outcome.map(|file| (file, path)),
        }
    }
}

fn write_in_place(path: &CPath, size: usize, fill: impl FnOnce(&File) -> Result<()>) -> Result<()> {
    // Without `O_NONBLOCK`, opening a named pipe that nobody reads could wait for ever.
    let mut file = path.open(libc::O_WRONLY | libc::O_NONBLOCK).map_err(Error::from_io)?;
    files::set_blocking(&file).map_err(Error::from_io)?;
    let kind = file.metadata().map_err(Error::from_io)?.file_type();
    if kind.is_fifo() {
        return fill(&file);
    }
    ensure(kind.is_file(), Error::NotAFile)?;
    // A full disk then shows before anything is overwritten.
    signals::without_write_signals(|| files::reserve(&file, size)).map_err(Error::from_io)?;
    file.rewind().map_err(Error::from_io)?;
    fill(&file)?;
    // The file is cut last, because the structure that is being saved may be mapped from it.
    file.set_len(size as u64).and_then(|()| file.sync_all()).map_err(Error::from_io)
}
