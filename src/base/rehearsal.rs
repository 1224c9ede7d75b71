//! Measures the serial share of a run on a machine with few cores, for the benchmark.
//!
//! In a *rehearsal*, a job divides its work for all the threads that it is given, but runs it on the calling one. Each
//! item of a parallel loop is timed, and booked on a virtual thread's clock. A loop ends with the latest clock. Time
//! outside the loops, loops of too few items, and tasks that wait for others thus all count as serial. The cost of locks
//! and of sharing memory does not. Without the feature `internals` there are no rehearsals.

#[cfg(feature = "internals")]
pub use measured::serial_share;
#[cfg(feature = "internals")]
pub(super) use measured::{is_on, item, parallel_loop, push_task};

#[cfg(feature = "internals")]
mod measured {
    use std::cell::RefCell;
    use std::time::Instant;

    /// A parallel loop that is running. Times are in seconds from its start.
    #[derive(Default)]
    struct Loop {
        clocks: Vec<f64>,
        /// The sum of the items' times.
        work: f64,
        /// When the running item began: in truth, and on its clock.
        running: Option<(Instant, f64)>,
        /// When each waiting task was pushed. Those that were there from the start lie below them.
        pushed: Vec<f64>,
    }

    #[derive(Default)]
    struct Rehearsal {
        /// The seconds that the virtual threads have saved.
        saved: f64,
        /// The running loops, of which only the outermost has threads.
        loops: Vec<Loop>,
    }

    thread_local!(static REHEARSAL: RefCell<Option<Rehearsal>> = const { RefCell::new(None) });
    // Only a rehearsal touches the value above, whose destructor takes an allocation to register.
    thread_local!(static IS_ON: std::cell::Cell<bool> = const { std::cell::Cell::new(false) });

    /// Rehearses `task`, which gives its calls this many `threads`. Returns the share `s` for which its time on them is
    /// `s + (1 - s) / threads` of its time on one.
    #[doc(hidden)]
    pub fn serial_share(threads: usize, task: impl FnOnce()) -> f64 {
        REHEARSAL.set(Some(Rehearsal::default()));
        IS_ON.set(true);
        let start = Instant::now();
        task();
        let seconds = start.elapsed().as_secs_f64();
        IS_ON.set(false);
        let saved = REHEARSAL.take().map_or(0.0, |rehearsal| rehearsal.saved);
        1.0 - saved / seconds / (1.0 - 1.0 / threads as f64)
    }

    pub fn is_on() -> bool {
        IS_ON.get()
    }

    fn with<R>(change: impl FnOnce(&mut Rehearsal) -> R) -> Option<R> {
        is_on().then(|| REHEARSAL.with_borrow_mut(|rehearsal| rehearsal.as_mut().map(change)))?
    }

    fn with_loop<R>(change: impl FnOnce(&mut Loop) -> R) -> Option<R> {
        with(|rehearsal| rehearsal.loops.last_mut().map(change))?
    }

    pub fn parallel_loop<R>(threads: usize, run: impl FnOnce() -> R) -> R {
        with(|rehearsal| {
            let threads = if rehearsal.loops.is_empty() { threads.max(1) } else { 1 };
            rehearsal.loops.push(Loop { clocks: vec![0.0; threads], ..Loop::default() });
        });
        let result = run();
        with(|rehearsal| {
            let ended = rehearsal.loops.pop().unwrap_or_default();
            rehearsal.saved += ended.work - ended.clocks.into_iter().fold(0.0, f64::max);
        });
        result
    }

    pub fn item<R>(run: impl FnOnce() -> R) -> R {
        let booked = with_loop(|this| {
            let ready = this.pushed.pop().unwrap_or(0.0);
            // The thread that has idled least by then, or else the first that is free.
            this.clocks.sort_by(f64::total_cmp);
            let thread = this.clocks.partition_point(|&clock| clock <= ready).saturating_sub(1);
            this.running = Some((Instant::now(), this.clocks[thread].max(ready)));
            thread
        });
        let result = run();
        with_loop(|this| {
            if let (Some(thread), Some((began, start))) = (booked, this.running.take()) {
                let seconds = began.elapsed().as_secs_f64();
                this.clocks[thread] = start + seconds;
                this.work += seconds;
            }
        });
        result
    }

    pub fn push_task() {
        with_loop(|this| {
            let now = this.running.map(|(began, start)| start + began.elapsed().as_secs_f64());
            this.pushed.extend(now);
        });
    }
}

#[cfg(not(feature = "internals"))]
pub(super) use unmeasured::{is_on, item, parallel_loop, push_task};

#[cfg(not(feature = "internals"))]
mod unmeasured {
    pub fn is_on() -> bool {
        false
    }

    pub fn parallel_loop<R>(_threads: usize, run: impl FnOnce() -> R) -> R {
        run()
    }

    #[inline(always)]
    pub fn item<R>(run: impl FnOnce() -> R) -> R {
        run()
    }

    pub fn push_task() {}
}
