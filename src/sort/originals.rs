//! Names the blocks of a text that repeats itself: sorts the originals, and then puts each copy beside its own.
//!
//! An original and its copies are a *class*. They are known to agree only as far as their copied stretches reach. Where
//! the sorter told an original from its neighbours by later symbols, all suffixes that agree that far are tied again,
//! and sorted once more with the copies. That sort has the same bound on its time as the first.

use std::hint::select_unpredictable;

use super::blocks::{Blocks, Table};
use super::copies::Copies;
use crate::base::{CHUNK, Job, LargeArray, Uint, memory};
use crate::error::Result;
use crate::simd::prefetch;
use crate::text::Symbols;

/// How many positions ahead their slot in the table is fetched.
const AHEAD: usize = 16;

/// The classes, numbered in the order of their originals.
struct Classes<P> {
    /// For each position, its class.
    of: LargeArray<P>,
    sizes: LargeArray<P>,
}

/// The originals in order. A block's number is its class.
struct Originals<P> {
    table: Table<P>,
    /// For each rank, how far its class is known to agree.
    known: LargeArray<P>,
}

/// Does the work of [`Table::sort`].
pub(super) fn sort<P: Uint>(job: Job, text: Symbols, positions: &[P], copies: Copies<P>) -> Result<Table<P>> {
    let (classes, mut originals) = sort_originals(job.uncounted(), text, positions, copies)?;
    tie_unknown(job, &mut originals)?;
    let mut table = add_copies(job, classes, originals)?;
    table.resume(job, text, Blocks::between(positions))?;
    Ok(table)
}

fn sort_originals<P: Uint>(
    job: Job,
    text: Symbols,
    positions: &[P],
    Copies { back: mut of, originals: count }: Copies<P>,
) -> Result<(Classes<P>, Originals<P>)> {
    let mut starts = memory::with_capacity(count)?;
    let mut ends = memory::with_capacity(count)?;
    let mut sizes = job.tabulate(count, |_| P::new(1))?;
    let mut known = job.tabulate(count, |_| P::MAX)?;
    // The index at which the current stretch of copies ends.
    let mut end = 0;
    for (at, &position) in positions.iter().enumerate() {
        job.poll(at)?;
        let back = of[at];
        if back.get() == 0 {
            of[at] = P::new(starts.len());
            starts.push(position);
            ends.extend(positions.get(at + 1));
            continue;
        }
        if at >= end {
            end = at + of[at..].iter().take(CHUNK).take_while(|&&other| other == back).count();
        }
        of[at] = of[at - back.get()];
        let class = of[at].get();
        sizes[class] = P::new(sizes[class].get() + 1);
        known[class] = known[class].min(P::new(positions[end].get() - position.get()));
    }
    let table = Table::sort(job, text, Blocks { starts: &starts, ends: &ends })?;
    let known = job.tabulate(count, |rank| known[table.order[rank].get()])?;
    Ok((Classes { of, sizes }, Originals { table, known }))
}

/// Ties each original to all that agree with it as far as its class is known to. Such ranges are nested or apart, so
/// afterwards all of a group are known as far as its depth.
fn tie_unknown<P: Uint>(job: Job, originals: &mut Originals<P>) -> Result<()> {
    let Originals { table: Table { lcps, tied, .. }, known } = originals;
    let forward = (1..lcps.len()).map(|rank| (rank - 1, rank));
    let mut spread = |(from, to): (usize, usize)| {
        let boundary = from.max(to);
        tied[boundary] |= u8::from(lcps[boundary] >= known[from]);
        let shared = known[from].min(lcps[boundary]);
        known[to] = known[to].min(select_unpredictable(tied[boundary] == 1, shared, P::MAX));
        job.poll(boundary)
    };
    forward.clone().try_for_each(&mut spread)?;
    forward.rev().try_for_each(|(before, rank)| spread((rank, before)))
}

/// The table of all positions, in which each class takes the place of its original.
fn add_copies<P: Uint>(job: Job, classes: Classes<P>, originals: Originals<P>) -> Result<Table<P>> {
    let len = classes.of.len();
    let Originals { table: originals, known } = originals;
    let mut lcps = memory::large_zeros::<P>(len)?;
    let mut tied = job.tabulate(len, |_| 1)?;
    // The size of a class gives way to its next free slot.
    let mut free = classes.sizes;
    let mut start = 0;
    for (rank, class) in originals.order.iter().enumerate() {
        let end = start + std::mem::replace(&mut free[class.get()], P::new(start)).get();
        for (at, lcp) in (start..).zip(&mut lcps[start..end]) {
            job.poll(at)?;
            *lcp = known[rank];
        }
        (lcps[start], tied[start]) = (lcps[start].min(originals.lcps[rank]), originals.tied[rank]);
        start = end;
    }
    drop((originals, known));
    let mut order = job.resident_zeros::<P>(len)?;
    for (at, class) in classes.of.iter().enumerate() {
        job.poll(at)?;
        prefetch(&order, free[classes.of[(at + AHEAD).min(len - 1)].get()].get());
        let slot = &mut free[class.get()];
        order[slot.get()] = P::new(at);
        *slot = P::new(slot.get() + 1);
    }
    Ok(Table { order, lcps, tied })
}
