//! Measures the serial share of a run on a machine with few cores, for the benchmark.
//!
//! In a *rehearsal*, a job divides its work for all the threads that it is given, but runs it on the calling one. Each
//! item of a parallel loop is timed. When the loop ends, its items are scheduled on virtual threads as real ones would
//! take them. Time outside the loops, loops of too few items, and tasks that wait for others thus all count as serial.
//! The cost of locks and of sharing memory does not. Without the feature `internals` there are no rehearsals.

#[cfg(feature = "internals")]
pub use measured::serial_share;
#[cfg(feature = "internals")]
pub(super) use measured::{is_on, item, parallel_loop, push_task};

#[cfg(feature = "internals")]
mod measured {
    use std::cell::RefCell;
    use std::cmp::Reverse;
    use std::collections::BinaryHeap;
    use std::time::{Duration, Instant};

    struct Item {
        began: Instant,
        time: Duration,
        /// The tasks that it pushed, each with how long after its own start.
        pushed: Vec<(Duration, usize)>,
        /// Whether it was there from the start of its loop.
        is_first: bool,
    }

    /// A parallel loop that is running.
    #[derive(Default)]
    struct Loop {
        /// In the order in which they ran.
        items: Vec<Item>,
        /// For each waiting task, the item that pushed it and when. Those that were there from the start lie below them.
        waiting: Vec<(usize, Duration)>,
    }

    impl Loop {
        /// How long `threads` threads would take. One that is free takes the ready item that ran first here.
        fn time_on(&self, threads: usize) -> Duration {
            let mut clocks = BinaryHeap::from(vec![Reverse(Duration::ZERO); threads]);
            let first = (0..self.items.len()).filter(|&at| self.items[at].is_first);
            let mut coming = BinaryHeap::from_iter(first.map(|at| Reverse((Duration::ZERO, at))));
            let mut ready = BinaryHeap::new();
            let mut now = Duration::ZERO;
            let mut end = now;
            while let Some(Reverse(free)) = clocks.pop() {
                now = now.max(free);
                while let Some(&Reverse((from, at))) = coming.peek()
                    && (from <= now || ready.is_empty())
                {
                    now = now.max(from);
                    ready.push(Reverse(at));
                    coming.pop();
                }
                let Some(Reverse(at)) = ready.pop() else { break };
                let Item { time, pushed, .. } = &self.items[at];
                coming.extend(pushed.iter().map(|&(after, task)| Reverse((now + after, task))));
                clocks.push(Reverse(now + *time));
                end = end.max(now + *time);
            }
            end
        }
    }

    #[derive(Default)]
    struct Rehearsal {
        /// The time that the virtual threads have saved, and that scheduling them took.
        saved: Duration,
        overhead: Duration,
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
        let time = start.elapsed();
        IS_ON.set(false);
        let Rehearsal { saved, overhead, .. } = REHEARSAL.take().unwrap_or_default();
        1.0 - saved.div_duration_f64(time - overhead) / (1.0 - 1.0 / threads as f64)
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
        with(|rehearsal| rehearsal.loops.push(Loop::default()));
        let result = run();
        with(|rehearsal| {
            let start = Instant::now();
            if let Some(ended) = rehearsal.loops.pop().filter(|_| rehearsal.loops.is_empty()) {
                rehearsal.saved +=
                    ended.items.iter().map(|item| item.time).sum::<Duration>() - ended.time_on(threads);
                rehearsal.overhead += start.elapsed();
            }
        });
        result
    }

    pub fn item<R>(run: impl FnOnce() -> R) -> R {
        with_loop(|Loop { items, waiting }| {
            let origin = waiting.pop();
            let own = items.len();
            origin.inspect(|&(pusher, after)| items[pusher].pushed.push((after, own)));
            items.push(Item {
                began: Instant::now(),
                time: Duration::ZERO,
                pushed: Vec::new(),
                is_first: origin.is_none(),
            });
        });
        let result = run();
        with_loop(|this| this.items.last_mut().map(|item| item.time = item.began.elapsed()));
        result
    }

    pub fn push_task() {
        with_loop(|Loop { items, waiting }| {
            waiting.extend(items.last().map(|item| (items.len() - 1, item.began.elapsed())));
        });
    }

    #[cfg(test)]
    mod tests {
        use super::*;

        #[test]
        fn idle_threads_take_other_work_while_a_task_is_being_divided() {
            let seconds = Duration::from_secs;
            let item = |time, pushed, is_first| Item {
                began: Instant::now(),
                time: seconds(time),
                pushed,
                is_first,
            };
            // The first item pushes two tasks as it ends. The last fits beside it.
            let items = vec![
                item(4, vec![(seconds(4), 1), (seconds(4), 2)], true),
                item(1, Vec::new(), false),
                item(1, Vec::new(), false),
                item(3, Vec::new(), true),
            ];
            let rehearsed = Loop { items, waiting: Vec::new() };
            assert_eq!([1, 2, 32].map(|threads| rehearsed.time_on(threads)), [9, 5, 5].map(seconds));
        }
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
