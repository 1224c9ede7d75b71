//! Replaces a file in one step: write a new one beside it, flush that, and rename it.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result, ensure};

/// The most symbolic links to follow, as in Linux.
const MOST_LINKS: usize = 40;

/// Makes `path` hold what `fill` writes. On an error, an earlier file is untouched.
pub(super) fn replace(
    path: &Path,
    fill: impl FnOnce(&mut dyn FnMut(&[u8]) -> Result<()>) -> Result<()>,
) -> Result<()> {
    let path = follow_links(path);
    let permissions = match fs::metadata(&path) {
        Ok(earlier) => {
            ensure(earlier.is_file(), Error::NotAFile)?;
            ensure(!earlier.permissions().readonly(), Error::Permission)?;
            Some(earlier.permissions())
        }
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(Error::from_io(error)),
    };
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let (mut file, temporary) = create_in(folder).map_err(Error::from_io)?;
    let write = || {
        permissions.map_or(Ok(()), |earlier| file.set_permissions(earlier)).map_err(Error::from_io)?;
        fill(&mut |piece| file.write_all(piece).map_err(Error::from_io))?;
        file.sync_all().and_then(|()| fs::rename(&temporary, &path)).map_err(Error::from_io)
    };
    write().inspect_err(|_| drop(fs::remove_file(&temporary)))?;
    // The new file is in place. Not every file system can flush a folder, and either file is whole.
    drop(File::open(folder).and_then(|folder| folder.sync_all()));
    Ok(())
}

/// The file that a write to `path` would reach, so that a link is kept and its target replaced.
fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path.set_file_name(target);
    }
    path
}

fn create_in(folder: &Path) -> io::Result<(File, PathBuf)> {
    let mut attempt = 0_u64;
    loop {
        let path = folder.join(format!(".sparsix-{}-{attempt}.tmp", std::process::id()));
        match File::create_new(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => attempt += 1,
            outcome => return outcome.map(|file| (file, path)),
        }
    }
}
