//! What a caller can choose about a build or a load.

use std::{fmt, ops::ControlFlow};

use super::stage::Stage;
use crate::simd::{Isa, Simd};
use crate::sys::{cores, threads::MAX_THREADS};

pub(crate) type Progress<'a> = &'a (dyn Fn(Stage, f64) -> ControlFlow<()> + Sync + 'a);

/// Settings for builds and loads. None of them changes a result.
#[derive(Clone, Copy)]
pub struct Options<'a> {
    pub(crate) threads: usize,
    pub(crate) simd: Simd,
    pub(crate) verify: bool,
    pub(crate) progress: Option<Progress<'a>>,
    pub(crate) forced: Forced,
}

/// Paths that large or hostile inputs take, switched on for small ones.
#[derive(Clone, Copy, Default)]
pub(crate) struct Forced {
    /// Store 64-bit integers, as for a text of 2^32 symbols.
    pub wide: bool,
    /// Rank the refinement's windows at once, without first comparing them directly.
    pub windows: bool,
    /// Give the kernel so little scratch that it distributes even small pieces.
    pub small_scratch: bool,
    /// Give passes such small buffers and buckets that there are many of each.
    pub small_buffers: bool,
    /// Gather a large bucket of a stream without splitters, as if the text had fooled their sample.
    pub no_splitters: bool,
    /// Order suffixes by their anchors in a set, without first comparing them directly.
    pub anchors: bool,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self { threads: 1, simd: Simd::Best, verify: true, progress: None, forced: Forced::default() }
    }
}

impl fmt::Debug for Options<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { threads, simd, verify, .. } = self;
        write!(f, "Options {{ threads: {threads}, simd: {simd:?}, verify: {verify}, .. }}")
    }
}

impl<'a> Options<'a> {
    /// One thread, the best instruction set, verified loads and no progress reports.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of threads, the calling one included; 0 means all cores. At most 256 are used.
    /// A handle keeps the number for its large batches.
    #[must_use]
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = if threads == 0 { cores::count() } else { threads }.min(MAX_THREADS);
        self
    }

    /// Limits the vector instructions of the build and of the handle's queries.
    #[must_use]
    pub fn simd(mut self, limit: Simd) -> Self {
        self.simd = limit;
        self
    }

    /// Whether a load checks the checksums of the stored arrays and of the text. Without them it reads
    /// only the header; damage or a changed text then gives wrong answers, though never a crash.
    #[must_use]
    pub fn verify(mut self, verify: bool) -> Self {
        self.verify = verify;
        self
    }

    /// Has a build report its stage and the fraction of that stage that is done: on the calling thread,
    /// as each stage begins and about every 10 ms. `Break` ends the build with
    /// [`Error::Cancelled`](crate::Error::Cancelled).
    #[must_use]
    pub fn progress(mut self, callback: &'a (dyn Fn(Stage, f64) -> ControlFlow<()> + Sync + 'a)) -> Self {
        self.progress = Some(callback);
        self
    }

    /// Forces 64-bit storage; the paths that need `large` inputs otherwise; and sorting through a dense set. Streams go
    /// without splitters if the first two are both set, so that tests of all three take every path.
    #[cfg(any(test, feature = "internals"))]
    #[doc(hidden)]
    #[must_use]
    pub fn force(mut self, wide: bool, large: bool, anchors: bool) -> Self {
        self.forced = Forced {
            wide,
            windows: large,
            small_scratch: large,
            small_buffers: large,
            no_splitters: wide && large,
            anchors,
        };
        self
    }

    pub(crate) fn isa(&self) -> Isa {
        Isa::select(self.simd)
    }

    /// Whether a text of this length is stored in 64-bit words.
    pub(crate) fn wide(&self, length: usize) -> bool {
        self.forced.wide || length >= u32::MAX as usize
    }
}
