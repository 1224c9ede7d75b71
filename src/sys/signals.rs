//! Keeps the host's signals off our threads, and keeps a failed write from ending the process.
//!
//! Whatever changes is put back, and no handler is ever installed. A write's signal still goes to a handler that the
//! host has for it.

use std::ffi::c_int;
use std::fs::File;
use std::{io, mem::MaybeUninit, ptr};

use super::errno::checked;

/// What a thread raises by its own faults. Blocking one would end the process without its handler.
const FAULTS: [c_int; 6] =
    [libc::SIGSEGV, libc::SIGBUS, libc::SIGFPE, libc::SIGILL, libc::SIGTRAP, libc::SIGSYS];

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

/// Fails, as the write itself would, if a file may not grow to `size` bytes. That write would also raise `SIGXFSZ`,
/// and blocking it is no cure: macOS and the BSDs send it to the process, where any other thread can take it.
pub(super) fn avoid_sigxfsz(size: u64) -> io::Result<()> {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: the call writes only to `limit`.
    checked(|| unsafe { libc::getrlimit(libc::RLIMIT_FSIZE, &mut limit) })?;
    if size as libc::rlim_t > limit.rlim_cur && !is_handled(libc::SIGXFSZ) {
        return Err(io::Error::from_raw_os_error(libc::EFBIG));
    }
    Ok(())
}

/// Runs `write`, whose error alone tells if the pipe has lost its reader.
///
/// `SIGPIPE` goes to the writing thread here, so it is blocked and then discarded.
#[cfg(not(target_vendor = "apple"))]
pub(super) fn without_sigpipe(_pipe: &File, write: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    let sigpipe = Signals::of(&[libc::SIGPIPE]);
    let _blocked = Blocked::new(&sigpipe);
    let is_pending = || {
        let mut pending = Signals::of(&[]);
        // SAFETY: the calls touch only the set.
        unsafe { libc::sigpending(&mut pending.0) == 0 && libc::sigismember(&pending.0, libc::SIGPIPE) == 1 }
    };
    // One that waits already is the host's.
    let was_pending = is_pending();
    let outcome = write();
    if outcome.is_err() && !was_pending && !is_handled(libc::SIGPIPE) {
        let no_wait = libc::timespec { tv_sec: 0, tv_nsec: 0 };
        // SAFETY: the call reads the set and the time, and is given nothing to write to.
        unsafe { libc::sigtimedwait(&sigpipe.0, ptr::null_mut(), &no_wait) };
    }
    outcome
}

/// Runs `write`, whose error alone tells if the pipe has lost its reader.
///
/// macOS sends `SIGPIPE` to the process, where any other thread can take it, but can turn it off for one pipe.
#[cfg(target_vendor = "apple")]
pub(super) fn without_sigpipe(pipe: &File, write: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    // The commands of `<sys/fcntl.h>`, which most releases of the crate `libc` lack.
    const F_SETNOSIGPIPE: c_int = 73;
    const F_GETNOSIGPIPE: c_int = 74;

    if is_handled(libc::SIGPIPE) {
        return write();
    }
    let descriptor = std::os::fd::AsRawFd::as_raw_fd(pipe);
    // SAFETY: the descriptor is open, and these commands take no pointer.
    let control = |command, value: c_int| checked(|| unsafe { libc::fcntl(descriptor, command, value) });
    let earlier = control(F_GETNOSIGPIPE, 0)?;
    control(F_SETNOSIGPIPE, 1)?;
    let outcome = write();
    control(F_SETNOSIGPIPE, earlier)?;
    outcome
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
