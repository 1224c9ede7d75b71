//! Hands the pieces of an array of positions to the threads, and cuts those in place that are too large for scratch.
//!
//! Invariant: the pieces are in their true order, and each holds a permutation of its positions at all times. So a
//! piece can be put off when the budget is spent, and started again with the index. A cut takes one byte a suffix. It
//! at least halves the range of keys, so a round takes a suffix through at most 64 cuts, and usually one.

use std::sync::Mutex;

use super::Item;
use super::carried::Carrier;
use super::chosen::TILE;
use super::compare::{Attempt, Comparer, Halt, Order, pivot_lce};
use super::limits::{LEAST_TASK_SHARE, Limits};
use super::piece::{Piece, total};
use super::round::{Round, Step};
use super::small::{First, Scratch, VECTOR};
use super::splitters::{SAMPLES_PER_BUCKET, Splitters};
use crate::base::{Job, Tasks, Uint, lock, memory};
use crate::error::Result;
use crate::simd::{Kernels, dispatch, enter};

/// The most buckets of one cut, whose numbers then fit a byte.
const MOST_BUCKETS: usize = 256;

/// Sorts `pieces`, and returns those that have to wait for the index. A suffix is one unit of progress.
pub(super) fn sort<'o, W: Uint>(
    job: Job,
    limits: &Limits,
    order: &Order,
    mut pieces: Vec<Piece<'o, W>>,
) -> Result<Vec<Piece<'o, W>>> {
    let total = total(&pieces);
    // The largest pieces are taken first, so that no thread is left with one at the end, and a spent budget shows
    // early.
    pieces.sort_unstable_by_key(|piece| {
        (piece.suffixes.len().max(limits.small), std::cmp::Reverse(*piece.keys.start()))
    });
    let waiting = Mutex::new(Vec::new());
    job.for_tasks(total.div_ceil(limits.small), pieces, |scratch: &mut Scratch, mut piece, tasks| {
        scratch.prepare(limits.small.min(total))?;
        let outcome = match order.is_spent() {
            true => Err(Halt::Spent),
            false => dispatch!(job.isa, cpu => {
                let comparer = Comparer::new(cpu, job, order);
                Worker { comparer, scratch, small: limits.small }.take(&mut piece, tasks)
            }),
        };
        match outcome {
            Ok(()) => Ok(()),
            Err(Halt::Failed(error)) => Err(error),
            Err(Halt::Spent) => memory::push(&mut lock(&waiting), piece),
        }
    })?;
    Ok(std::mem::take(&mut lock(&waiting)))
}

/// Writes the LCP values at the boundaries between pieces. The first one is that with the suffix `before`.
pub(super) fn finish_lcps<W: Uint>(
    job: Job,
    order: &Order,
    before: Option<usize>,
    suffixes: &[W],
    lcps: &mut [W],
) -> Result<()> {
    lcps.iter_mut().take(1).for_each(|first| *first = W::MAX);
    job.uncounted().for_chunks(lcps, |start, chunk| {
        dispatch!(job.isa, cpu => {
            let mut comparer = Comparer::new(cpu, job, order);
            for (start, part) in (start..).step_by(64).zip(chunk.chunks_mut(64)) {
                // Boundaries are rare, and this test becomes vector code.
                if !part.iter().fold(false, |any, &lcp| any | (lcp == W::MAX)) {
                    continue;
                }
                for (rank, lcp) in (start..).zip(part).filter(|(_, lcp)| **lcp == W::MAX) {
                    *lcp = W::new(match rank.checked_sub(1).map(|rank| suffixes[rank].get()).or(before) {
                        Some(other) => comparer.lcp(other, suffixes[rank].get())?,
                        None => 0,
                    });
                }
            }
            Ok(())
        })
    })
}

struct Worker<'w, K> {
    comparer: Comparer<'w, K>,
    scratch: &'w mut Scratch,
    /// The most suffixes of a piece that is sorted in scratch.
    small: usize,
}

impl<K: Kernels> Worker<'_, K> {
    /// Sorts a piece, or cuts it and leaves its larger parts to `tasks`. If it halts, `piece` is what remains to do.
    #[inline(always)]
    fn take<'o, W: Uint>(&mut self, piece: &mut Piece<'o, W>, tasks: &Tasks<Piece<'o, W>>) -> Attempt<()> {
        if piece.suffixes.len() <= self.small {
            return self.sort_small(piece);
        }
        let len = piece.suffixes.len();
        piece.carrier = None;
        self.narrow(piece, len);
        if let Round::Undecided = piece.step.round {
            piece.step.round = self.decide(piece.suffixes, piece.step.depth)?;
        }
        let (splitters, sizes) = self.cut(piece)?;
        for (bucket, &size) in sizes.iter().enumerate().filter(|(_, size)| **size > 0) {
            let keys = splitters.keys(bucket);
            if size >= self.small / LEAST_TASK_SHARE {
                let mut part = piece.split_off(size, keys);
                self.narrow(&mut part, len);
                tasks.push(part)?;
            } else {
                // The part stays in the piece until it is sorted.
                let mut rest =
                    Piece { suffixes: piece.suffixes, lcps: piece.lcps, keys: piece.keys.clone(), ..*piece };
                let mut part = rest.split_off(size, keys.clone());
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
        if low == high && piece.suffixes.len() > 1 {
            piece.step = self.comparer.next(piece.step, low, piece.suffixes.len(), group_len);
            piece.keys = 0..=u64::MAX;
        } else if let Round::Pivot(pivot) = piece.step.round {
            let shared = self.comparer.order.text.cut(pivot, pivot_lce(low).min(pivot_lce(high)));
            piece.step.depth = piece.step.depth.max(shared);
        }
    }

    #[inline(always)]
    fn load<W: Uint>(&mut self, suffixes: impl Iterator<Item = W>) {
        self.scratch
            .items
            .iter_mut()
            .zip(suffixes)
            .for_each(|(item, position)| item.value = position.get() as u64);
    }

    #[inline(always)]
    fn sort_small<W: Uint>(&mut self, piece: &mut Piece<W>) -> Attempt<()> {
        let len = piece.suffixes.len();
        let first = match piece.carrier {
            Some(carrier) => First::Keyed(self.load_carried(piece, carrier)?),
            None => {
                self.load(piece.suffixes.iter().copied());
                First::Unkeyed(piece.step)
            }
        };
        self.sort_loaded(len, first, !piece.lcps.is_empty())?;
        for (suffix, item) in piece.suffixes.iter_mut().zip(&self.scratch.items) {
            *suffix = W::new(item.value as usize);
        }
        piece.lcps.iter_mut().zip(&self.scratch.lcps).skip(1).for_each(|(slot, &lcp)| *slot = W::new(lcp));
        self.comparer.order.reward(len);
        Ok(self.comparer.meter.job.tick(len)?)
    }

    /// Loads a piece with the keys that it carries, and returns their step.
    #[inline(always)]
    fn load_carried<W: Uint>(&mut self, piece: &Piece<W>, carrier: Carrier) -> Attempt<Step> {
        let step = Step { round: Round::Prefix(carrier.coding), depth: 0 };
        // Those whose keys did not travel go to the front.
        let items = &mut self.scratch.items[..piece.suffixes.len()];
        let mut missing = 0;
        for (at, (position, &word)) in piece.suffixes.iter().zip(&*piece.lcps).enumerate() {
            items[at] = Item { key: carrier.unpack(word, *piece.keys.start()), value: position.get() as u64 };
            if word == W::MAX {
                items.swap(missing, at);
                missing += 1;
            }
        }
        self.fill_loaded(missing, step).map(|()| step)
    }

    /// One copy of the sorter serves both widths of words.
    fn sort_loaded(&mut self, len: usize, first: First, with_lcps: bool) -> Attempt<()> {
        enter!(self.comparer.cpu => {
            self.scratch.sort(&mut self.comparer, len, first, with_lcps)?;
            self.comparer.pay()
        })
    }

    /// Gives the first `len` items their keys.
    fn fill_loaded(&mut self, len: usize, step: Step) -> Attempt<()> {
        enter!(self.comparer.cpu => {
            let Scratch { items, anchors, .. } = self.scratch;
            let has_anchors = self.comparer.tau > 0 && matches!(step.round, Round::Pivot(_) | Round::Ranks(_));
            if has_anchors {
                self.comparer.find_anchors(step.depth, &items[..len], anchors);
            }
            self.comparer.fill(step, &mut items[..len], has_anchors.then_some(anchors), VECTOR)
        })
    }

    /// The round for a large group.
    #[inline(always)]
    fn decide<W: Uint>(&mut self, suffixes: &[W], depth: usize) -> Attempt<Round> {
        let mut whole = None;
        for part in suffixes.chunks(TILE.min(self.small)).take_while(|_| self.comparer.tau > 0) {
            self.scratch
                .items
                .iter_mut()
                .zip(part)
                .for_each(|(item, position)| item.value = position.get() as u64);
            let items = &self.scratch.items[..part.len()];
            let anchors = &mut self.scratch.anchors;
            self.comparer.find_anchors(depth, items, anchors);
            let survey =
                whole.get_or_insert_with(|| self.comparer.start_survey(depth, &items[0], anchors[0]));
            self.comparer.survey(survey, items, anchors);
            self.comparer.meter.job.tick(0)?;
            if survey.alike.is_none() && !survey.by_run {
                break;
            }
        }
        Ok(whole
            .map_or(Round::Pivot(suffixes[suffixes.len() / 2].get()), |survey| self.comparer.decide(&survey)))
    }

    /// Orders a piece by the buckets of its keys, and returns those and their sizes.
    #[inline(always)]
    fn cut<W: Uint>(&mut self, piece: &mut Piece<W>) -> Attempt<(Splitters, [usize; MOST_BUCKETS])> {
        let len = piece.suffixes.len();
        let job = self.comparer.meter.job;
        let buckets = (4 * len / self.small).next_power_of_two().clamp(8, MOST_BUCKETS);
        let mut sample = memory::zeroed::<u64>((SAMPLES_PER_BUCKET * buckets).min(self.small))?;
        let samples = sample.len();
        self.load((0..samples).map(|at| piece.suffixes[(2 * at + 1) * len / (2 * samples)]));
        self.fill_loaded(samples, piece.step)?;
        sample.iter_mut().zip(&self.scratch.items).for_each(|(key, item)| *key = item.key);
        let middle = piece.keys.start().midpoint(*piece.keys.end()) + 1;
        let splitters = Splitters::new(&mut sample, buckets, middle)?;

        let mut tags = memory::large_zeros::<u8>(len)?;
        let mut sizes = [0; MOST_BUCKETS];
        let part_len = TILE.min(self.small);
        let mut numbers = [0; TILE];
        for (part, tags) in piece.suffixes.chunks(part_len).zip(tags.chunks_mut(part_len)) {
            self.load(part.iter().copied());
            self.fill_loaded(part.len(), piece.step)?;
            splitters.classify(&self.scratch.items[..part.len()], &mut numbers);
            for (tag, &bucket) in tags.iter_mut().zip(&numbers) {
                *tag = bucket as u8;
                sizes[usize::from(*tag)] += 1;
            }
        }
        distribute(job, piece.suffixes, &mut tags, &sizes)?;
        Ok((splitters, sizes))
    }
}

/// Swaps the suffixes into the order of their tags, of which there are `sizes`.
///
/// Each swap puts one suffix in its bucket. A pass goes on to the next slot and does not follow the suffix that it
/// got in return, so that the swaps do not wait for each other.
fn distribute<W: Uint>(
    job: Job,
    suffixes: &mut [W],
    tags: &mut [u8],
    sizes: &[usize; MOST_BUCKETS],
) -> Result<()> {
    let mut next = [0; MOST_BUCKETS];
    let mut ends = [0; MOST_BUCKETS];
    let mut total = 0;
    for (bucket, size) in sizes.iter().enumerate() {
        next[bucket] = total;
        total += size;
        ends[bucket] = total;
    }
    while next != ends {
        for bucket in 0..MOST_BUCKETS {
            for at in next[bucket]..ends[bucket] {
                job.poll(at)?;
                let place = &mut next[usize::from(tags[at])];
                suffixes.swap(at, *place);
                tags.swap(at, *place);
                *place += 1;
            }
        }
    }
    Ok(())
}
