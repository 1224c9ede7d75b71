//! A path in a buffer of its own, and the system calls that take one.
//!
//! The functions of `std::fs` copy a long path to the heap, and abort the process if that fails. Nothing here
//! allocates.

use std::ffi::{OsStr, c_char, c_int, c_uint};
use std::fs::File;
use std::io::{self, ErrorKind};
use std::mem::MaybeUninit;
use std::os::fd::FromRawFd;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use super::errno::checked;

/// The most bytes that the system takes as a path, with the NUL at its end.
const CAPACITY: usize = libc::PATH_MAX as usize;

/// The first `len` bytes hold no NUL, and the next is one.
#[derive(Clone)]
pub(crate) struct CPath {
    bytes: [u8; CAPACITY],
    len: usize,
}

impl CPath {
    pub fn new(path: impl AsRef<Path>) -> io::Result<Self> {
        let mut new = Self { bytes: [0; CAPACITY], len: 0 };
        new.push(path.as_ref().as_os_str().as_bytes())?;
        Ok(new)
    }

    /// Appends bytes as they are, with no separator.
    pub fn push(&mut self, more: &[u8]) -> io::Result<()> {
        if more.contains(&0) {
            return Err(ErrorKind::InvalidInput.into());
        }
        if more.len() >= CAPACITY - self.len {
            return Err(ErrorKind::InvalidFilename.into());
        }
        self.bytes[self.len..][..more.len()].copy_from_slice(more);
        self.set_len(self.len + more.len());
        Ok(())
    }

    fn set_len(&mut self, len: usize) {
        self.len = len;
        self.bytes[len] = 0;
    }

    pub fn as_path(&self) -> &Path {
        Path::new(OsStr::from_bytes(&self.bytes[..self.len]))
    }

    fn as_ptr(&self) -> *const c_char {
        self.bytes.as_ptr().cast()
    }

    /// The path of `name` in the folder that holds this path's last part.
    pub fn sibling(&self, name: &[u8]) -> io::Result<Self> {
        let last_slash = self.bytes[..self.len].iter().rposition(|&byte| byte == b'/');
        let mut sibling = self.clone();
        sibling.set_len(last_slash.map_or(0, |slash| slash + 1));
        sibling.push(name)?;
        Ok(sibling)
    }

    /// The folder that holds this path's last part.
    pub fn folder(&self) -> io::Result<Self> {
        self.sibling(b".")
    }

    /// Where this path leads in one step, if it is a symbolic link.
    pub fn link_target(&self) -> io::Result<Option<Self>> {
        let mut target = [0_u8; CAPACITY];
        // SAFETY: the path ends in NUL, and `target` has the stated size.
        let len = unsafe { libc::readlink(self.as_ptr(), target.as_mut_ptr().cast(), CAPACITY) };
        let Ok(len) = usize::try_from(len) else {
            let error = io::Error::last_os_error();
            let is_no_link = matches!(error.raw_os_error(), Some(libc::EINVAL | libc::ENOENT));
            return if is_no_link { Ok(None) } else { Err(error) };
        };
        let target = &target[..len];
        let is_absolute = target.starts_with(b"/");
        let path = if is_absolute { Self::new(OsStr::from_bytes(target))? } else { self.sibling(target)? };
        Ok(Some(path))
    }

    /// Describes the file that the path leads to, through any links.
    pub fn stat(&self) -> io::Result<libc::stat> {
        let mut about = MaybeUninit::uninit();
        // SAFETY: the path ends in NUL, and a call that succeeds fills `about` in.
        unsafe { checked(|| libc::stat(self.as_ptr(), about.as_mut_ptr())).map(|_| about.assume_init()) }
    }

    /// Whether the last part stands for an open file, as in `/dev/fd/3`. Linux shows such an entry as a link,
    /// but its text only describes the file, which may have another name by now, or none.
    pub fn names_descriptor(&self) -> io::Result<bool> {
        let folder = self.folder()?;
        #[cfg(target_os = "linux")]
        {
            let mut about = MaybeUninit::<libc::statfs>::uninit();
            // SAFETY: the path ends in NUL, and a call that succeeds fills `about` in.
            let file_system = unsafe {
                checked(|| libc::statfs(folder.as_ptr(), about.as_mut_ptr()))?;
                about.assume_init().f_type
            };
            // The two have one type in glibc, and differ in musl.
            let is_proc = i128::from(file_system) == i128::from(libc::PROC_SUPER_MAGIC);
            Ok(is_proc && self.link_target()?.is_some())
        }
        #[cfg(not(target_os = "linux"))]
        {
            let folder = folder.stat()?;
            let descriptors = Self::new("/dev/fd")?.stat();
            Ok(descriptors.is_ok_and(|other| (other.st_dev, other.st_ino) == (folder.st_dev, folder.st_ino)))
        }
    }

    /// Opens the file with the `flags` of `open(2)`.
    pub fn open(&self, flags: c_int) -> io::Result<File> {
        self.open_with_mode(flags, 0)
    }

    /// Makes a file to write to, with at most the permissions of `mode`. It must not exist yet.
    pub fn create(&self, mode: libc::mode_t) -> io::Result<File> {
        self.open_with_mode(libc::O_WRONLY | libc::O_CREAT | libc::O_EXCL, mode)
    }

    fn open_with_mode(&self, flags: c_int, mode: libc::mode_t) -> io::Result<File> {
        // The host's children do not inherit the file, and a terminal does not become its controlling one.
        let flags = flags | libc::O_CLOEXEC | libc::O_NOCTTY;
        // SAFETY: the path ends in NUL, and the new descriptor has no other owner.
        unsafe {
            let descriptor = checked(|| libc::open(self.as_ptr(), flags, c_uint::from(mode)))?;
            Ok(File::from_raw_fd(descriptor))
        }
    }

    pub fn rename_to(&self, to: &Self) -> io::Result<()> {
        // SAFETY: both paths end in NUL.
        checked(|| unsafe { libc::rename(self.as_ptr(), to.as_ptr()) }).map(drop)
    }

    pub fn remove(&self) -> io::Result<()> {
        // SAFETY: the path ends in NUL.
        checked(|| unsafe { libc::unlink(self.as_ptr()) }).map(drop)
    }
}
