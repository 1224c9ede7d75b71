//! Induced sorting of an integer string with no memory beside its suffix array and two words for each letter.
//!
//! `induced` names the LMS substrings through the kernel, on all threads, but takes several words for each. Here a first
//! induction sorts them, and their names and the recursion lie in the suffix array. It takes linear time, on one thread.

use super::induced::{Buckets, Level};
use crate::base::{Job, Uint};
use crate::error::Result;
use crate::simd::prefetch;

/// How many ranks ahead a loop fetches.
const AHEAD: usize = 24;

/// Writes the suffix array of `string`, whose letters are below `alphabet`, to `order`. Returns false if `spare` lacks
/// two words for each letter, here or in the recursion.
pub(crate) fn suffix_order<P: Uint>(
    job: Job,
    string: &[P],
    alphabet: usize,
    order: &mut [P],
    spare: &mut [P],
) -> Result<bool> {
    if alphabet == string.len() {
        for (at, letter) in string.iter().enumerate() {
            job.poll(at)?;
            order[letter.get()] = P::new(at);
        }
        return Ok(true);
    }
    if spare.len() < 2 * alphabet {
        return Ok(false);
    }
    let level = Level { job, string, alphabet };
    let count = sort_substrings(&level, order, spare)?;
    let (sorted, rest) = order.split_at_mut(count);
    let names = name_substrings(&level, sorted, rest)?;
    let (gap, reduced) = rest.split_at_mut(rest.len() - count);
    if !suffix_order(job, reduced, names, sorted, if gap.len() > spare.len() { gap } else { spare })? {
        return Ok(false);
    }

    let mut unlisted = count;
    each_lms(&level, |position| {
        unlisted -= 1;
        reduced[unlisted] = P::new(position);
    })?;
    job.fill(sorted, |_, index| reduced[index.get()])?;
    job.fill(rest, |_, _| P::MAX)?;
    let mut buckets = level.buckets(spare)?;
    for rank in (0..count).rev() {
        job.poll(rank)?;
        prefetch(string, order[rank.saturating_sub(AHEAD)].get());
        let position = std::mem::replace(&mut order[rank], P::MAX).get();
        buckets.put_last(string[position], position, order);
    }
    level.induce(&mut buckets, order).map(|()| true)
}

/// Gives `visit` the LMS positions, from the last to the first.
#[inline(always)]
fn each_lms<P: Uint>(level: &Level<P>, mut visit: impl FnMut(usize)) -> Result<()> {
    let mut next_is_s = false;
    for (at, pair) in level.string.windows(2).enumerate().rev() {
        level.job.poll(at)?;
        let is_s = pair[0].get() < pair[1].get() + usize::from(next_is_s);
        if next_is_s && !is_s {
            visit(at + 1);
        }
        next_is_s = is_s;
    }
    Ok(())
}

/// Writes the LMS positions to the start of `order`, sorted by the letters up to the next one, and counts them.
fn sort_substrings<P: Uint>(level: &Level<P>, order: &mut [P], spare: &mut [P]) -> Result<usize> {
    let Level { job, string, .. } = *level;
    job.fill(order, |_, _| P::MAX)?;
    let mut buckets = level.buckets(spare)?;
    each_lms(level, |position| buckets.put_last(string[position], position, order))?;
    level.induce(&mut buckets, order)?;
    // The last scan has left the start of each letter's suffixes of type S.
    let Buckets { free, ends } = buckets;
    let mut count = 0;
    for (letter, (start, end)) in free.iter().zip(&*ends).enumerate() {
        job.poll(letter)?;
        for rank in start.get()..end.get() {
            job.poll(rank)?;
            order.get(rank + AHEAD).inspect(|ahead| prefetch(string, ahead.get().wrapping_sub(1)));
            let position = order[rank];
            order[count] = position;
            count += usize::from(position.get() > 0 && string[position.get() - 1].get() > letter);
        }
    }
    Ok(count)
}

/// Writes the names of the `sorted` substrings to the end of `rest`, in the order of the string, and counts the
/// different ones. LMS positions are two apart or more, so each has the word at half its position meanwhile.
fn name_substrings<P: Uint>(level: &Level<P>, sorted: &[P], rest: &mut [P]) -> Result<usize> {
    let Level { job, string, .. } = *level;
    job.fill(rest, |_, _| P::MAX)?;
    // The last substring runs into the sentinel, and equals no other. It alone gets the length 0.
    let mut next = None;
    each_lms(level, |position| {
        rest[position / 2] = P::new(next.replace(position).map_or(0, |next| next - position + 1));
    })?;
    let mut names = 0;
    let mut before = None;
    for (rank, position) in sorted.iter().map(|position| position.get()).enumerate() {
        job.poll(rank)?;
        if let Some(ahead) = sorted.get(rank + AHEAD) {
            prefetch(string, ahead.get());
            prefetch(rest, ahead.get() / 2);
        }
        let substring = &string[position..][..rest[position / 2].get()];
        names += usize::from(before.replace(substring) != Some(substring));
        rest[position / 2] = P::new(names - 1);
    }
    let mut start = rest.len();
    for at in (0..rest.len()).rev() {
        job.poll(at)?;
        let name = rest[at];
        rest[start - 1] = name;
        start -= usize::from(name != P::MAX);
    }
    Ok(names)
}
