//! Runs jobs on several threads, and lets them write in the order in which they were made.

use std::panic::{self, AssertUnwindSafe};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use crate::failure::{Failure, Result};

pub trait Job {
    /// A large job uses all threads itself. It starts in its turn, and until then no further job is made. So at
    /// most two such jobs are in memory.
    fn is_large(&self) -> bool;
}

/// A job's place in the order.
pub struct Ticket<'a> {
    turns: &'a Turns,
    number: usize,
}

impl Ticket<'_> {
    /// Returns once all earlier jobs have ended. From then on, this job is the only one that writes. It fails if
    /// one of those did.
    pub fn await_turn(&self) -> Result<()> {
        let is_waiting = |turn: &mut Turn| turn.failure.is_none() && turn.number != self.number;
        let turn = self.turns.ended.wait_while(lock(&self.turns.current), is_waiting);
        match turn.unwrap_or_else(PoisonError::into_inner).failure {
            None => Ok(()),
            Some(_) => Err(Failure::Run("an earlier job failed".into())),
        }
    }

    /// Passes the turn on. Returns whether the run goes on.
    fn end(self, outcome: Result<()>) -> bool {
        if self.await_turn().is_err() {
            return false;
        }
        let goes_on = outcome.is_ok();
        *lock(&self.turns.current) = Turn { number: self.number + 1, failure: outcome.err() };
        self.turns.ended.notify_all();
        goes_on
    }
}

#[derive(Default)]
struct Turn {
    number: usize,
    failure: Option<Failure>,
}

#[derive(Default)]
struct Turns {
    current: Mutex<Turn>,
    ended: Condvar,
}

struct Source<F> {
    next_job: F,
    tickets: usize,
    is_exhausted: bool,
}

impl<J: Job, F: FnMut() -> Result<Option<J>>> Source<F> {
    /// A failure to make a job takes that job's place in the order.
    fn take<'a>(&mut self, turns: &'a Turns) -> Option<(Result<J>, Ticket<'a>)> {
        if self.is_exhausted {
            return None;
        }
        let job = catching_panics(&mut self.next_job).transpose();
        self.is_exhausted = !matches!(job, Some(Ok(_)));
        let ticket = Ticket { turns, number: self.tickets };
        self.tickets += 1;
        if matches!(&job, Some(Ok(job)) if job.is_large()) && ticket.await_turn().is_err() {
            self.is_exhausted = true;
            return None;
        }
        Some((job?, ticket))
    }
}

/// Each thread makes one worker, and gives it jobs. `next_job` is called by one thread at a time. The first
/// failure in the jobs' order ends the run after the jobs before it.
pub fn run_in_order<J: Job, W: FnMut(J, &Ticket) -> Result<()>>(
    threads: usize,
    next_job: impl FnMut() -> Result<Option<J>> + Send,
    new_worker: impl Fn() -> W + Sync,
) -> Result<()> {
    let turns = Turns::default();
    let source = Mutex::new(Source { next_job, tickets: 0, is_exhausted: false });
    let take = || lock(&source).take(&turns);
    let work = || {
        let mut worker = new_worker();
        while let Some((job, ticket)) = take() {
            let outcome = job.and_then(|job| catching_panics(|| worker(job, &ticket)));
            if !ticket.end(outcome) {
                break;
            }
        }
    };
    thread::scope(|scope| {
        // If a thread cannot be started, those that were do all the work.
        let _ = (1..threads).try_for_each(|_| thread::Builder::new().spawn_scoped(scope, work).map(drop));
        work();
    });
    lock(&turns.current).failure.take().map_or(Ok(()), Err)
}

/// A thread that left without ending its turn would keep the others waiting for ever.
fn catching_panics<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or(Err(Failure::Run("an internal error".into())))
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
