//! The public calls, and the choice between sampling and sorting.

use std::ops::ControlFlow;

use super::corpus::{Corpus, RepeatMode};
use super::marks::{self, Marks, Receiver, WORD_BITS};
use super::members::{Packing, Search};
use super::passes::Passes;
use super::plan::Plan;
use super::shape::Shape;
use super::sorted::Sorted;
use crate::base::{Job, Options, memory};
use crate::error::Result;
use crate::sys::Scatter;
use crate::text::{Dna, Text};

impl Text<'_> {
    /// Finds the repeated ranges: the union of the windows of `min_length` symbols that have a copy, as `mode` defines
    /// it. A window lies in one record. Ranges that touch are one, except across the end of a record.
    ///
    /// `receive` gets the next ranges as `[start, end]`, ascending, until there are no more or it returns `Break`. They
    /// are exact, and the same for any budget and options.
    ///
    /// The call allocates at most `budget` bytes, on any text, and uses no disk. 0 stands for the default, and less
    /// than the [least](crate::RepeatMemory) gives [`Error::Budget`](crate::Error::Budget). It takes O(n log n) time,
    /// however many copies a passage has. Lengths below 16 are many times slower than longer ones.
    ///
    /// ```
    /// use sparsix::{Options, RepeatMode, Text};
    /// use std::ops::ControlFlow::Continue;
    ///
    /// let mut ranges = Vec::new();
    /// Text::new(b"abracadabra").repeats(3, RepeatMode::KeepFirst, 0, &Options::new(), |next| {
    ///     ranges.extend_from_slice(next);
    ///     Continue(())
    /// })?;
    /// assert_eq!(ranges, [[7, 11]]);
    /// # Ok::<(), sparsix::Error>(())
    /// ```
    pub fn repeats(
        &self,
        min_length: usize,
        mode: RepeatMode,
        budget: usize,
        options: &Options,
        mut receive: impl FnMut(&[[usize; 2]]) -> ControlFlow<()>,
    ) -> Result<()> {
        find(&Corpus::new(self, self.len(), min_length, mode)?, budget, options, &mut receive)
    }
}

impl Dna {
    /// Like [`Text::repeats`] for this [text](Self::text), with ranges on the forward strand only.
    ///
    /// If the text has both strands, a copy can lie on either, and *earlier* goes by its start on the forward strand.
    /// A window that is its own reverse complement is no copy of itself. [`RepeatMode::Against`] searches all of the
    /// other text, so there it is the other that should have both strands.
    pub fn repeats(
        &self,
        min_length: usize,
        mode: RepeatMode,
        budget: usize,
        options: &Options,
        mut receive: impl FnMut(&[[usize; 2]]) -> ControlFlow<()>,
    ) -> Result<()> {
        let last = self.sequence_count().checked_sub(1);
        let forward = last.map_or(Ok(0..0), |last| self.sequence(last))?.end;
        find(&Corpus::new(self.text(), forward, min_length, mode)?, budget, options, &mut receive)
    }
}

fn find(corpus: &Corpus, budget: usize, options: &Options, receive: Receiver) -> Result<()> {
    let plan = Plan::new(corpus.len, corpus.window, budget, options)?;
    if corpus.window > corpus.targets {
        return Ok(());
    }
    let mut words = memory::large_zeros(corpus.targets / WORD_BITS + 1)?;
    let marks = Marks(Scatter::new(&mut words));
    let is_done = match Shape::of(corpus.window) {
        Some(shape) if !options.forced.anchors => Job::run(&options.threads(plan.threads), |job| {
            let packing = Packing::new(corpus.len);
            Passes { search: Search { job, corpus, shape, marks, packing }, plan }.run()
        })?,
        _ => false,
    };
    if !is_done {
        Sorted { corpus, marks, options }.run(plan.free)?;
    }
    marks::hand_over(corpus, &words, receive)
}
