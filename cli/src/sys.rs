//! All that takes `unsafe`: mapping, signals, and the system calls that the standard library lacks.

use std::ffi::{CString, c_char, c_int};
use std::fs::File;
use std::mem::MaybeUninit;
use std::os::fd::{FromRawFd, RawFd};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::atomic::{AtomicPtr, Ordering};
use std::thread::{self, JoinHandle};
use std::{io, ptr};

use sparsix::{FileError, Genome, Options};

pub fn map_index(path: &Path, options: &Options) -> Result<Genome, FileError> {
    // SAFETY: the manual forbids changing an index in place while a run uses it. A save makes a new file.
    unsafe { Genome::load_mapped(path, options) }
}

/// Rust ignores `SIGPIPE`. A filter should end quietly when its reader leaves, as in `sparsix ... | head`.
pub fn end_at_broken_pipe() {
    // SAFETY: the default action is no function of ours.
    unsafe { libc::signal(libc::SIGPIPE, libc::SIG_DFL) };
}

/// The width of the terminal at standard error.
pub fn terminal_columns() -> Option<usize> {
    let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: this request writes a `winsize`.
    let is_known = unsafe { libc::ioctl(libc::STDERR_FILENO, libc::TIOCGWINSZ, &mut size) } == 0;
    (is_known && size.ws_col > 0).then_some(size.ws_col.into())
}

/// Tests the rights of `access(2)` without opening the file, which would disturb a named pipe.
pub fn require_access(path: &Path, rights: c_int) -> io::Result<()> {
    let path = CString::new(path.as_os_str().as_bytes())?;
    // SAFETY: the path ends in NUL.
    checked(unsafe { libc::access(path.as_ptr(), rights) }).map(drop)
}

/// A copy of a descriptor that is open for writing. The two share their position in the file.
pub fn duplicate_for_writing(descriptor: RawFd) -> io::Result<File> {
    // SAFETY: these commands take no pointer, and fail on a closed descriptor. The copy has no other owner.
    unsafe {
        if checked(libc::fcntl(descriptor, libc::F_GETFL))? & libc::O_ACCMODE == libc::O_RDONLY {
            return Err(io::Error::from_raw_os_error(libc::EBADF));
        }
        Ok(File::from_raw_fd(checked(libc::fcntl(descriptor, libc::F_DUPFD_CLOEXEC, 0))?))
    }
}

fn checked(result: c_int) -> io::Result<c_int> {
    if result == -1 { Err(io::Error::last_os_error()) } else { Ok(result) }
}

/// Starts a thread that takes no signals, so that [`with_signals_held`] holds them for the whole process.
/// Gives nothing if the system has no thread to spare.
pub fn spawn_in_background<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Option<JoinHandle<T>> {
    with_signals_held(|| thread::Builder::new().spawn(work).ok())
}

/// A signal for this thread waits until `work` is done.
pub fn with_signals_held<T>(work: impl FnOnce() -> T) -> T {
    let (mut all, mut earlier) = (MaybeUninit::zeroed(), MaybeUninit::zeroed());
    // SAFETY: a set of signals is plain data, and the calls touch only the two sets.
    unsafe {
        libc::sigfillset(all.as_mut_ptr());
        libc::pthread_sigmask(libc::SIG_BLOCK, all.as_ptr(), earlier.as_mut_ptr());
    }
    let result = work();
    // SAFETY: the call only reads the set.
    unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, earlier.as_ptr(), ptr::null_mut()) };
    result
}

/// The path that the handler removes. It is never freed, since a handler may be reading it.
static UNFINISHED: AtomicPtr<c_char> = AtomicPtr::new(ptr::null_mut());

/// While this lives, a signal that ends the process first removes a file. Only one can live at a time.
pub struct RemovalAtSignal {
    earlier_actions: Vec<(c_int, libc::sigaction)>,
}

impl RemovalAtSignal {
    pub fn new(path: &Path) -> Self {
        let path = CString::new(path.as_os_str().as_bytes()).unwrap_or_default();
        UNFINISHED.store(path.into_raw(), Ordering::Release);
        let take_over = |signal| {
            let earlier = exchange_action(signal, None)?;
            let handler = match (signal, earlier.sa_sigaction) {
                // A limit on the size of files then fails the write, which has a message.
                (libc::SIGXFSZ, _) => libc::SIG_IGN,
                // Rust has handlers for the first two, which only explain a stack overflow.
                (libc::SIGSEGV | libc::SIGBUS, _) | (_, libc::SIG_DFL) => {
                    remove_and_die as extern "C" fn(c_int) as _
                }
                // A signal that the caller ignores, as nohup does, stays ignored.
                _ => return None,
            };
            let mut action = earlier;
            action.sa_sigaction = handler;
            action.sa_flags = 0;
            exchange_action(signal, Some(&action)).map(|earlier| (signal, earlier))
        };
        Self { earlier_actions: fatal_signals().filter_map(take_over).collect() }
    }
}

impl Drop for RemovalAtSignal {
    fn drop(&mut self) {
        for (signal, earlier) in &self.earlier_actions {
            exchange_action(*signal, Some(earlier));
        }
    }
}

/// The numbers of the signals that end a process by default, and some numbers that are no signal.
fn fatal_signals() -> impl Iterator<Item = c_int> {
    use libc::{SIGCHLD, SIGCONT, SIGSTOP, SIGTSTP, SIGTTIN, SIGTTOU, SIGURG, SIGWINCH};
    const HIGHEST: c_int = 64;
    let harmless = [SIGCHLD, SIGCONT, SIGSTOP, SIGTSTP, SIGTTIN, SIGTTOU, SIGURG, SIGWINCH].into_iter();
    #[cfg(not(target_os = "linux"))]
    let harmless = harmless.chain([libc::SIGINFO, libc::SIGIO]);
    (1..=HIGHEST).filter(move |signal| !harmless.clone().any(|other| other == *signal))
}

/// Returns the action before the call, unless the system refuses this signal.
fn exchange_action(signal: c_int, new: Option<&libc::sigaction>) -> Option<libc::sigaction> {
    let mut earlier = MaybeUninit::zeroed();
    // SAFETY: an action is plain data. A new one is either one that the system gave, or has a handler of this file.
    unsafe {
        let result = libc::sigaction(signal, new.map_or(ptr::null(), ptr::from_ref), earlier.as_mut_ptr());
        (result == 0).then(|| earlier.assume_init())
    }
}

extern "C" fn remove_and_die(signal: c_int) {
    // SAFETY: a handler may make these three calls. The path was set before the handler was, and ends in NUL.
    unsafe {
        libc::unlink(UNFINISHED.load(Ordering::Acquire));
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}
