//! A long call: it runs without the GIL, reports its progress, and ends when a handler of a signal raises.

use std::ops::ControlFlow::{Break, Continue};
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use sparsix::{Error, Options, Stage};

use crate::failure::Result;

/// The least time between two visits to Python within a stage. A visit can wait 5 ms for a busy thread to give up the
/// GIL, so the library's reports, every 10 ms, are too many to pass on.
const VISIT_EVERY: Duration = Duration::from_millis(100);

/// The fields of the package's `Call`.
#[derive(FromPyObject)]
pub struct Call {
    threads: usize,
    progress: Option<Py<PyAny>>,
}

impl Call {
    /// For work whose threads are those of an index, and that has no stages.
    pub const SILENT: Self = Self { threads: 1, progress: None };

    /// Runs `work` without the GIL. An exception of the callback or of a signal's handler cancels it, and is raised.
    pub fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Options, &Watch) -> Result<T> + Send,
    ) -> Result<T> {
        let state = State { last_visit: Instant::now(), stage: None, exception: None };
        let watch = Watch { progress: self.progress.as_ref(), state: Mutex::new(state) };
        let report =
            |stage, fraction| if watch.report(stage, fraction).is_ok() { Continue(()) } else { Break(()) };
        let outcome = py.detach(|| work(&Options::new().threads(self.threads).progress(&report), &watch));

        let State { stage, exception, .. } = watch.state.into_inner().unwrap_or_else(PoisonError::into_inner);
        if let Some(exception) = exception {
            return Err(exception.into());
        }
        let value = outcome?;
        if let Some((progress, stage)) = self.progress.as_ref().zip(stage) {
            progress.call1(py, (stage.to_string(), 1.0))?;
        }
        Ok(value)
    }
}

struct State {
    last_visit: Instant,
    /// The last one that the callback was told of.
    stage: Option<Stage>,
    exception: Option<PyErr>,
}

/// The link from running work to Python. Only the calling thread uses it.
pub struct Watch<'a> {
    progress: Option<&'a Py<PyAny>>,
    state: Mutex<State>,
}

impl Watch<'_> {
    /// Tells the callback of a new stage at once, and of its fraction now and then.
    pub fn report(&self, stage: Stage, fraction: f64) -> sparsix::Result<()> {
        let Some(progress) = self.progress else { return self.poll() };
        let is_new = self.state().stage.replace(stage) != Some(stage);
        self.visit(is_new, |py| progress.call1(py, (stage.to_string(), fraction)).map(drop))
    }

    /// Fails once the work is to stop.
    pub fn poll(&self) -> sparsix::Result<()> {
        self.visit(false, |_| Ok(()))
    }

    /// Does `count` items of work in shares, between which it can be stopped.
    pub fn in_shares(
        &self,
        count: usize,
        share: usize,
        mut work: impl FnMut(Range<usize>) -> sparsix::Result<()>,
    ) -> Result<()> {
        for start in (0..count).step_by(share) {
            work(start..count.min(start + share))?;
            self.poll()?;
        }
        Ok(())
    }

    fn visit(&self, is_urgent: bool, tell: impl FnOnce(Python) -> PyResult<()>) -> sparsix::Result<()> {
        let mut state = self.state();
        if state.exception.is_none() && (is_urgent || state.last_visit.elapsed() >= VISIT_EVERY) {
            // An interpreter that is shutting down takes no visits.
            let outcome = Python::try_attach(|py| py.check_signals().and_then(|()| tell(py)));
            state.exception = outcome.and_then(PyResult::err);
            state.last_visit = Instant::now();
        }
        if state.exception.is_none() { Ok(()) } else { Err(Error::Cancelled) }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
