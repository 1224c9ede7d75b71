//! Orders the suffixes at a set of positions: by naming the blocks between them, and then sorting the suffixes of
//! the string of names.
//!
//! Invariant: the ranks that are tied have one name, and different names are already in suffix order. The time is
//! linear in the positions.

use std::hint::select_unpredictable;

use crate::base::{CHUNK, Job, LargeArray, Uint, memory};
use crate::error::Result;
use crate::sys::Scatter;

/// Gives the suffix array of a string whose letters are below the last argument. Induced sorting does that, and calls
/// [`break_ties`] for its own recursion, so it is passed in.
type SuffixOrder<P> = fn(Job, &[P], usize) -> Result<LargeArray<P>>;

/// Writes the inverse of the permutation `from` to `to`.
fn invert<P: Uint>(job: Job, from: &mut [P], to: &mut [P]) -> Result<()> {
    let to = Scatter::new(to);
    job.uncounted().for_chunks(from, |start, chunk| {
        chunk.iter().zip(start..).for_each(move |(value, at)| to.set(value.get(), P::new(at)));
        Ok(())
    })
}

/// Puts the tied groups of `order` into suffix order, and writes its inverse to `ranks`.
///
/// A comparison in the string of names ends at the first name that occurs once. So that string needs only
/// the repeated names, and the one after each run of them. On most texts that is a small part.
pub(super) fn break_ties<P: Uint>(
    job: Job,
    tied: &[u8],
    order: &mut [P],
    ranks: &mut [P],
    suffix_order: SuffixOrder<P>,
) -> Result<()> {
    invert(job, order, ranks)?;
    if job.running_counts(tied.len(), |chunk| tied[chunk].contains(&1).into())?.last() == Some(&0) {
        return Ok(());
    }
    // `order` now serves as the name of each rank, or `MAX` where none is needed.
    let job = job.uncounted();
    let names = &mut *order;
    let repeated = |rank: P| (tied[rank.get()] == 1) | (tied.get(rank.get() + 1) == Some(&1));
    let marks = Scatter::new(names);
    let by_position = job.running_counts(ranks.len(), |chunk| {
        let mut count = 0;
        let mut after_repeated = chunk.start > 0 && repeated(ranks[chunk.start - 1]);
        for &rank in &ranks[chunk] {
            let needed = repeated(rank) | std::mem::replace(&mut after_repeated, repeated(rank));
            marks.set(rank.get(), select_unpredictable(needed, P::new(0), P::MAX));
            count += usize::from(needed);
        }
        count
    })?;
    let by_rank =
        job.running_counts(names.len(), |chunk| names[chunk].iter().filter(|&&name| name != P::MAX).count())?;
    let starts_name = |name: &P, &tied: &u8| usize::from((*name != P::MAX) & (tied == 0));
    let letters = job.running_counts(names.len(), |chunk| {
        names[chunk.clone()].iter().zip(&tied[chunk]).map(|(name, tied)| starts_name(name, tied)).sum()
    })?;
    job.for_chunks(names, |start, chunk| {
        let mut letters = letters[start / CHUNK];
        for (name, tied) in chunk.iter_mut().zip(&tied[start..]) {
            letters += starts_name(name, tied);
            *name = P::new(letters.saturating_sub(1)).max(*name);
        }
        Ok(())
    })?;

    // The needed positions give up their ranks, and get new ones in the order of the suffixes.
    let count = by_position[by_position.len() - 1];
    let mut string = memory::large_zeros(count)?;
    let slots = Scatter::new(&mut string);
    job.for_chunks(ranks, |start, chunk| {
        let needed = chunk.iter_mut().filter(|rank| names[rank.get()] != P::MAX);
        for (at, rank) in (by_position[start / CHUNK]..).zip(needed) {
            slots.set(at, names[std::mem::replace(rank, P::MAX).get()]);
        }
        Ok(())
    })?;
    let suffixes = suffix_order(job, &string, letters[letters.len() - 1])?;
    let slots = Scatter::new(&mut string);
    job.for_chunks(names, |start, chunk| {
        let needed = (start..).zip(&*chunk).filter(|&(_, &name)| name != P::MAX);
        for ((rank, _), suffix) in needed.zip(&suffixes[by_rank[start / CHUNK]..]) {
            slots.set(suffix.get(), P::new(rank));
        }
        Ok(())
    })?;
    job.for_chunks(ranks, |start, chunk| {
        let needed = chunk.iter_mut().filter(|rank| **rank == P::MAX);
        needed.zip(&string[by_position[start / CHUNK]..]).for_each(|(rank, &new)| *rank = new);
        Ok(())
    })?;
    invert(job, ranks, order)
}
