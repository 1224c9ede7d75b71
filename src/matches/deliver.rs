//! Turns hits into the matches of one kind, in the order of query positions and then of text positions.
//!
//! Hits wait until no later sample can find a match that starts before them. The longest hits of a query position are
//! super-maximal if they end after all earlier hits. A match that is unique in the text is a super-maximal one with one
//! place. It is unique in the query too unless another such match covers it in the text.

use std::cmp::Reverse;

use super::left::Nearest;
use super::repeats::{Bundle, Longest, Repeats, rank_in_list};
use super::report::{Flow, Report, tell};
use super::sampling::{MOST_SPACING, Mem};
use super::scan::{Hit, Place};
use crate::base::{Job, Uint, memory};
use crate::error::Error;
use crate::sort::cancellable;

/// The matches of one query position are sorted in a list, until that is as large as a bit for each text position.
const TEXT_PER_LISTED: usize = 8 * size_of::<[usize; 2]>();
/// A list can always have this many.
const LEAST_LISTED: usize = 1 << 9;

/// Which matches [`Matcher::find`](crate::Matcher::find) reports. Each kind is a part of the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MatchKind {
    /// Those that extend at neither end: MEMs, as with mummer's `-maxmatch`.
    Maximal,
    /// Those that also lie inside no longer one in the query: SMEMs, with every place of each.
    SuperMaximal,
    /// Those that also occur once in the text, as with `-mumreference`.
    UniqueInText,
    /// Those that also occur once in the query: MUMs, as with `-mum`.
    Unique,
}

pub(super) struct Delivery<'s, P> {
    job: Job<'s>,
    repeats: Repeats<'s, P>,
    kind: MatchKind,
    report: Report<'s>,
    /// How many matches have been listed or reported, by which the job is polled.
    steps: usize,
    /// Hits that start too late to be reported yet.
    waiting: Vec<Hit>,
    /// The greatest end of the hits so far.
    covered: usize,
    /// The matches that are unique in the text, until the query's end shows which are unique in it too.
    candidates: Vec<(usize, Reverse<usize>, usize)>,
}

/// Why the matches of a query position could not be listed.
enum Unlisted {
    TooMany,
    Failed(Error),
}

impl<'s, P: Uint> Delivery<'s, P> {
    pub fn new(job: Job<'s>, repeats: Repeats<'s, P>, kind: MatchKind, report: Report<'s>) -> Self {
        Self { job, repeats, kind, report, steps: 0, waiting: Vec::new(), covered: 0, candidates: Vec::new() }
    }

    /// Takes the sorted `hits` of the next samples. No later hit starts before `settled`.
    pub fn take(&mut self, hits: &mut Vec<Hit>, settled: usize) -> Flow {
        if let Some(last) = self.waiting.last() {
            let overlap = self.waiting.len() + hits.partition_point(|hit| hit < last);
            let waiting = self.waiting.len();
            memory::extend(hits, self.waiting.drain(..))?;
            hits.rotate_right(waiting);
            hits[..overlap].sort_unstable();
        }
        let (ready, late) = hits.split_at(hits.partition_point(|hit| hit.query < settled));
        memory::extend(&mut self.waiting, late.iter().copied())?;
        ready.chunk_by(|a, b| a.query == b.query).try_for_each(|hits| self.position(hits))?;
        hits.clear();
        Ok(())
    }

    /// Reports what had to wait for the end of the query.
    pub fn finish(mut self) -> Flow {
        let mut candidates = std::mem::take(&mut self.candidates);
        // In this order, a match comes after all that cover it in the text.
        cancellable::sort(self.job, &mut candidates)?;
        let mut covered = 0;
        let mut kept = 0;
        for index in 0..candidates.len() {
            let (text, length, query) = candidates[index];
            let has_twin = candidates.get(index + 1).is_some_and(|next| (next.0, next.1) == (text, length));
            if text + length.0 > covered && !has_twin {
                candidates[kept] = (query, length, text);
                kept += 1;
            }
            covered = covered.max(text + length.0);
        }
        let unique = &mut candidates[..kept];
        cancellable::sort(self.job, unique)?;
        unique.iter().try_for_each(|&(query, Reverse(length), text)| self.tell(Mem { text, query, length }))
    }

    #[inline(always)]
    fn tell(&mut self, mem: Mem) -> Flow {
        self.steps += 1;
        self.job.poll(self.steps)?;
        tell(self.report, mem)
    }

    /// Handles all hits of one query position.
    fn position(&mut self, hits: &[Hit]) -> Flow {
        let query = hits[0].query;
        let mut least = self.repeats.sides.sampling.min_length;
        if self.kind != MatchKind::Maximal {
            least = hits.iter().fold(0, |longest, hit| longest.max(hit.length));
            if query + least <= self.covered {
                return Ok(());
            }
            self.covered = query + least;
        }
        let mut wanted = hits.iter().filter(|hit| hit.length >= least);
        if matches!(self.kind, MatchKind::Maximal | MatchKind::SuperMaximal) {
            if wanted.clone().all(|hit| single(hit).is_some()) {
                return wanted.filter_map(single).try_for_each(|mem| self.tell(mem));
            }
            return self.expand(query, wanted, least);
        }
        match (wanted.next().and_then(single), wanted.next()) {
            (Some(mem), None) if self.kind == MatchKind::UniqueInText => self.tell(mem),
            (Some(mem), None) => {
                Ok(memory::push(&mut self.candidates, (mem.text, Reverse(mem.length), query))?)
            }
            _ => Ok(()),
        }
    }

    /// Reports the matches of at least `least` symbols of `hits`, some of which are bundles.
    fn expand<'h>(
        &mut self,
        query: usize,
        hits: impl Iterator<Item = &'h Hit> + Clone,
        least: usize,
    ) -> Flow {
        let mut places = Vec::new();
        let mut bundles = Vec::new();
        for hit in hits.clone() {
            match hit.place {
                Place::One(text) => memory::push(&mut places, (text, hit.length))?,
                Place::Many { left, rank, entry, entry_length } => {
                    let left = usize::from(left);
                    let nearest = Nearest { entry, length: entry_length.into() };
                    let longest = Longest { at: query + left, rank, length: hit.length - left };
                    memory::extend(
                        &mut bundles,
                        self.repeats.bundle(longest, nearest, left, least).into_iter(),
                    )?;
                }
            }
        }
        let singles = places.len();
        let most = LEAST_LISTED.max(self.repeats.sides.text.len() / TEXT_PER_LISTED);
        let mut list = |mem: Mem| {
            if places.len() >= most {
                return Err(Unlisted::TooMany);
            }
            self.job.poll(places.len()).map_err(Unlisted::Failed)?;
            memory::push(&mut places, (mem.text, mem.length)).map_err(Unlisted::Failed)
        };
        match bundles.iter().try_for_each(|bundle| self.repeats.each(bundle, &mut list)) {
            Ok(()) => {
                cancellable::sort(self.job, &mut places)?;
                places.into_iter().try_for_each(|(text, length)| self.tell(Mem { text, query, length }))
            }
            Err(Unlisted::TooMany) => {
                // The list gives way to the bitmap.
                let mut kept = memory::with_capacity(singles)?;
                kept.extend_from_slice(&places[..singles]);
                drop(places);
                self.expand_in_bitmap(query, &kept, &bundles)
            }
            Err(Unlisted::Failed(error)) => Err(error.into()),
        }
    }

    /// Marks where the matches start in the text, and works out each one's length again as it is reported.
    fn expand_in_bitmap(&mut self, query: usize, singles: &[(usize, usize)], bundles: &[Bundle]) -> Flow {
        let Repeats { sides, tree, .. } = self.repeats;
        let step = sides.sampling.step;
        let mut marks = memory::zeroed::<u64>(sides.text.len() / 64 + 1)?;
        let mut mark = |text: usize| marks[text / 64] |= 1 << (text % 64);
        singles.iter().for_each(|&(text, _)| mark(text));
        // A match's first pair holds a multiple of the step, so its start modulo the step tells its bundle.
        let mut by_remainder = [None; MOST_SPACING];
        for bundle in bundles {
            by_remainder[(step - bundle.ring.length % step) % step] = Some(bundle);
            self.repeats.each(bundle, |mem| {
                mark(mem.text);
                self.steps += 1;
                self.job.poll(self.steps)
            })?;
        }
        let mut singles = singles.iter().peekable();
        for (word, mut bits) in marks.into_iter().enumerate() {
            while bits != 0 {
                let text = 64 * word + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                let single = singles.next_if(|single| single.0 == text).map(|&(_, length)| Mem {
                    text,
                    query,
                    length,
                });
                let bundled = || {
                    let Bundle { longest, ring, .. } = by_remainder[text % step]?;
                    let position = text + ring.length;
                    sides.mem(
                        position,
                        longest.at,
                        ring.length,
                        longest.length_of(tree, rank_in_list(tree, position)),
                    )
                };
                single.or_else(bundled).map_or(Ok(()), |mem| self.tell(mem))?;
            }
        }
        Ok(())
    }
}

fn single(hit: &Hit) -> Option<Mem> {
    match hit.place {
        Place::One(text) => Some(Mem { text, query: hit.query, length: hit.length }),
        Place::Many { .. } => None,
    }
}
