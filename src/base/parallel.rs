//! Ways to spread a job's work over its threads. All work has ended when these return.
//!
//! Invariant: the first error or panic stops all threads, and reaches the caller. Taking an item costs a lock, so an
//! item should hold about a `CHUNK` of work.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Mutex;
use std::time::Instant;

use bytemuck::Zeroable;

use super::job::{CHUNK, Job, lock};
use super::memory::{self, LargeArray};
use super::rehearsal;
use crate::error::{Error, Result};
use crate::sys::threads::Watched;

/// The bytes in the smallest page of any supported system.
const PAGE: usize = 4096;

/// Work that only the calling thread may do, such as a call of the host's callback.
pub(crate) type Errand<'e> = &'e mut dyn FnMut() -> Result<()>;

/// A stack of tasks, to which running tasks add more.
pub(crate) struct Tasks<T> {
    /// The waiting tasks, and the number of running ones.
    state: Watched<(Vec<T>, usize)>,
}

impl<T> Tasks<T> {
    pub fn push(&self, task: T) -> Result<()> {
        rehearsal::push_task();
        self.state.change(|state| memory::push(&mut state.0, task))
    }

    /// Waits for a task. There is none once nothing waits or runs.
    fn take(&self, job: Job) -> Result<Option<T>> {
        let since = Instant::now();
        loop {
            job.tick(0)?;
            let mut state = self.state.lock();
            match state.0.pop() {
                Some(task) => {
                    state.1 += 1;
                    return Ok(Some(task));
                }
                None if state.1 == 0 => return Ok(None),
                None => self.state.wait(state, since),
            }
        }
    }
}

impl Job<'_> {
    /// Runs `work` on up to `most` threads. This one runs its `errand` first. The first failure stops the job.
    fn spread(self, most: usize, errand: Errand, work: &(dyn Fn() -> Result<()> + Sync)) -> Result<()> {
        let helpers = self.threads.min(most).saturating_sub(1);
        let mut own = || rehearsal::item(&mut *errand).and_then(|()| work());
        if rehearsal::is_on() {
            return rehearsal::parallel_loop(helpers + 1, own);
        }
        if helpers == 0 {
            return own();
        }
        let error = Mutex::new(None);
        let panic = Mutex::new(None);
        let guarded = |work: Errand| {
            match catch_unwind(AssertUnwindSafe(work)) {
                Ok(Ok(())) => return,
                Ok(Err(cause)) => drop(lock(&error).get_or_insert(cause)),
                Err(payload) => *lock(&panic) = Some(payload),
            }
            self.stop();
        };
        // Only this thread may report progress, so it goes on doing that while it waits.
        self.pool.share(
            helpers,
            &|| guarded(&mut || work()),
            || guarded(&mut own),
            || guarded(&mut || self.tick(0)),
        );
        if let Some(payload) = lock(&panic).take() {
            resume_unwind(payload);
        }
        let first: Option<Error> = *lock(&error);
        first.map_or(Ok(()), Err)
    }

    /// Calls `work` on each item, in any order. Each thread has its own scratch value.
    pub fn for_each_with<T, S: Default>(
        self,
        items: impl ExactSizeIterator<Item = T> + Send,
        work: impl Fn(&mut S, T) -> Result<()> + Sync,
    ) -> Result<()> {
        self.for_each_beside(&mut || Ok(()), items, work)
    }

    /// The same, but the calling thread runs its `errand` first, while the others start on the items.
    pub fn for_each_beside<T, S: Default>(
        self,
        errand: Errand,
        items: impl ExactSizeIterator<Item = T> + Send,
        work: impl Fn(&mut S, T) -> Result<()> + Sync,
    ) -> Result<()> {
        let count = items.len();
        let items = Mutex::new(items);
        self.spread(count, errand, &|| {
            let mut scratch = S::default();
            let next = || lock(&items).next();
            while let Some(item) = next() {
                rehearsal::item(|| work(&mut scratch, item))?;
                self.tick(0)?;
            }
            Ok(())
        })
    }

    /// Calls `work` on each item, with a thread for each of `workers`. A worker gets its items in their order.
    pub fn for_each_by<T, W: Send>(
        self,
        workers: &mut [W],
        mut items: impl Iterator<Item = T> + Send,
        work: impl Fn(&mut W, T) -> Result<()> + Sync,
    ) -> Result<()> {
        if let [only] = workers {
            return items.try_for_each(|item| work(only, item));
        }
        let items = Mutex::new(items);
        self.for_each_with(workers.iter_mut(), |(), worker| {
            std::iter::from_fn(|| lock(&items).next()).try_for_each(|item| work(worker, item))
        })
    }

    /// Calls `work` on each chunk of `out` and the index at which it starts. An element is one unit of
    /// progress.
    pub fn for_chunks<T: Send>(
        self,
        out: &mut [T],
        work: impl Fn(usize, &mut [T]) -> Result<()> + Sync,
    ) -> Result<()> {
        self.for_each_with(out.chunks_mut(CHUNK).enumerate(), |(), (index, chunk)| {
            work(index * CHUNK, chunk)?;
            self.tick(chunk.len())
        })
    }

    /// Like [`for_chunks`](Self::for_chunks), but a chunk holds whole groups. One starts at index 0, and wherever
    /// `starts_group`. It does not count as progress.
    pub fn for_groups<T: Send>(
        self,
        mut out: &mut [T],
        starts_group: impl Fn(usize) -> bool + Sync,
        work: impl Fn(usize, &mut [T]) -> Result<()> + Sync,
    ) -> Result<()> {
        let len = out.len();
        let mut ends = memory::zeroed::<usize>(len.div_ceil(CHUNK))?;
        // A chunk ends at the first group of the next. If that has none, the two are one.
        self.for_each_with(ends.iter_mut().enumerate(), |(), (chunk, end)| {
            let mut indices = (chunk + 1) * CHUNK..len.min((chunk + 2) * CHUNK);
            *end = if indices.is_empty() { len } else { indices.find(|&at| starts_group(at)).unwrap_or(0) };
            Ok(())
        })?;
        ends.retain(|&end| end > 0);
        let chunks = ends.into_iter().map(|end| {
            let start = len - out.len();
            (start, out.split_off_mut(..end - start).unwrap_or_default())
        });
        self.for_each_with(chunks, |(), (start, chunk)| work(start, chunk))
    }

    /// For each chunk of `0..len`, the sum of `count` over the chunks before; and last, over all.
    pub fn running_counts(
        self,
        len: usize,
        count: impl Fn(Range<usize>) -> usize + Sync,
    ) -> Result<Vec<usize>> {
        let mut counts = memory::zeroed(len.div_ceil(CHUNK) + 1)?;
        self.for_each_with(counts[1..].iter_mut().enumerate(), |(), (index, slot)| {
            *slot = count(index * CHUNK..len.min(index * CHUNK + CHUNK));
            Ok(())
        })?;
        (1..counts.len()).for_each(|at| counts[at] += counts[at - 1]);
        Ok(counts)
    }

    /// The array of `value(0)`, ..., `value(len - 1)`. It does not count as progress.
    pub fn tabulate<T: Zeroable + Send>(
        self,
        len: usize,
        value: impl Fn(usize) -> T + Sync,
    ) -> Result<LargeArray<T>> {
        let mut out = memory::large_zeros(len)?;
        self.fill(&mut out, |index, _| value(index))?;
        Ok(out)
    }

    /// `len` zeros, for an array that is written in random order. Otherwise its first few writes would fault in
    /// all its pages, with no look at the job between them.
    pub fn resident_zeros<T: Zeroable + Send>(self, len: usize) -> Result<LargeArray<T>> {
        let mut out = memory::large_zeros(len)?;
        self.touch(&mut out)?;
        Ok(out)
    }

    /// Makes the pages of `out` resident, by writing a zero to each.
    pub fn touch<T: Zeroable + Send>(self, out: &mut [T]) -> Result<()> {
        self.uncounted().for_chunks(out, |_, chunk| {
            chunk.iter_mut().step_by(PAGE / size_of::<T>()).for_each(|slot| *slot = T::zeroed());
            Ok(())
        })
    }

    /// Replaces each element by `value` of its index and itself. It does not count as progress.
    pub fn fill<T: Send>(self, out: &mut [T], value: impl Fn(usize, &T) -> T + Sync) -> Result<()> {
        self.uncounted().for_chunks(out, |start, chunk| {
            chunk.iter_mut().zip(start..).for_each(|(slot, index)| *slot = value(index, slot));
            Ok(())
        })
    }

    /// Calls `work` on each task and on those that it pushes, on at most `most` threads.
    pub fn for_tasks<T: Send, S: Default>(
        self,
        most: usize,
        first: Vec<T>,
        work: impl Fn(&mut S, T, &Tasks<T>) -> Result<()> + Sync,
    ) -> Result<()> {
        let tasks = Tasks { state: Watched::new((first, 0)) };
        self.spread(most, &mut || Ok(()), &|| {
            let mut scratch = S::default();
            while let Some(task) = tasks.take(self)? {
                rehearsal::item(|| work(&mut scratch, task, &tasks))?;
                tasks.state.change(|state| state.1 -= 1);
            }
            Ok(())
        })
    }
}
