//! Distributes a piece that is too large for scratch into the buckets of its keys, in place.
//!
//! Each entry gets a *tag* of one byte, the number of its bucket. Working out the tags reads the text and takes most of
//! the time, so the job's threads share it.

use std::sync::Mutex;

use bytemuck::Zeroable;

use super::allowance::{Attempt, Halt};
use super::compare::{Comparer, Guide, Item, Order};
use super::piece::Piece;
use super::splitters::{Splitters, TILE};
use super::step::Step;
use crate::base::{Job, Uint, lock, memory};
use crate::error::Result;
use crate::simd::dispatch;

/// The most buckets, whose numbers then fit a tag.
pub(super) const MOST_BUCKETS: usize = 256;

/// The entries that a thread tags at a time.
const PART: usize = 4 * TILE;

/// The number of entries in each bucket.
pub(super) type Sizes = [usize; MOST_BUCKETS];

/// Orders the entries of `piece` by their buckets. If it halts, they are as they were.
pub(super) fn distribute<W: Uint, G: Guide>(
    job: Job,
    order: &Order<G>,
    splitters: &Splitters,
    piece: &mut Piece<W>,
) -> Attempt<Sizes> {
    let mut tags = memory::large_zeros::<u8>(piece.entries.len())?;
    let sizes = Mutex::new([0; MOST_BUCKETS]);
    let parts = piece.entries.chunks(PART).zip(tags.chunks_mut(PART));
    job.for_each_with(parts, |notes: &mut Option<G::Notes>, (entries, tags)| {
        let notes = match notes {
            Some(notes) => notes,
            None => notes.insert(order.guide.notes(TILE)?),
        };
        match tag(job, order, notes, splitters, piece.step, entries, tags) {
            Ok(own) => lock(&sizes).iter_mut().zip(own).for_each(|(size, own)| *size += own),
            Err(Halt::Failed(error)) => return Err(error),
            // The allowance stays spent, which shows below.
            Err(Halt::Spent) => {}
        }
        Ok(())
    })?;
    order.require_allowance()?;
    let sizes = *lock(&sizes);
    permute(job, piece.entries, &mut tags, &sizes)?;
    Ok(sizes)
}

fn tag<W: Uint, G: Guide>(
    job: Job,
    order: &Order<G>,
    notes: &mut G::Notes,
    splitters: &Splitters,
    step: Step,
    entries: &[W],
    tags: &mut [u8],
) -> Attempt<Sizes> {
    order.require_allowance()?;
    let mut sizes = [0; MOST_BUCKETS];
    let mut tile = [Item::<G>::zeroed(); TILE];
    let mut buckets = [0; TILE];
    dispatch!(job.isa, cpu => {
        let mut comparer = Comparer::new(cpu, job, order, notes);
        for (entries, tags) in entries.chunks(TILE).zip(tags.chunks_mut(TILE)) {
            let items = &mut tile[..entries.len()];
            items.iter_mut().zip(entries).for_each(|(item, entry)| item.value = order.guide.value(entry.get()));
            comparer.fill_part(step, items)?;
            splitters.classify(cpu, items, |item| item.key, &mut buckets);
            for (tag, &bucket) in tags.iter_mut().zip(&buckets) {
                *tag = bucket as u8;
                sizes[usize::from(*tag)] += 1;
            }
        }
        comparer.pay()
    })?;
    Ok(sizes)
}

/// Swaps the entries into the order of their tags, of which there are `sizes`.
///
/// Each swap puts one entry in its bucket. A pass goes on to the next slot and does not follow the entry that it
/// got in return, so that the swaps do not wait for each other.
fn permute<W: Uint>(job: Job, entries: &mut [W], tags: &mut [u8], sizes: &Sizes) -> Result<()> {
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
                entries.swap(at, *place);
                tags.swap(at, *place);
                *place += 1;
            }
        }
    }
    Ok(())
}
