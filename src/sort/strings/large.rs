//! Cuts large groups into pieces by their keys, in place, and hands the pieces to the threads.

use super::round::{Keys, Next, Rounds};
use super::small::{self, Scratch, Start};
use super::{Item, Part, Policy};
use crate::base::{CHUNK, Job, Tasks, Word, memory};
use crate::error::Result;
use crate::simd::{Kernels, dispatch};
use crate::text::Symbols;

/// The items that a cut takes at a time.
const BLOCK: usize = 512;

/// The least and the greatest key of a piece.
type Bounds = (u64, u64);

struct Piece<'t, P> {
    part: Part<'t, P>,
    start: Start,
    bounds: Option<Bounds>,
    /// Whether the last cut was lopsided.
    lopsided: bool,
}

impl<'t, P> Piece<'t, P> {
    fn new(part: Part<'t, P>, start: Start) -> Self {
        Self { part, start, bounds: None, lopsided: false }
    }
}

/// Sorts a table that has its first keys.
pub(super) fn sort<P: Word>(
    job: Job,
    text: Symbols,
    all: Part<P>,
    keys: Keys,
    policy: &impl Policy<P>,
) -> Result<()> {
    let (len, mut pieces) = (all.len(), Vec::new());
    memory::push(&mut pieces, Piece::new(all, Start::Keyed(keys)))?;
    run(job, text, len, pieces, policy)
}

/// Sorts the tied groups of a table.
pub(super) fn resume<P: Word>(job: Job, text: Symbols, all: Part<P>, policy: &impl Policy<P>) -> Result<()> {
    let (len, mut rest, mut pieces) = (all.len(), all, Vec::new());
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
    run(job, text, len, pieces, policy)
}

/// [`Part::reopen`] for the first group, which may be too long to pass without a look at the job.
fn reopen<P: Word>(job: Job, part: &mut Part<P>) -> Result<usize> {
    let mut end = 1;
    while part.tied.get_mut(end).is_some_and(std::mem::take) {
        job.poll(end)?;
        end += 1;
    }
    Ok(end)
}

fn run<P: Word>(
    job: Job,
    text: Symbols,
    len: usize,
    pieces: Vec<Piece<P>>,
    policy: &impl Policy<P>,
) -> Result<()> {
    job.for_tasks(len.div_ceil(small::MOST), pieces, |scratch, piece, tasks| {
        dispatch!(job.isa, k => finish(&mut Rounds::new(k, job, text, policy), scratch, piece, tasks))
    })
}

/// Works on a piece until it is small, leaving the larger side of each cut to `tasks`.
#[inline(always)]
fn finish<'t, P: Word>(
    rounds: &mut Rounds<impl Kernels, impl Policy<P>>,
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
                    rounds.policy.finished(len);
                    return job.tick(len);
                }
            },
            Start::Keyed(keys) if len > small::MOST => {
                let (low, high) = match bounds {
                    Some(bounds) => bounds,
                    None => find_bounds(job, part.items)?,
                };
                if low == high {
                    Piece::new(part, Start::Group(keys.next(rounds.text, low, len)))
                } else {
                    // Halving the range after a lopsided cut bounds the number of cuts by the key's bits.
                    let pivot =
                        if lopsided { low.midpoint(high) } else { sample_median(part.items).min(high - 1) };
                    let (at, (below, above)) = cut(rounds.k, job, part.items, pivot, scratch.spare(BLOCK)?)?;
                    part.lcps[at] = rounds.lcp(keys, below, above);
                    let lopsided = !lopsided && at.min(len - at) < len / 8;
                    let (left, right) = part.split_at(at);
                    let left = Piece { part: left, start, bounds: Some((low, below)), lopsided };
                    let right = Piece { part: right, start, bounds: Some((above, high)), lopsided };
                    let (smaller, larger) = if 2 * at < len { (left, right) } else { (right, left) };
                    tasks.push(larger)?;
                    smaller
                }
            }
            _ => {
                small::finish(rounds, scratch, part, start)?;
                rounds.policy.finished(len);
                return job.tick(len);
            }
        };
    }
}

/// Widens `bounds` by the keys of `items`, each less `offset`.
#[inline(always)]
fn widen<P>(bounds: Bounds, items: &[Item<P>], offset: u64) -> Bounds {
    items
        .iter()
        .map(|item| item.key.wrapping_sub(offset))
        .fold(bounds, |(low, high), key| (low.min(key), high.max(key)))
}

#[inline(always)]
fn find_bounds<P>(job: Job, items: &[Item<P>]) -> Result<Bounds> {
    let mut bounds = (u64::MAX, 0);
    for chunk in items.chunks(CHUNK) {
        bounds = widen(bounds, chunk, 0);
        job.tick(0)?;
    }
    Ok(bounds)
}

fn sample_median<P>(items: &[Item<P>]) -> u64 {
    let mut sample: [u64; 63] = std::array::from_fn(|at| items[(at + 1) * (items.len() / 64)].key);
    *sample.select_nth_unstable(31).1
}

/// Moves the items with keys up to `pivot` to the front, a block at a time. Returns their number, their
/// greatest key, and the least key of the others.
#[inline(always)]
fn cut<P: Word>(
    k: impl Kernels,
    job: Job,
    items: &mut [Item<P>],
    pivot: u64,
    spare: &mut [Item<P>],
) -> Result<(usize, Bounds)> {
    // Less `pivot + 1`, the keys above the pivot are the small values and the others the large ones.
    let (mut front, mut rotated) = (0, (u64::MAX, 0));
    for start in (0..items.len()).step_by(BLOCK) {
        job.poll(start + BLOCK - 1)?;
        let (done, rest) = items.split_at_mut(start);
        let len = rest.len().min(BLOCK);
        rotated = widen(rotated, &rest[..len], pivot + 1);
        let low = k.partition(&mut rest[..len], pivot, spare);
        let swapped = low.min(start - front);
        done[front..][..swapped].swap_with_slice(&mut rest[low - swapped..low]);
        front += low;
    }
    Ok((front, (rotated.1.wrapping_add(pivot + 1), rotated.0.wrapping_add(pivot + 1))))
}
