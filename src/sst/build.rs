//! Builds a tree: a direct sort under a linear budget (`direct`), and then, for the groups that are still
//! tied, a sort through a partitioning set (`anchored`).

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::anchored::Anchored;
use super::direct::Direct;
use super::{Sst, Tree};
use crate::base::{CHUNK, Job, Options, Stage, Word, memory, with_word};
use crate::error::{Error, Result, ensure};
use crate::partition::Schedule;
use crate::rmq::RangeMin;
use crate::sort::integers::sorted_distinct;
use crate::sort::strings::Table;
use crate::sys::Scatter;
use crate::text::{Symbols, Text};

impl<'a> Sst<'a> {
    /// Builds the tree of the suffixes at `positions`, which are below the length and come in any order.
    /// Repeated ones count once.
    ///
    /// For `b` positions, this takes O(n log_b n) time and O(b) words.
    pub fn build(text: &Text<'a>, positions: &[usize], options: &Options) -> Result<Self> {
        Job::run(options, |job| {
            job.begin(Stage::Sort, positions.len())?;
            let tree =
                with_word!(options.wide(text.len()), P => Tree::<P>::at(job, text.symbols(), positions)?);
            Self::new(text, tree, 0, options).with_directory(job)
        })
    }

    /// Builds the tree of the suffixes at 0, `step`, `2 * step` and so on. Such a tree also finds
    /// [`occurrences`](Self::occurrences) and [`mems`](Self::mems).
    pub fn build_strided(text: &Text<'a>, step: usize, options: &Options) -> Result<Self> {
        ensure(step > 0, Error::Step)?;
        let (symbols, count) = (text.symbols(), text.len().div_ceil(step));
        Job::run(options, |job| {
            job.begin(Stage::Sort, count)?;
            let tree = with_word!(options.wide(text.len()), P => Tree::<P>::build(job, symbols, count, |at| at * step)?);
            Self::new(text, tree, step, options).with_directory(job)
        })
    }
}

/// The `tau` of the set that orders `count` tied suffixes: ordinary text gives about `count / 3` positions.
pub(crate) fn fallback_tau(length: usize, count: usize) -> usize {
    (length.saturating_mul(7) / (count / 3 + 8192)).max(20)
}

impl<P: Word> Tree<'_, P> {
    pub(crate) fn at(job: Job, text: Symbols, positions: &[usize]) -> Result<Self> {
        let ascending = AtomicBool::new(true);
        job.for_each_with(positions.chunks(CHUNK).enumerate(), |(), (index, chunk)| {
            if !(index == 0 || positions[index * CHUNK - 1] < chunk[0]) || !chunk.is_sorted_by(|a, b| a < b) {
                ascending.store(false, Relaxed);
            }
            ensure(
                chunk.iter().fold(true, |inside, &position| inside & (position < text.len())),
                Error::Position,
            )
        })?;
        if ascending.into_inner() {
            return Self::build(job, text, positions.len(), |at| positions[at]);
        }
        let positions = sorted_distinct::<P>(job, positions, text.len())?;
        Self::build(job, text, positions.len(), move |at| positions[at].get())
    }

    fn build(
        job: Job,
        text: Symbols,
        count: usize,
        position: impl Fn(usize) -> usize + Sync,
    ) -> Result<Self> {
        let direct = Direct::new(job, text, count);
        let mut table = Table::<P>::sort(job, text, count, &position, &direct)?;
        if direct.tied() > 0 {
            // Fewer suffixes need fewer anchors. The floor keeps the build within O(n log_b n).
            let schedule = Schedule::new(fallback_tau(text.len(), direct.tied().max(count / 8)))?;
            let anchored = Anchored::build(job, text, schedule, count, position)?;
            job.begin(Stage::Resolve, count)?;
            table.resume(job, text, &anchored)?;
        }
        Self::assemble(job.uncounted(), text, table)
    }

    fn assemble(job: Job, text: Symbols, table: Table<P>) -> Result<Self> {
        let Table { items, mut lcps, .. } = table;
        let (mut suffixes, mut ranks) = (memory::zeroed(items.len())?, job.resident_zeros(items.len())?);
        let by_position = Scatter::new(&mut ranks);
        let chunks = suffixes.chunks_mut(CHUNK).zip(lcps.chunks_mut(CHUNK)).enumerate();
        job.for_each_with(chunks, |(), (chunk, (suffixes, lcps))| {
            let (start, length, by_position) = (chunk * CHUNK, text.len(), by_position);
            let mut before = items[start.saturating_sub(1)].position();
            for ((rank, item), (suffix, lcp)) in
                (start..).zip(&items[start..]).zip(suffixes.iter_mut().zip(lcps))
            {
                (*suffix, *lcp) = (P::new(item.position()), P::new(length - before).min(*lcp));
                before = item.position();
                by_position.set(item.index(), P::new(rank));
            }
            Ok(())
        })?;
        drop(items);
        Ok(Self { suffixes: suffixes.into(), ranks: ranks.into(), lcps: RangeMin::build(job, lcps)? })
    }
}
