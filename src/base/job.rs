//! One running build: its progress reports and its cancellation.
//!
//! Invariant: only the calling thread runs the progress callback, and once the job has stopped, every `tick` fails. A
//! tick takes O(1) time. Long loops call `poll`, or a [`Meter`] if their steps differ in cost.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::options::{Forced, Options, Progress};
use super::stage::Stage;
use crate::error::{Error, Result, ensure};
use crate::simd::Isa;
use crate::sys::threads::{self, Pool};

/// How many array elements a loop handles between two looks at the job.
pub(crate) const CHUNK: usize = 1 << 14;
/// The least time between two reports within a stage, as `Options::progress` promises.
const REPORT_EVERY: Duration = Duration::from_millis(10);

struct Report {
    stage: Stage,
    total: usize,
    last: Option<Instant>,
}

struct Shared<'a> {
    progress: Option<Progress<'a>>,
    caller: usize,
    stopped: AtomicBool,
    done: AtomicUsize,
    report: Mutex<Report>,
}

/// What the threads of one build share.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    shared: &'a Shared<'a>,
    pub(super) pool: &'a Pool,
    counts: bool,
    pub threads: usize,
    pub isa: Isa,
    pub forced: Forced,
}

/// Locks a mutex whose data stays usable after a panic, which [`Job::spread`] passes on anyway.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Job<'_> {
    pub fn run<R>(options: &Options, build: impl FnOnce(Job) -> Result<R>) -> Result<R> {
        let shared = Shared {
            progress: options.progress,
            caller: threads::current(),
            stopped: AtomicBool::new(false),
            done: AtomicUsize::new(0),
            report: Mutex::new(Report { stage: Stage::Sort, total: 0, last: None }),
        };
        let Options { threads, forced, .. } = *options;
        Pool::with(|pool| {
            build(Job { shared: &shared, pool, counts: true, threads, isa: options.isa(), forced })
        })
    }

    /// The same job, for work that does not count toward the stage's total.
    pub fn uncounted(self) -> Self {
        Self { counts: false, ..self }
    }

    /// The same job, on this thread only.
    pub fn alone(self) -> Self {
        Self { threads: 1, ..self }
    }

    /// The same job, for work inside one worker.
    pub fn nested(self) -> Self {
        self.alone().uncounted()
    }

    /// Starts a stage that will be done after ticks of `total` units.
    pub fn begin(self, stage: Stage, total: usize) -> Result<()> {
        self.shared.done.store(0, Relaxed);
        *lock(&self.shared.report) = Report { stage, total, last: None };
        self.tick(0)
    }

    /// Records progress, reports it if that is due, and fails once the build is to stop.
    #[inline(never)]
    pub fn tick(self, units: usize) -> Result<()> {
        let shared = self.shared;
        if let Some(progress) = shared.progress {
            let units = if self.counts { units } else { 0 };
            let done = shared.done.fetch_add(units, Relaxed) + units;
            if threads::current() == shared.caller && !shared.stopped.load(Relaxed) {
                let mut report = lock(&shared.report);
                if report.last.is_none_or(|last| last.elapsed() >= REPORT_EVERY) {
                    if progress(report.stage, (done as f64 / report.total.max(1) as f64).min(1.0)).is_break()
                    {
                        self.stop();
                    }
                    report.last = Some(Instant::now());
                }
            }
        }
        ensure(!shared.stopped.load(Relaxed), Error::Cancelled)
    }

    /// Called at each `step` of a long loop, to keep it cancellable.
    #[inline(always)]
    pub fn poll(self, step: usize) -> Result<()> {
        if step % CHUNK == CHUNK - 1 { self.tick(0) } else { Ok(()) }
    }

    pub(super) fn stop(self) {
        self.shared.stopped.store(true, Relaxed);
    }
}

/// Keeps a loop cancellable whose steps differ widely in cost.
pub(crate) struct Meter<'a> {
    pub job: Job<'a>,
    since_tick: usize,
}

impl<'a> Meter<'a> {
    /// The most symbols to compare without calling `spend`.
    pub const PER_TICK: usize = 1 << 22;

    pub fn new(job: Job<'a>) -> Self {
        Self { job, since_tick: 0 }
    }

    /// Accounts for one comparison of `symbols` symbols.
    #[inline(always)]
    pub fn spend(&mut self, symbols: usize) -> Result<()> {
        self.since_tick += symbols + Self::PER_TICK / CHUNK;
        if self.since_tick < Self::PER_TICK {
            return Ok(());
        }
        self.since_tick = 0;
        self.job.tick(0)
    }

    /// Extends a match of `from` symbols toward `limit`, by calls of `extend(from, limit)` that are short
    /// enough to cancel between. A call may jump past its limit, over symbols that it knows to agree.
    #[inline(always)]
    pub fn extend(
        &mut self,
        mut from: usize,
        limit: usize,
        extend: impl Fn(usize, usize) -> usize,
    ) -> Result<usize> {
        loop {
            let to = limit.min(from + Self::PER_TICK);
            let reached = extend(from, to).min(limit);
            self.spend(reached.min(to).saturating_sub(from))?;
            if reached < to || reached == limit {
                return Ok(reached);
            }
            from = reached;
        }
    }
}
