//! Keeps the host's signals off our threads, and keeps a failed write from ending the process.
//!
//! Only the calling thread's mask changes, and it is put back. No handler is ever installed.

use std::ffi::c_int;
use std::{mem::MaybeUninit, ptr};

/// What a thread raises by its own faults. Blocking one would end the process without its handler.
const FAULTS: [c_int; 6] =
    [libc::SIGSEGV, libc::SIGBUS, libc::SIGFPE, libc::SIGILL, libc::SIGTRAP, libc::SIGSYS];
/// What a write raises as it fails: at a pipe with no reader, and at the limit on a file's size.
const FAILED_WRITES: [c_int; 2] = [libc::SIGPIPE, libc::SIGXFSZ];

struct Signals(libc::sigset_t);

impl Signals {
    fn of(signals: &[c_int]) -> Self {
        let mut set = MaybeUninit::zeroed();
        // SAFETY: a set is plain data, and the calls write only to it.
        unsafe {
            libc::sigemptyset(set.as_mut_ptr());
            for &signal in signals {
                libc::sigaddset(set.as_mut_ptr(), signal);
            }
            Self(set.assume_init())
        }
    }

    fn all_but(signals: &[c_int]) -> Self {
        let mut all = Self::of(&[]);
        // SAFETY: the calls write only to the set.
        unsafe {
            libc::sigfillset(&mut all.0);
            for &signal in signals {
                libc::sigdelset(&mut all.0, signal);
            }
        }
        all
    }

    fn pending() -> Self {
        let mut pending = Self::of(&[]);
        // SAFETY: the call writes only to the set.
        unsafe { libc::sigpending(&mut pending.0) };
        pending
    }

    fn contains(&self, signal: c_int) -> bool {
        // SAFETY: the call only reads the set.
        unsafe { libc::sigismember(&self.0, signal) == 1 }
    }
}

/// Blocks signals in this thread until it is dropped.
struct Blocked {
    earlier: Signals,
}

impl Blocked {
    fn new(signals: &Signals) -> Self {
        let mut earlier = Signals::of(&[]);
        // SAFETY: the call reads the first set and writes the second.
        unsafe { libc::pthread_sigmask(libc::SIG_BLOCK, &signals.0, &mut earlier.0) };
        Self { earlier }
    }
}

impl Drop for Blocked {
    fn drop(&mut self) {
        // SAFETY: the call only reads the set.
        unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.earlier.0, ptr::null_mut()) };
    }
}

/// Runs `body` with all signals blocked but those of faults. A thread that it starts inherits that mask, and so
/// has it from its first instruction.
pub(super) fn with_only_faults<R>(body: impl FnOnce() -> R) -> R {
    let _blocked = Blocked::new(&Signals::all_but(&FAULTS));
    body()
}

/// Runs `write`. The signal that comes with its failure would end the process, and the error says the same. So
/// that signal is discarded, unless the host has a handler for it.
pub(crate) fn without_write_signals<T, E>(write: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    let _blocked = Blocked::new(&Signals::of(&FAILED_WRITES));
    let the_hosts = Signals::pending();
    write().inspect_err(|_| {
        let pending = Signals::pending();
        for signal in FAILED_WRITES {
            if pending.contains(signal) && !the_hosts.contains(signal) && !is_handled(signal) {
                discard(signal);
            }
        }
    })
}

fn is_handled(signal: c_int) -> bool {
    let mut action = MaybeUninit::<libc::sigaction>::zeroed();
    // SAFETY: an action is plain data. With no new one given, the call only reports the present one.
    let handler = unsafe {
        libc::sigaction(signal, ptr::null(), action.as_mut_ptr());
        action.assume_init().sa_sigaction
    };
    handler != libc::SIG_DFL && handler != libc::SIG_IGN
}

/// Takes a signal that is blocked and pending.
fn discard(signal: c_int) {
    let set = Signals::of(&[signal]);
    // SAFETY: the call reads the set and the time, and is given nothing to write to.
    #[cfg(not(target_vendor = "apple"))]
    unsafe {
        libc::sigtimedwait(&set.0, ptr::null_mut(), &libc::timespec { tv_sec: 0, tv_nsec: 0 })
    };
    // SAFETY: the call reads the set, and writes the signal's number to a temporary.
    #[cfg(target_vendor = "apple")]
    unsafe {
        libc::sigwait(&set.0, &mut 0)
    };
}
