//! Hands the pieces of an array of entries to the threads.
//!
//! Invariant: the pieces are in their true order, and each holds a permutation of its entries at all times. So a piece
//! can be put off when the allowance is spent, and started again with another guide. A piece that is too large for
//! scratch is *distributed* into buckets. That at least halves the range of keys, so a round takes a string through at
//! most 64 distributions, and usually one.

use std::sync::Mutex;

use super::allowance::{Attempt, Halt};
use super::carried::Carrier;
use super::compare::{Comparer, Guide, Order};
use super::distribute::{MOST_BUCKETS, distribute};
use super::piece::{Piece, Start, total};
use super::scratch::{Scratch, TIED};
use super::splitters::{SAMPLES_PER_BUCKET, Splitters, TILE};
use super::step::{Round, Step, pivot_lce};
use crate::base::{CHUNK, Job, Uint, lock, memory};
use crate::error::Result;
use crate::simd::{Kernels, Keyed, dispatch, enter};
use crate::text::Located;

/// A bucket becomes a task of its own if it fills this share of the scratch. That bounds the tasks.
pub(crate) const LEAST_TASK_SHARE: usize = 16;
/// A distribution aims at buckets that fill this share of the scratch, and makes at least `LEAST_BUCKETS`.
const BUCKETS_PER_SMALL: usize = 4;
const LEAST_BUCKETS: usize = 8;

/// Takes a piece that is yet to be sorted.
type Later<'l, 'o, W> = &'l mut dyn FnMut(Piece<'o, W>) -> Result<()>;

/// What a thread keeps from one piece to the next.
struct Desk<G: Guide> {
    scratch: Scratch<G>,
    notes: G::Notes,
    /// The comparer's running mean.
    passed: usize,
}

impl<G: Guide> Desk<G> {
    /// For pieces of up to `most` entries in scratch.
    fn new(order: &Order<G>, most: usize) -> Result<Self> {
        Ok(Self { scratch: Scratch::new(most)?, notes: order.guide.notes(most)?, passed: 0 })
    }

    /// Does [`Worker::take`] in code for the job's instruction set.
    fn take<'o, W: Uint>(
        &mut self,
        job: Job,
        order: &Order<G>,
        piece: &mut Piece<'o, W>,
        later: Later<'_, 'o, W>,
    ) -> Attempt<()> {
        order.require_allowance()?;
        let Self { scratch, notes, passed } = self;
        dispatch!(job.isa, cpu => {
            let mut worker = Worker { comparer: Comparer::new(cpu, job, order, notes), scratch };
            worker.comparer.passed = *passed;
            let outcome = worker.take(piece, later);
            *passed = worker.comparer.passed;
            outcome
        })
    }
}

/// Sorts `pieces`, and returns those that a spent allowance has put off. An entry is one unit of progress.
pub(crate) fn sort<'o, W: Uint, G: Guide>(
    job: Job,
    order: &Order<G>,
    mut pieces: Vec<Piece<'o, W>>,
) -> Result<Vec<Piece<'o, W>>> {
    let total = total(&pieces);
    let most = order.small.min(total);
    let waiting = Mutex::new(Vec::new());
    let work = |job: Job, desk: &mut Option<Desk<G>>, mut piece: Piece<'o, W>, later: Later<'_, 'o, W>| {
        let desk = match desk {
            Some(desk) => desk,
            None => desk.insert(Desk::new(order, most)?),
        };
        match desk.take(job, order, &mut piece, later) {
            Ok(()) => Ok(()),
            Err(Halt::Failed(error)) => Err(error),
            Err(Halt::Spent) => memory::push(&mut lock(&waiting), piece),
        }
    };
    // A piece with more than one thread's share of the entries would keep the others waiting, so all work on it.
    let most_alone = (total / job.threads).max(order.small);
    let mut desk = None;
    let mut at = 0;
    while at < pieces.len() {
        if pieces[at].entries.len() > most_alone {
            let piece = pieces.swap_remove(at);
            work(job, &mut desk, piece, &mut |part| memory::push(&mut pieces, part))?;
        } else {
            at += 1;
        }
    }
    drop(desk);
    // The largest pieces are taken first, so that no thread is left with one at the end, and a spent allowance shows
    // early.
    pieces.sort_unstable_by_key(|piece| {
        (piece.entries.len().max(order.small), std::cmp::Reverse(piece.entries.as_ptr()))
    });
    job.for_tasks(total.div_ceil(order.small), pieces, |desk, piece, tasks| {
        work(job.alone(), desk, piece, &mut |part| tasks.push(part))
    })?;
    Ok(std::mem::take(&mut lock(&waiting)))
}

/// Sorts the groups that `tied` and `lcps` describe as those of a [`Piece`] do, and completes the LCP values. Without
/// those, each group starts at depth 0. There is no allowance.
pub(crate) fn sort_groups<W: Uint, G: Guide>(
    job: Job,
    order: &Order<G>,
    entries: &mut [W],
    lcps: &mut [W],
    tied: &mut [u8],
) -> Result<()> {
    let mut rest = Piece::whole(order.coding, entries, lcps, tied);
    let mut pieces = Vec::new();
    while !rest.entries.is_empty() {
        let ends_group = |&at: &usize| rest.tied.get(at) != Some(&1);
        let piece = match (1..=rest.entries.len().min(order.small)).rfind(ends_group) {
            Some(end) => Piece { start: Start::Groups, ..rest.take_first(end) },
            None => {
                let step =
                    Step { round: Round::Undecided, depth: rest.lcps.get(1).map_or(0, |lcp| lcp.get()) };
                let mut end = 1;
                while let Some(flag @ 1) = rest.tied.get_mut(end) {
                    *flag = 0;
                    job.poll(end)?;
                    end += 1;
                }
                Piece { step, ..rest.take_first(end) }
            }
        };
        memory::push(&mut pieces, piece)?;
        job.tick(0)?;
    }
    sort(job, order, pieces)?;
    finish_lcps(job, order, None, entries, lcps)
}

/// Writes the LCP values at the boundaries between pieces. The first one is that with the entry `before`.
pub(crate) fn finish_lcps<W: Uint, G: Guide>(
    job: Job,
    order: &Order<G>,
    before: Option<usize>,
    entries: &[W],
    lcps: &mut [W],
) -> Result<()> {
    lcps.iter_mut().take(1).for_each(|first| *first = W::MAX);
    let position = |entry: usize| order.guide.value(entry).position();
    job.uncounted().for_chunks(lcps, |start, chunk| {
        let mut notes = G::Notes::default();
        dispatch!(job.isa, cpu => {
            let mut comparer = Comparer::new(cpu, job, order, &mut notes);
            for (start, part) in (start..).step_by(64).zip(chunk.chunks_mut(64)) {
                // Boundaries are rare, and this test becomes vector code.
                if !part.iter().fold(false, |any, &lcp| any | (lcp == W::MAX)) {
                    continue;
                }
                for (rank, lcp) in (start..).zip(part).filter(|(_, lcp)| **lcp == W::MAX) {
                    *lcp = W::new(match rank.checked_sub(1).map(|rank| entries[rank].get()).or(before) {
                        Some(other) => G::lcp(&mut comparer, [other, entries[rank].get()].map(position))?,
                        None => 0,
                    });
                }
            }
            Ok(())
        })
    })
}

struct Worker<'w, K, G: Guide> {
    comparer: Comparer<'w, K, G>,
    scratch: &'w mut Scratch<G>,
}

impl<K: Kernels, G: Guide> Worker<'_, K, G> {
    /// Sorts a piece, or distributes it and leaves its larger parts for `later`. If it halts, `piece` is what remains
    /// to do.
    #[inline(always)]
    fn take<'o, W: Uint>(&mut self, piece: &mut Piece<'o, W>, later: Later<'_, 'o, W>) -> Attempt<()> {
        let small = self.comparer.order.small;
        let len = piece.entries.len();
        if len <= small {
            return self.sort_small(piece);
        }
        piece.start = Start::Blank;
        self.narrow(piece, len);
        if let Round::Undecided = piece.step.round {
            piece.step.round = self.decide(piece.entries, piece.step)?;
        }
        if let Round::Tied = piece.step.round {
            return Ok(leave_tied(self.comparer.meter.job, piece)?);
        }
        let splitters = self.splitters(piece)?;
        let sizes = distribute(self.comparer.meter.job, self.comparer.order, &splitters, piece)?;
        for (bucket, &size) in sizes.iter().enumerate().filter(|(_, size)| **size > 0) {
            let keys = splitters.keys(bucket);
            if size >= small / LEAST_TASK_SHARE {
                let mut part = piece.split_off(size, keys);
                self.narrow(&mut part, len);
                later(part)?;
            } else {
                // The part stays in the piece until it is sorted.
                let mut part = piece.reborrow().split_off(size, keys.clone());
                self.narrow(&mut part, len);
                self.sort_small(&mut part)?;
                piece.split_off(size, keys);
            }
        }
        self.comparer.pay()
    }

    /// Makes use of what the range of a piece's keys says. It is a part of a group of `group_len`.
    #[inline(always)]
    fn narrow<W>(&self, piece: &mut Piece<W>, group_len: usize) {
        let (low, high) = (*piece.keys.start(), *piece.keys.end());
        if low == high && piece.entries.len() > 1 {
            piece.step = self.comparer.next(piece.step, low, piece.entries.len(), group_len);
            piece.keys = 0..=u64::MAX;
        } else if let Round::Pivot(pivot, limit) = piece.step.round {
            let shared = self.comparer.order.text.cut(pivot, pivot_lce(low).min(pivot_lce(high)));
            piece.step.depth = piece.step.depth.max(shared.min(limit.depth()));
        }
    }

    #[inline(always)]
    fn load<W: Uint>(&mut self, entries: impl Iterator<Item = W>) {
        let guide = &self.comparer.order.guide;
        self.scratch
            .items
            .iter_mut()
            .zip(entries)
            .for_each(|(item, entry)| item.value = guide.value(entry.get()));
    }

    #[inline(always)]
    fn sort_small<W: Uint>(&mut self, piece: &mut Piece<W>) -> Attempt<()> {
        let order = self.comparer.order;
        let len = piece.entries.len();
        if !piece.tied.is_empty() {
            self.scratch.lcps[..len].fill(0);
        }
        match piece.start {
            Start::Blank => {
                self.load(piece.entries.iter().copied());
                self.scratch.list(0..len, piece.step);
            }
            Start::Carried(carrier) => self.load_carried(piece, carrier)?,
            Start::Groups => self.load_groups(piece),
        }
        self.sort_loaded(len, matches!(piece.start, Start::Carried(_)))?;
        let Scratch { items, lcps, .. } = &*self.scratch;
        piece.entries.iter_mut().zip(items).for_each(|(entry, item)| *entry = W::new(G::entry(item.value)));
        if order.with_lcps {
            piece.lcps.iter_mut().zip(lcps).skip(1).for_each(|(slot, &lcp)| *slot = W::new(lcp & !TIED));
        }
        piece.tied.iter_mut().zip(lcps).for_each(|(flag, &lcp)| *flag = u8::from(lcp & TIED != 0));
        order.allowance.as_ref().inspect(|allowance| allowance.reward(len));
        Ok(self.comparer.meter.job.tick(len)?)
    }

    /// Loads a piece with the keys that it carries, and lists it.
    #[inline(always)]
    fn load_carried<W: Uint>(&mut self, piece: &Piece<W>, carrier: Carrier) -> Attempt<()> {
        let guide = &self.comparer.order.guide;
        let step = Step { round: Round::Prefix(carrier.coding), depth: 0 };
        // Those whose keys did not travel go to the front.
        let items = &mut self.scratch.items[..piece.entries.len()];
        let mut missing = 0;
        for (at, (entry, &word)) in piece.entries.iter().zip(&*piece.lcps).enumerate() {
            items[at] =
                Keyed { key: carrier.unpack(word, *piece.keys.start()), value: guide.value(entry.get()) };
            if word == W::MAX {
                items.swap(missing, at);
                missing += 1;
            }
        }
        self.comparer.fill_part(step, &mut items[..missing])?;
        self.scratch.list(0..piece.entries.len(), step);
        Ok(())
    }

    /// Loads a piece with its LCP values, and lists its tied groups.
    #[inline(always)]
    fn load_groups<W: Uint>(&mut self, piece: &Piece<W>) {
        self.load(piece.entries.iter().copied());
        self.scratch.lcps.iter_mut().zip(&*piece.lcps).for_each(|(slot, lcp)| *slot = lcp.get());
        let mut start = 0;
        for group in piece.tied.chunk_by(|_, &flag| flag == 1) {
            let end = start + group.len();
            let depth = piece.lcps.get(end - 1).map_or(0, |lcp| lcp.get());
            self.scratch.list(start..end, Step { round: Round::Undecided, depth });
            start = end;
        }
    }

    /// One copy of the sorter serves both widths of words.
    fn sort_loaded(&mut self, len: usize, has_keys: bool) -> Attempt<()> {
        enter!(self.comparer.cpu => {
            self.scratch.sort(&mut self.comparer, len, has_keys)?;
            self.comparer.pay()
        })
    }

    /// The round for a large group, whose `step` is undecided.
    #[inline(always)]
    fn decide<W: Uint>(&mut self, entries: &[W], step: Step) -> Attempt<Round> {
        let mut survey = None;
        for part in entries.chunks(TILE.min(self.comparer.order.small)) {
            self.load(part.iter().copied());
            let items = &self.scratch.items[..part.len()];
            G::prepare(&mut self.comparer, step, items, true);
            if !G::survey(&mut self.comparer, &mut survey, step.depth, items) {
                break;
            }
            self.comparer.meter.job.tick(0)?;
        }
        let middle = self.comparer.order.guide.value(entries[entries.len() / 2].get()).position();
        Ok(G::decide(&self.comparer, survey, step.depth, middle))
    }

    /// The buckets for a large piece, from a sample of its keys.
    #[inline(always)]
    fn splitters<W: Uint>(&mut self, piece: &Piece<W>) -> Attempt<Splitters> {
        let len = piece.entries.len();
        let small = self.comparer.order.small;
        let buckets =
            (BUCKETS_PER_SMALL * len / small).next_power_of_two().clamp(LEAST_BUCKETS, MOST_BUCKETS);
        let mut sample = memory::zeroed::<u64>((SAMPLES_PER_BUCKET * buckets).min(small))?;
        let samples = sample.len();
        self.load((0..samples).map(|at| piece.entries[(2 * at + 1) * len / (2 * samples)]));
        self.comparer.fill_part(piece.step, &mut self.scratch.items[..samples])?;
        sample.iter_mut().zip(&self.scratch.items).for_each(|(key, item)| *key = item.key);
        let middle = piece.keys.start().midpoint(*piece.keys.end()) + 1;
        Ok(Splitters::new(&mut sample, buckets, middle)?)
    }
}

/// Marks a large piece as one tied group.
fn leave_tied<W: Uint>(job: Job, piece: &mut Piece<W>) -> Result<()> {
    let len = piece.entries.len();
    piece.tied[0] = 0;
    for start in (1..len).step_by(CHUNK) {
        let range = start..len.min(start + CHUNK);
        piece.tied[range.clone()].fill(1);
        piece.lcps.get_mut(range).unwrap_or_default().fill(W::new(piece.step.depth));
        job.tick(0)?;
    }
    job.tick(len)
}
