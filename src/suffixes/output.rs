//! A stream's buffer, and the way from it to the caller.

use std::ops::ControlFlow;

use super::anchors::Order;
use super::plan::BATCH;
use crate::base::{Job, LargeArray, Uint, memory};
use crate::error::Result;
use crate::sort::strings;

pub(super) type Receiver<'r> = &'r mut dyn FnMut(&[usize], &[usize]) -> ControlFlow<()>;

pub(super) struct Output<'o> {
    receive: Receiver<'o>,
    /// Room for a batch of positions, and then for their LCP values.
    batch: Vec<usize>,
    /// The last suffix that was handed over, and how many were.
    last: Option<usize>,
    pub count: usize,
    pub is_stopped: bool,
}

impl<'o> Output<'o> {
    /// For a selection of at most `most` suffixes.
    pub fn new(receive: Receiver<'o>, most: usize) -> Result<Self> {
        Ok(Self {
            receive,
            batch: memory::zeroed(2 * BATCH.min(most))?,
            last: None,
            count: 0,
            is_stopped: false,
        })
    }

    /// Completes the LCP values of the next suffixes, and hands them over.
    pub fn finish<W: Uint>(&mut self, job: Job, order: &Order, suffixes: &[W], lcps: &mut [W]) -> Result<()> {
        strings::finish_lcps(job, order, self.last, suffixes, lcps)?;
        self.hand_over(job, suffixes, lcps)
    }

    pub fn hand_over<W: Uint>(&mut self, job: Job, suffixes: &[W], lcps: &[W]) -> Result<()> {
        self.last = suffixes.last().map(|last| last.get()).or(self.last);
        self.count += suffixes.len();
        let half = self.batch.len() / 2;
        let (wide_suffixes, wide_lcps) = self.batch.split_at_mut(half);
        fn widen<'b, W: Uint>(words: &[W], start: usize, batch: &'b mut [usize]) -> &'b [usize] {
            let words = words.get(start..).unwrap_or_default();
            batch.iter_mut().zip(words).for_each(|(slot, word)| *slot = word.get());
            &batch[..batch.len().min(words.len())]
        }
        for start in (0..suffixes.len()).step_by(half.max(1)) {
            if (self.receive)(widen(suffixes, start, wide_suffixes), widen(lcps, start, wide_lcps)).is_break()
            {
                self.is_stopped = true;
                break;
            }
            job.tick(0)?;
        }
        Ok(())
    }
}

pub(super) struct Buffer<W> {
    pub suffixes: LargeArray<W>,
    /// As long, or empty.
    pub lcps: LargeArray<W>,
}

impl<W: Uint> Buffer<W> {
    pub fn new(job: Job, capacity: usize, with_lcps: bool) -> Result<Self> {
        let lcps = job.resident_zeros(if with_lcps { capacity } else { 0 })?;
        Ok(Self { suffixes: job.resident_zeros(capacity)?, lcps })
    }

    pub fn first(&mut self, count: usize) -> (&mut [W], &mut [W]) {
        (&mut self.suffixes[..count], self.lcps.get_mut(..count).unwrap_or_default())
    }
}
