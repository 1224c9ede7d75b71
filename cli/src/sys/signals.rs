//! What signals do to the process, and to a file that it has not finished.

use std::ffi::{c_char, c_int};
use std::mem::MaybeUninit;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::ptr;
use std::sync::atomic::{AtomicPtr, Ordering};
use std::thread::{self, JoinHandle};

/// Rust ignores `SIGPIPE`. A filter should end quietly when its reader leaves, as in `sparsix ... | head`.
pub fn end_at_broken_pipe() {
    // SAFETY: the default action is no function of ours.
    unsafe { libc::signal(libc::SIGPIPE, libc::SIG_DFL) };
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

/// The paths that the handler removes. Each ends in NUL, and an empty one follows the last. They are never freed, since
/// a handler may be reading them.
static UNFINISHED: AtomicPtr<c_char> = AtomicPtr::new(ptr::null_mut());

/// While this lives, a signal that ends the process first removes some files. Only one can live at a time.
pub struct RemovalAtSignal {
    earlier_actions: Vec<(c_int, libc::sigaction)>,
}

impl RemovalAtSignal {
    pub fn new(path: &Path) -> Self {
        Self::of_all([path].into_iter())
    }

    pub fn of_all<'p>(paths: impl Iterator<Item = &'p Path>) -> Self {
        let paths = paths.chain([Path::new("")]);
        let list: Vec<u8> =
            paths.flat_map(|path| path.as_os_str().as_bytes().iter().copied().chain([0])).collect();
        UNFINISHED.store(list.leak().as_mut_ptr().cast(), Ordering::Release);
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
        UNFINISHED.store(ptr::null_mut(), Ordering::Release);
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

/// Removes the files of the [`RemovalAtSignal`] that lives, if one does.
pub(super) fn remove_unfinished() {
    let mut path = UNFINISHED.load(Ordering::Acquire);
    // SAFETY: each path ends in NUL, an empty one ends the list, and a handler may make these calls.
    unsafe {
        while !path.is_null() && *path != 0 {
            libc::unlink(path);
            path = path.add(libc::strlen(path) + 1);
        }
    }
}

extern "C" fn remove_and_die(signal: c_int) {
    remove_unfinished();
    // SAFETY: a handler may make these calls.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}
