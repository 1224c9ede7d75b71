//! Finds the outermost matches in a block of a query, by resolving its rarest windows first.
//!
//! To *resolve* a window is to extend each of its places, on every strand of the search. That finds all matches that
//! hold the window, and splits the other windows into two *runs*. An outermost match within a run must end after every
//! match that was found to its left, and start before every match to its right. Mostly none can, and the run is
//! finished without reading a bucket. So a repeat that lies inside a longer match costs nothing.
//!
//! A run in which even the rarest window has too many places is *hard*, and is left to the tree.
//!
//! A match belongs to the block of its first window, along its own strand. A block follows the matches of other blocks
//! only as far as its own ends, so blocks are independent. The windows at its ends must be resolved even inside a long
//! match, so a border moves forward to rare ones.

use std::ops::Range;

use super::candidates::{Candidates, Reading};
use super::costs::{Costs, Part};
use super::extend::{Arms, Extender, Pair};
use super::findings::Findings;
use super::index::SeedIndex;
use super::sampling::Sides;
use super::sightings::{Extent, Extents, HardRun, along};
use crate::base::{Meter, Uint, memory};
use crate::error::Result;

/// The windows in a block, give or take half as many.
pub(super) const BLOCK: usize = 1 << 11;
/// A window of more samples than this is not resolved: a match that just misses it would be compared again for each
/// window that it overlaps.
const LONGEST_WINDOW: usize = 256;
/// The most places that are compared for one window. It bounds the buffers.
const MOST_PLACES: usize = 1 << 16;
/// Comparing this many symbols costs about as much as one more place.
const SYMBOLS_PER_PLACE: usize = 128;

/// What lies next to a run.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Edge {
    /// The end of the query's piece.
    Piece,
    /// A window whose matches are all known.
    Resolved,
    /// A window of another block.
    Block,
}

/// Windows that are not resolved. All positions count along the first strand.
#[derive(Clone)]
struct Run {
    windows: Range<usize>,
    left: Edge,
    right: Edge,
    /// A match of the run is outermost only if it ends after `covered_to`, and starts before `covered_from`.
    covered_to: usize,
    covered_from: usize,
}

/// One thread's buffers.
#[derive(Default)]
pub(super) struct Resolver {
    costs: Costs,
    candidates: Candidates,
    extents: Extents,
    extenders: [Extender; 2],
    runs: Vec<Run>,
    /// How many more places may be compared in this part, for windows that have many.
    allowance: usize,
}

impl Resolver {
    /// Forgets the last query.
    pub fn reset(&mut self) {
        self.extenders = Default::default();
    }

    /// Adds to `findings` what this `block` of the windows holds, in a search of one strand or two.
    pub fn search<P: Uint>(
        &mut self,
        meter: &mut Meter,
        index: &SeedIndex<P>,
        strands: &[Sides],
        block: usize,
        findings: &mut [Findings; 2],
    ) -> Result<()> {
        let sampling = strands[0].sampling;
        let len = strands[0].query.len();
        let block = block * BLOCK..(block + 1) * BLOCK;
        for piece in strands[0].pieces_in(sampling.span(&block)) {
            let all = sampling.windows_in(&piece);
            let within = [0, strands.len() - 1]
                .map(|strand| strands[strand].within(along(strand, len, piece.clone())));
            let part_of = |windows| Part { index, strands: &within[..strands.len()], sampling, len, windows };
            let mut border = |nominal: usize| match nominal.clamp(all.start, all.end.max(all.start)) {
                inside if all.start < inside && inside < all.end => {
                    self.costs.cheapest_border(&part_of(inside - 1..all.end.min(inside + BLOCK / 2)))
                }
                end => Ok(end),
            };
            let windows = border(block.start)?..border(block.end)?;
            if windows.is_empty() {
                continue;
            }
            let part = part_of(windows.clone());
            self.costs.start(&part)?;
            self.allowance = (windows.len() + sampling.step) * index.tree_cost();
            let edge = |is_last: bool| if is_last { Edge::Piece } else { Edge::Block };
            let (left, right) = (edge(windows.start == all.start), edge(windows.end == all.end));
            self.runs.clear();
            let mut next =
                Some(Run { windows, left, right, covered_to: piece.start, covered_from: piece.end });
            while let Some(run) = next {
                self.split(meter, &part, run, findings)?;
                next = self.runs.pop();
            }
        }
        Ok(())
    }

    /// Finishes `run`, or resolves one window and puts the two runs beside it on the stack, the left one on top.
    fn split<P: Uint>(
        &mut self,
        meter: &mut Meter,
        part: &Part<P>,
        mut run: Run,
        findings: &mut [Findings; 2],
    ) -> Result<()> {
        if part.sampling.window() > LONGEST_WINDOW * part.sampling.skip {
            return part.leave_to_tree(&run, findings);
        }
        let choices = loop {
            let Some([first, last]) = part.needed(&run) else { return Ok(()) };
            // Each match that is left reaches the window `first`, so it lies past any that do not occur there.
            match self.costs.absent(part, first..run.windows.end)? {
                0 => break first.min(last)..first.max(last) + 1,
                absent => (run.windows.start, run.left) = (first + absent, Edge::Resolved),
            }
        };
        let window = self.costs.cheapest(part, choices)?;
        let Some(covered) = self.resolve(meter, part, &run, window)? else {
            return part.leave_to_tree(&run, findings);
        };
        for (strand, sighting) in self.extents.sightings(part.len) {
            memory::push(&mut findings[strand].sightings, sighting)?;
            findings[strand].tidy_if_due(part.index, &part.strands[strand]);
        }
        let right = Run {
            windows: window + 1..run.windows.end,
            left: Edge::Resolved,
            covered_to: run.covered_to.max(covered.end),
            ..run
        };
        let left = Run {
            windows: run.windows.start..window,
            right: Edge::Resolved,
            covered_from: run.covered_from.min(covered.start),
            ..run
        };
        memory::extend(&mut self.runs, [right, left].into_iter())
    }

    /// Collects in `extents` the new matches that hold `window`, and returns the range that they cover. Returns none
    /// if the tree would be faster.
    fn resolve<P: Uint>(
        &mut self,
        meter: &mut Meter,
        part: &Part<P>,
        run: &Run,
        window: usize,
    ) -> Result<Option<Range<usize>>> {
        let Part { index, strands, sampling, .. } = *part;
        self.candidates.clear();
        self.extents.clear();
        self.costs.add_seeds(part, window, &mut self.candidates)?;
        // Light seeds can have this many places, which are always compared.
        let few = index.light * sampling.step * strands.len();
        let by_tree = (run.windows.len() + sampling.step) * index.tree_cost();
        let most = by_tree.min(self.allowance).min(MOST_PLACES).max(few);
        let Reading { work: mut cost, places } = self.candidates.read(index, strands, most)?;
        let mut covered = None;
        if let Some(places) = places {
            let mut compared = 0;
            covered = self.extend_places(meter, part, run, window, places <= few, &mut compared)?;
            cost += places + compared / SYMBOLS_PER_PLACE;
        }
        self.allowance = self.allowance.saturating_sub(cost.saturating_sub(few));
        meter.spend(cost * SYMBOLS_PER_PLACE)?;
        Ok(covered)
    }

    /// Grows the candidates of `window` into matches, and adds up the symbols that this `compared`.
    #[inline(always)]
    fn extend_places<P: Uint>(
        &mut self,
        meter: &mut Meter,
        part: &Part<P>,
        run: &Run,
        window: usize,
        are_few: bool,
        compared: &mut usize,
    ) -> Result<Option<Range<usize>>> {
        let Part { strands, sampling, len, .. } = *part;
        let span = sampling.span(&(window..window + 1));
        let (mut covered_from, mut covered_to) = (span.end, span.start);
        for (strand, at, pairs) in self.candidates.pairs() {
            let (sides, extender) = (&strands[strand], &mut self.extenders[strand]);
            let (span, bounds) = (along(strand, len, span.clone()), along(strand, len, part.bounds(run)));
            let (behind, ahead) = run.edges(strand);
            let room = Arms { left: at - bounds.start, right: bounds.end - at };
            for pair in pairs {
                let Arms { left, mut right } = extender.arms(sides, pair, room);
                *compared += left + right;
                let holds_window = (at - left <= span.start) & (at + right >= span.end);
                let passes_behind = |edge: Edge| (left == room.left) & (behind == edge);
                let passes_ahead = |edge: Edge| (right == room.right) & (ahead == edge);
                // A match that holds a resolved window was found then.
                if !holds_window | passes_behind(Edge::Resolved) | passes_ahead(Edge::Resolved) {
                    continue;
                }
                // One that starts in an earlier block belongs to that block.
                let is_foreign = passes_behind(Edge::Block);
                let leaves_block = passes_ahead(Edge::Block);
                if leaves_block && !is_foreign {
                    let Some(whole) = follow(extender, sides, pair, right, are_few) else { return Ok(None) };
                    meter.spend(whole - right)?;
                    *compared += whole - right;
                    right = whole;
                }
                let Range { start, end } = along(strand, len, at - left..at + right);
                (covered_from, covered_to) = (covered_from.min(start), covered_to.max(end));
                if is_foreign {
                    self.extents.cover(start..end);
                } else if (end > run.covered_to)
                    & (start < run.covered_from)
                    & (end - start >= sampling.min_length)
                {
                    self.extents.push(Extent { stretch: start..end, strand, text: pair.position - left })?;
                }
            }
        }
        Ok(Some(covered_from..covered_to))
    }
}

impl Run {
    /// What lies behind the run, and what lies ahead of it, along a strand.
    fn edges(&self, strand: usize) -> (Edge, Edge) {
        if strand == 0 { (self.left, self.right) } else { (self.right, self.left) }
    }
}

/// The whole right arm of a match that has `known` symbols up to the end of its block. Unless the window's places
/// `are_few`, a very long match gives none: only the tree compares those once for all their places.
#[cold]
fn follow(extender: &mut Extender, sides: &Sides, pair: Pair, known: usize, are_few: bool) -> Option<usize> {
    let rest = sides.query.len() - pair.at;
    let most = if are_few { rest } else { rest.min(known + BLOCK * sides.sampling.skip) };
    let whole = extender.arms(sides, pair, Arms { left: 0, right: most }).right;
    (whole < most || most == rest).then_some(whole)
}

impl<P: Uint> Part<'_, P> {
    /// Two windows `[first, last]`, or none if the run is finished. An outermost match that is still to be found must
    /// end after those to the left of the run, so it holds a window from `first` on. Likewise it holds one up to
    /// `last`. If `first` is the greater, it holds all windows between the two.
    #[inline(always)]
    fn needed(&self, run: &Run) -> Option<[usize; 2]> {
        let sides = &self.strands[0];
        let sampling = self.sampling;
        if run.windows.is_empty() || run.covered_to >= sides.query.len() || run.covered_from <= sides.start {
            return None;
        }
        let (low, high) = (run.windows.start, run.windows.end - 1);
        let first = (run.covered_to + 1).saturating_sub(sampling.window()) / sampling.skip;
        let last = (run.covered_from - 1).div_ceil(sampling.skip);
        // A match can go on into the next block. Into the one before, it can only on the second strand.
        let is_open_left = run.left == Edge::Block && self.strands.len() > 1;
        let is_finished = first > high && run.right != Edge::Block || last < low && !is_open_left;
        (!is_finished).then(|| [first.clamp(low, high), last.clamp(low, high)])
    }

    /// How far the matches of `run` are followed at first: over the window next to it, or to the end of the piece.
    #[inline(always)]
    fn bounds(&self, run: &Run) -> Range<usize> {
        let sides = &self.strands[0];
        let sampling = self.sampling;
        let start =
            if run.left == Edge::Piece { sides.start } else { (run.windows.start - 1) * sampling.skip };
        let end = run.windows.end * sampling.skip + sampling.window();
        start..if run.right == Edge::Piece { sides.query.len() } else { end }
    }

    fn leave_to_tree(&self, run: &Run, findings: &mut [Findings; 2]) -> Result<()> {
        let sampling = self.sampling;
        for (strand, sides) in self.strands.iter().enumerate() {
            let bounds = along(strand, self.len, self.bounds(run));
            let span = along(strand, self.len, sampling.span(&run.windows));
            let (behind, ahead) = run.edges(strand);
            let covered = along(strand, self.len, run.covered_to..run.covered_from);
            let (covered_to, covered_from) = (covered.start, covered.end);
            let first_start = bounds.start + usize::from(behind != Edge::Piece);
            let starts = first_start..covered_from.min(span.end - sampling.window() + 1);
            let last_end = if ahead == Edge::Resolved { bounds.end - 1 } else { sides.query.len() };
            if !starts.is_empty() {
                memory::push(&mut findings[strand].hard, HardRun { starts, covered_to, last_end })?;
            }
        }
        Ok(())
    }
}
