//! The worker threads of one call, on plain pthreads.
//!
//! `std::thread` makes allocations that abort the process when they fail, and leaves a thread-local
//! handle behind in the host's thread. This does neither. Workers start when first needed and stay until the
//! call ends, because a new thread can take milliseconds to reach an idle core. They block every
//! signal but those of faults, so the host's handlers never run on them.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{ffi::c_void, mem::MaybeUninit, ptr};

use super::{signals, tls};

/// The most threads that one call uses.
pub(crate) const MAX_THREADS: usize = 256;
/// The stack that a worker can use, beside the host's thread-local storage.
pub(crate) const STACK_BYTES: usize = 1 << 20;
/// Some systems take only whole pages as a stack size. This is a multiple of every page size in use.
const LARGEST_PAGE: usize = 64 << 10;
/// How long a thread that waits stays awake.
const AWAKE: Duration = Duration::from_millis(2);
/// How long it then sleeps at a time.
const ASLEEP: Duration = Duration::from_millis(10);

type Work<'a> = &'a (dyn Fn() + Sync);

/// Identifies the running thread.
pub(crate) fn current() -> usize {
    // SAFETY: `pthread_self` has no preconditions.
    unsafe { libc::pthread_self() as usize }
}

/// A value that threads change, and wait for changes of.
#[derive(Default)]
pub(crate) struct Watched<T> {
    value: Mutex<T>,
    changes: AtomicUsize,
    changed: Condvar,
}

impl<T> Watched<T> {
    pub fn new(value: T) -> Self {
        Self { value: Mutex::new(value), changes: AtomicUsize::new(0), changed: Condvar::new() }
    }

    /// The value stays usable after a panic, which is passed on to the caller anyway.
    pub fn lock(&self) -> MutexGuard<'_, T> {
        self.value.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Changes the value, and wakes those that wait.
    pub fn change<R>(&self, change: impl FnOnce(&mut T) -> R) -> R {
        let mut value = self.lock();
        self.changes.fetch_add(1, Relaxed);
        self.changed.notify_all();
        change(&mut value)
    }

    /// Unlocks the value, and returns after its next change or after a few milliseconds. The thread began to
    /// wait at `since`, and stays awake for the first moments, since waking it would take longer than most waits.
    pub fn wait(&self, value: MutexGuard<T>, since: Instant) {
        if since.elapsed() >= AWAKE {
            return drop(self.changed.wait_timeout(value, ASLEEP));
        }
        let seen = self.changes.load(Relaxed);
        drop(value);
        while self.changes.load(Relaxed) == seen && since.elapsed() < AWAKE {
            std::thread::yield_now();
        }
    }
}

/// Work that waits for workers to take it up.
struct Offer {
    /// Its lifetime is erased.
    work: Work<'static>,
    workers_wanted: usize,
}

/// What a pool and its workers tell each other.
#[derive(Default)]
struct Board {
    offer: Option<Offer>,
    /// The number of workers that are running the work.
    running: usize,
    closed: bool,
}

/// The threads that a pool has started.
struct Workers {
    /// Each `pthread_t` is kept as an integer, since on some systems it is a pointer, which is not `Send`.
    handles: [usize; MAX_THREADS],
    started: usize,
}

pub(crate) struct Pool {
    board: Watched<Board>,
    workers: Mutex<Workers>,
}

/// Runs a closure when dropped, and so even if its owner unwinds.
struct Finally<F: FnMut()>(F);

impl<F: FnMut()> Drop for Finally<F> {
    fn drop(&mut self) {
        self.0();
    }
}

extern "C" fn serve(board: *mut c_void) -> *mut c_void {
    // SAFETY: `start` passes the pool's board, and `Pool::with` joins this thread before the pool goes away.
    let board = unsafe { &*board.cast::<Watched<Board>>() };
    let mut idle_since = Instant::now();
    loop {
        let mut state = board.lock();
        match &mut *state {
            Board { closed: true, .. } => return ptr::null_mut(),
            Board { offer: Some(offer), running, .. } if offer.workers_wanted > 0 => {
                offer.workers_wanted -= 1;
                *running += 1;
                let work = offer.work;
                drop(state);
                work();
                board.change(|state| state.running -= 1);
                idle_since = Instant::now();
            }
            _ => board.wait(state, idle_since),
        }
    }
}

impl Pool {
    /// Calls `body` with a pool, and joins whatever workers it started.
    pub fn with<R>(body: impl FnOnce(&Self) -> R) -> R {
        let workers = Mutex::new(Workers { handles: [0; MAX_THREADS], started: 0 });
        let pool = Self { board: Watched::default(), workers };
        let _join = Finally(|| {
            let Workers { handles, started } = &*pool.workers.lock().unwrap_or_else(PoisonError::into_inner);
            if *started > 0 {
                pool.board.change(|state| state.closed = true);
            }
            for &handle in &handles[..*started] {
                // SAFETY: `start` got each handle from `pthread_create`, and it is joined only here.
                unsafe { libc::pthread_join(handle as libc::pthread_t, ptr::null_mut()) };
            }
        });
        body(&pool)
    }

    /// Brings the number of workers up to `count`, or as far as the system allows.
    fn start(&self, count: usize) {
        let Workers { handles, started } = &mut *self.workers.lock().unwrap_or_else(PoisonError::into_inner);
        let count = count.min(MAX_THREADS);
        let mut attributes = MaybeUninit::uninit();
        let mut handle = MaybeUninit::uninit();
        let board = ptr::from_ref(&self.board).cast_mut().cast();
        // SAFETY: the attributes are used only between their `init` and `destroy`, and the handle only after
        // `pthread_create` has filled it in. The pool does not move, and outlives its workers.
        unsafe {
            if *started >= count || libc::pthread_attr_init(attributes.as_mut_ptr()) != 0 {
                return;
            }
            let attributes = attributes.assume_init_mut();
            let size = STACK_BYTES + tls::taken_from_stack(attributes);
            if libc::pthread_attr_setstacksize(attributes, size.next_multiple_of(LARGEST_PAGE)) == 0 {
                signals::with_only_faults(|| {
                    while *started < count
                        && libc::pthread_create(handle.as_mut_ptr(), attributes, serve, board) == 0
                    {
                        handles[*started] = handle.assume_init() as usize;
                        *started += 1;
                    }
                });
            }
            libc::pthread_attr_destroy(attributes);
        }
    }

    /// Runs `own` here and `work` on up to `helpers` workers, and calls `waiting` now and then until they are done.
    /// Workers that have not begun when this thread finishes do not begin. `work` must not
    /// unwind.
    pub fn share(&self, helpers: usize, work: Work, own: impl FnOnce(), waiting: impl Fn()) {
        let until_idle = |waiting: &dyn Fn()| {
            self.board.lock().offer = None;
            let since = Instant::now();
            loop {
                let state = self.board.lock();
                if state.running == 0 {
                    return;
                }
                self.board.wait(state, since);
                waiting();
            }
        };
        let _idle = Finally(|| until_idle(&|| ()));
        // SAFETY: only the lifetime changes. A worker takes the work under the lock and counts as running
        // until it is done with it; `_idle` withdraws the offer and waits for that, even on unwinding.
        let erased = unsafe { std::mem::transmute::<Work, Work<'static>>(work) };
        self.board.change(|state| state.offer = Some(Offer { work: erased, workers_wanted: helpers }));
        self.start(helpers);
        own();
        until_idle(&waiting);
    }
}
