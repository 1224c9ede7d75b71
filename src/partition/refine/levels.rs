//! The phases above the base, grouped into levels as in Section 4.
//!
//! A level slides over the text. It holds the positions that the level below left in one stretch, with
//! margins, and runs all its phases on them. A level has about `log b` phases, so a stretch holds O(b)
//! positions and there are O(log_b n) levels. The comparisons of a stretch take time linear in its length
//! (see `window`), so each level takes O(n).

use std::ops::Range;

use super::base;
use super::rule::{self, FRONT, Label, padded, with_margins};
use super::window::Window;
use crate::base::{Job, Uint, memory};
use crate::error::Result;
use crate::partition::schedule::Schedule;
use crate::simd::{Kernels, LANES, dispatch};
use crate::text::Symbols;

/// A level has this many phases fewer than `log b`. A stretch holds up to `160 * 2^phases` positions, which is then a
/// small share of each thread's `b`.
const FEWER_THAN_LOG: u32 = 11;
/// The fewest phases in a level, however small `b` is.
const LEAST_PHASES: u32 = 3;
/// A stretch has this many times its level's last threshold, so that the margins add less than a quarter.
const THRESHOLDS_PER_STRETCH: usize = 64;
/// The shortest stretch, which gives the base several of its own at a time.
const LEAST_STRETCH: usize = 4 * base::STRETCH;

#[derive(Default)]
pub(super) struct Scratch {
    base: base::Scratch,
    /// The positions of a stretch, relative to its start.
    positions: Vec<u64>,
    /// The indices of those that survive so far.
    survivors: Vec<usize>,
    labels: Vec<u64>,
    rule: rule::Scratch,
}

struct Level {
    /// The numbers of its phases.
    phases: Range<usize>,
    /// The threshold of its last phase.
    top: usize,
    /// What the level below left, up to `known`.
    input: Vec<u64>,
    known: usize,
}

pub(super) struct Levels<'a> {
    job: Job<'a>,
    text: Symbols<'a>,
    schedule: Schedule,
    scratch: &'a mut Scratch,
    levels: Vec<Level>,
}

impl<'a> Levels<'a> {
    pub fn new(
        job: Job<'a>,
        text: Symbols<'a>,
        schedule: Schedule,
        scratch: &'a mut Scratch,
    ) -> Result<Self> {
        let log_b = (text.len() / schedule.tau / job.threads).checked_ilog2().unwrap_or(0);
        let per_level = log_b.saturating_sub(FEWER_THAN_LOG).max(LEAST_PHASES) as usize;
        let mut levels: Vec<Level> = Vec::new();
        for (phase, top) in
            schedule.thresholds().enumerate().filter(|&(_, threshold)| threshold > base::top(text))
        {
            match levels.last_mut() {
                Some(level) if level.phases.len() < per_level => {
                    (level.phases.end, level.top) = (phase + 1, top)
                }
                _ => memory::push(
                    &mut levels,
                    Level { phases: phase..phase + 1, top, input: Vec::new(), known: 0 },
                )?,
            }
        }
        Ok(Self { job, text, schedule, scratch, levels })
    }

    /// Appends the positions in `range` that survive all phases.
    pub fn refine<P: Uint>(&mut self, range: Range<usize>, out: &mut Vec<P>) -> Result<()> {
        self.through(self.levels.len(), range, out)
    }

    /// Appends the positions in `range` that survive the base and the first `depth` levels. Successive
    /// calls must move to the right.
    fn through<P: Uint>(&mut self, depth: usize, range: Range<usize>, out: &mut Vec<P>) -> Result<()> {
        let Self { job, text, schedule, .. } = *self;
        let Some(own) = depth.checked_sub(1) else {
            return self.scratch.base.refine(job, text, schedule, range, out);
        };
        let Level { top, ref phases, .. } = self.levels[own];
        let thresholds = schedule.thresholds().take(phases.end).skip(phases.start);
        let stretch = (THRESHOLDS_PER_STRETCH * top).max(LEAST_STRETCH);
        for start in range.clone().step_by(stretch) {
            let inner = start..range.end.min(start + stretch);
            let outer = with_margins(&inner, top, text.len());
            let mut input = std::mem::take(&mut self.levels[own].input);
            input.drain(..input.partition_point(|x| x.get() < outer.start));
            self.through(own, self.levels[own].known.max(outer.start)..outer.end, &mut input)?;

            let scratch = &mut *self.scratch;
            scratch.positions.clear();
            memory::extend(&mut scratch.positions, input.iter().map(|x| x - outer.start as u64))?;
            let symbols = text.until(outer.end).from(outer.start);
            dispatch!(job.isa, cpu => scratch.phases(cpu, job, symbols, thresholds.clone()))?;
            for position in
                scratch.survivors.iter().map(|&index| input[index].get()).filter(|x| inner.contains(x))
            {
                memory::push(out, P::new(position))?;
            }
            (self.levels[own].input, self.levels[own].known) = (input, outer.end);
        }
        Ok(())
    }
}

impl Scratch {
    /// Runs phases on `self.positions`, with `text` as a whole text.
    #[inline(always)]
    fn phases(
        &mut self,
        cpu: impl Kernels,
        job: Job,
        text: Symbols,
        thresholds: impl Iterator<Item = usize>,
    ) -> Result<()> {
        let Self { positions, survivors, labels, rule, .. } = self;
        survivors.clear();
        if positions.is_empty() {
            return Ok(());
        }
        memory::extend(survivors, 0..positions.len())?;
        positions.iter().for_each(|position| text.prefetch_lines(position.get(), 0..2));
        let mut window = Window::new(job, text, positions);
        for threshold in thresholds {
            let count = survivors.len();
            let labels = memory::scratch(labels, padded(count))?;
            for (label, pair) in labels[FRONT..].iter_mut().zip(survivors.windows(2)) {
                *label = if (positions[pair[1]] - positions[pair[0]]).get() > threshold {
                    u64::LONG
                } else {
                    window.vbit(cpu, pair[0], pair[1], 2 * threshold + 1)?.map_or(u64::EQUAL, u64::new)
                };
            }
            rule::close(labels, count);
            let verdict = rule.decide(cpu, labels, count)?;
            let mut at = 0..;
            survivors.retain(|_| at.next().is_some_and(|at| verdict[at / LANES] >> (at % LANES) & 1 == 1));
        }
        Ok(())
    }
}
