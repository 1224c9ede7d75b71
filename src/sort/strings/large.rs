//! Cuts large groups into pieces by their keys, in place, and hands the pieces to the threads.
//!
//! Invariant: the pieces are in their true order, and the LCP between two of them is written when they are cut. Of
//! two cuts in a row, one takes an eighth of the items away or halves the range of keys, so an item meets O(1) cuts
//! in a round.

use super::blocks::Blocks;
use super::cut::{self, BATCH, Bounds, Cut};
use super::items::Part;
use super::round::{Keys, Next, Rounds};
use super::small::{self, Scratch, Start};
use crate::base::{CHUNK, Job, Tasks, Uint, memory};
use crate::error::Result;
use crate::simd::{Kernels, dispatch};
use crate::text::Symbols;

struct Piece<'t, P> {
    part: Part<'t, P>,
    start: Start,
    bounds: Option<Bounds>,
    /// Whether the last cut was lopsided.
    lopsided: bool,
}

impl<'t, P: Uint> Piece<'t, P> {
    fn new(part: Part<'t, P>, start: Start) -> Self {
        Self { part, start, bounds: None, lopsided: false }
    }

    /// The smaller and the larger side of a cut through keys from `low` to `high`.
    fn sides(self, (low, high): Bounds, Cut { at, below, above }: Cut, lcp: P) -> [Self; 2] {
        let start = self.start;
        let len = self.part.len();
        let lopsided = !self.lopsided && at.min(len - at) < len / 8;
        self.part.lcps[at] = lcp;
        let (left, right) = self.part.split_at(at);
        let left = Self { part: left, start, bounds: Some((low, below)), lopsided };
        let right = Self { part: right, start, bounds: Some((above, high)), lopsided };
        if 2 * at < len { [left, right] } else { [right, left] }
    }
}

/// Sorts a table that has its first keys.
pub(super) fn sort<P: Uint>(
    job: Job,
    text: Symbols,
    all: Part<P>,
    keys: Keys,
    blocks: Blocks<P>,
) -> Result<()> {
    let len = all.len();
    let whole = Piece::new(all, Start::Keyed(keys));
    let mut pieces = memory::with_capacity(2)?;
    // Until the first cut there is only one task, so the threads make that cut together.
    if job.threads > 1
        && len > small::MOST
        && let (low, high) = cut::bounds(job, whole.part.items)?
        && low < high
    {
        let pivot = cut::sample_median(whole.part.items).min(high - 1);
        let cut = cut::together(job, whole.part.items, pivot)?;
        let lcp =
            dispatch!(job.isa, cpu => Rounds::new(cpu, job, text, blocks).lcp(keys, cut.below, cut.above));
        pieces.extend(whole.sides((low, high), cut, lcp));
    } else {
        pieces.push(whole);
    }
    run(job, text, len, pieces, blocks)
}

/// Sorts the tied groups of a table.
pub(super) fn resume<P: Uint>(job: Job, text: Symbols, all: Part<P>, blocks: Blocks<P>) -> Result<()> {
    let len = all.len();
    let mut rest = all;
    let mut pieces = Vec::new();
    while rest.len() > 0 {
        let boundary = (1..=rest.len().min(small::MOST)).rfind(|&at| rest.tied.get(at) != Some(&true));
        let (end, start) = match boundary {
            Some(end) => (end, Start::Tied),
            None => {
                (reopen(job, &mut rest)?, Start::Group(Next { depth: rest.lcps[1].get(), by_prefix: false }))
            }
        };
        let (part, after) = rest.split_at(end);
        memory::push(&mut pieces, Piece::new(part, start))?;
        rest = after;
        job.tick(0)?;
    }
    run(job, text, len, pieces, blocks)
}

/// [`Part::reopen`] for the first group, which may be too long to pass without a look at the job.
fn reopen<P: Uint>(job: Job, part: &mut Part<P>) -> Result<usize> {
    let mut end = 1;
    while part.tied.get_mut(end).is_some_and(std::mem::take) {
        job.poll(end)?;
        end += 1;
    }
    Ok(end)
}

fn run<P: Uint>(job: Job, text: Symbols, len: usize, pieces: Vec<Piece<P>>, blocks: Blocks<P>) -> Result<()> {
    job.for_tasks(len.div_ceil(small::MOST), pieces, |scratch, piece, tasks| {
        dispatch!(job.isa, cpu => finish(&mut Rounds::new(cpu, job, text, blocks), scratch, piece, tasks))
    })
}

/// Works on a piece until it is small, leaving the larger side of each cut to `tasks`.
#[inline(always)]
fn finish<'t, P: Uint>(
    rounds: &mut Rounds<impl Kernels, P>,
    scratch: &mut Scratch<P>,
    mut piece: Piece<'t, P>,
    tasks: &Tasks<Piece<'t, P>>,
) -> Result<()> {
    let job = rounds.meter.job;
    loop {
        let Piece { mut part, start, bounds, lopsided } = piece;
        let len = part.len();
        piece = match start {
            Start::Group(next) if len > small::MOST => match rounds.fill(part.items, next)? {
                Some(keys) => Piece::new(part, Start::Keyed(keys)),
                None => {
                    for start in (1..len).step_by(CHUNK) {
                        part.leave(start - 1..len.min(start + CHUNK), next.depth.min(rounds.text.len()));
                        job.tick(0)?;
                    }
                    return job.tick(len);
                }
            },
            Start::Keyed(keys) if len > small::MOST => {
                let (low, high) = match bounds {
                    Some(bounds) => bounds,
                    None => cut::bounds(job.nested(), part.items)?,
                };
                if low == high {
                    Piece::new(part, Start::Group(keys.next(rounds.text, low, len)))
                } else {
                    // A cut leaves at most 7/8 of the items on each side, or else the next one halves the
                    // range of keys.
                    let pivot = if lopsided {
                        low.midpoint(high)
                    } else {
                        cut::sample_median(part.items).min(high - 1)
                    };
                    let cut = cut::alone(rounds.cpu, job, part.items, pivot, scratch.spare(BATCH)?)?;
                    let lcp = rounds.lcp(keys, cut.below, cut.above);
                    let [smaller, larger] = Piece { part, ..piece }.sides((low, high), cut, lcp);
                    tasks.push(larger)?;
                    smaller
                }
            }
            _ => {
                small::finish(rounds, scratch, &mut part, start)?;
                return job.tick(len);
            }
        };
    }
}
