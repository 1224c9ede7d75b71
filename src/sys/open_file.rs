//! Reading and writing a file or a pipe that the host may have open too.
//!
//! On Linux, opening `/dev/fd/3` opens that file anew. On macOS it duplicates the descriptor, so the result shares its
//! offset and its flags with the host's. We therefore keep an offset of our own, and wait with `poll` instead of
//! clearing `O_NONBLOCK`.

use std::ffi::{c_int, c_short};
use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::os::fd::{AsRawFd, BorrowedFd};
use std::os::unix::fs::FileExt;

use super::errno::checked;
use super::{CPath, signals};

pub(crate) struct OpenFile {
    file: File,
    /// Where the next read or write starts. It is `None` if the descriptor decides that, as it does for a pipe.
    offset: Option<u64>,
}

impl OpenFile {
    /// Opens `path` with the `flags` of `open(2)`. A regular file is read or written from its start.
    pub fn open(path: &CPath, flags: c_int) -> io::Result<Self> {
        let mut file = path.open(flags)?;
        let has_offsets = file.metadata()?.is_file() && file.stream_position().is_ok();
        Ok(Self { file, offset: has_offsets.then_some(0) })
    }

    /// Takes a regular file that was just made.
    pub fn created(file: File) -> Self {
        Self { file, offset: Some(0) }
    }

    /// Goes on from the offset of the host's descriptor, and moves it.
    pub fn duplicate(descriptor: BorrowedFd) -> io::Result<Self> {
        Ok(Self { file: descriptor.try_clone_to_owned()?.into(), offset: None })
    }

    pub fn metadata(&self) -> io::Result<Metadata> {
        self.file.metadata()
    }

    pub fn offset(&self) -> io::Result<u64> {
        self.offset.map_or_else(|| (&self.file).stream_position(), Ok)
    }

    /// Whether every write goes to the end of the file, whatever its offset.
    pub fn only_appends(&self) -> io::Result<bool> {
        // SAFETY: the descriptor is open, and this command takes no pointer.
        let flags = checked(|| unsafe { libc::fcntl(self.file.as_raw_fd(), libc::F_GETFL) })?;
        Ok(flags & libc::O_APPEND != 0)
    }

    /// Reads some bytes, or none at the end.
    pub fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let Some(offset) = self.offset else {
            return self.when_ready(libc::POLLIN, |mut file| file.read(out));
        };
        let count = self.when_ready(libc::POLLIN, |file| file.read_at(out, offset))?;
        self.offset = Some(offset + count as u64);
        Ok(count)
    }

    /// A write that fails does not end the process by a signal.
    pub fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        let Some(offset) = self.offset else {
            // A write that the reader cuts short raises its signal without failing, so all bytes go in one guard.
            return signals::without_sigpipe(&self.file, || self.write_all_to_pipe(bytes));
        };
        let end = offset + bytes.len() as u64;
        signals::avoid_sigxfsz(end)?;
        self.file.write_all_at(bytes, offset)?;
        self.offset = Some(end);
        Ok(())
    }

    fn write_all_to_pipe(&self, mut bytes: &[u8]) -> io::Result<()> {
        while !bytes.is_empty() {
            match self.when_ready(libc::POLLOUT, |mut pipe| pipe.write(bytes))? {
                0 => return Err(ErrorKind::WriteZero.into()),
                count => bytes = &bytes[count..],
            }
        }
        Ok(())
    }

    /// Repeats a read or write that was interrupted, or that would block until the `event` of `poll(2)`.
    fn when_ready(
        &self,
        event: c_short,
        mut transfer: impl FnMut(&File) -> io::Result<usize>,
    ) -> io::Result<usize> {
        const NO_TIMEOUT: c_int = -1;
        loop {
            match transfer(&self.file) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    let mut request = libc::pollfd { fd: self.file.as_raw_fd(), events: event, revents: 0 };
                    // SAFETY: the pointer is to one request.
                    checked(|| unsafe { libc::poll(&mut request, 1, NO_TIMEOUT) })?;
                }
                outcome => return outcome,
            }
        }
    }

    /// Sets disk space aside for the first `size` bytes, and changes neither content nor length. It fails only
    /// if that space is lacking: where the system cannot set any aside, the writes will tell.
    pub fn reserve(&self, size: usize) -> io::Result<()> {
        signals::avoid_sigxfsz(size as u64)?;
        #[cfg(target_os = "linux")]
        {
            let descriptor = self.file.as_raw_fd();
            // SAFETY: the descriptor is open, and the call takes no pointer.
            let call =
                || unsafe { libc::fallocate(descriptor, libc::FALLOC_FL_KEEP_SIZE, 0, size as libc::off_t) };
            if let Err(error) = checked(call)
                && matches!(error.raw_os_error(), Some(libc::ENOSPC | libc::EDQUOT | libc::EFBIG))
            {
                return Err(error);
            }
        }
        Ok(())
    }

    /// Drops the part of the file that follows what was written.
    pub fn truncate(&self) -> io::Result<()> {
        self.file.set_len(self.offset()?)
    }

    pub fn set_permissions(&self, mode: libc::mode_t) -> io::Result<()> {
        // SAFETY: the descriptor is open, and the call takes no pointer.
        checked(|| unsafe { libc::fchmod(self.file.as_raw_fd(), mode) }).map(drop)
    }

    /// Returns once what was written is on the disk.
    ///
    /// On macOS, `sync_all` also has the drive empty its cache, by `F_FULLFSYNC`. A file system that does not know
    /// that request, such as an SMB share, gets a plain `fsync`.
    pub fn sync(&self) -> io::Result<()> {
        const UNKNOWN_REQUEST: [c_int; 4] = [libc::ENOTSUP, libc::EOPNOTSUPP, libc::ENOTTY, libc::EINVAL];
        match self.file.sync_all() {
            Err(error) if error.raw_os_error().is_some_and(|code| UNKNOWN_REQUEST.contains(&code)) => {
                // SAFETY: the descriptor is open, and the call takes no pointer.
                checked(|| unsafe { libc::fsync(self.file.as_raw_fd()) }).map(drop)
            }
            outcome => outcome,
        }
    }
}
