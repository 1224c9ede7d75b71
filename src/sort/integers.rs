//! Puts a caller's positions in order: a radix sort that can be cancelled, in linear time.

use crate::base::{CHUNK, Job, LargeArray, Tally, Uint};
use crate::error::Result;
use crate::sys::Scatter;

/// How many slots ahead of its next one a digit's output is fetched.
const AHEAD: usize = 16;
/// The most bits that a pass sorts by. Three passes cover 32 bits, and the counts of one fit in the cache.
const DIGIT_BITS: u32 = 11;
const DIGITS: usize = 1 << DIGIT_BITS;

/// Writes the values of `from` to `to`, in the order of their digits and otherwise as they were.
fn by_digit<F: Uint, P: Uint>(
    job: Job,
    from: &[F],
    to: &mut [P],
    digit: impl Fn(usize) -> usize + Sync + Copy,
) -> Result<()> {
    let tally = Tally::count(job, from.len(), job.threads, DIGITS, |share, counts| {
        let counts = &mut counts[..DIGITS];
        from[share].chunks(CHUNK).try_for_each(|chunk| {
            chunk.iter().for_each(|value| counts[digit(value.get()) % DIGITS] += 1);
            job.tick(0)
        })
    })?;
    let to = Scatter::new(to);
    tally.scatter(job, 0..DIGITS, |share, slots| {
        let slots = &mut slots[..DIGITS];
        from[share].chunks(CHUNK).try_for_each(|chunk| {
            // Local copies stay in registers, where captures would be read again after each write.
            let (to, digit) = (to, digit);
            for &value in chunk {
                let next = &mut slots[digit(value.get()) % DIGITS];
                let slot = std::mem::replace(next, *next + 1);
                to.set(slot, P::new(value.get()));
                to.prefetch(slot + AHEAD);
            }
            job.tick(0)
        })
    })
}

/// The distinct values of `values`, which are below `bound`, in ascending order.
pub(crate) fn sorted_distinct<W: Uint, P: Uint>(
    job: Job,
    values: &[W],
    bound: usize,
) -> Result<LargeArray<P>> {
    let mut from = job.resident_zeros::<P>(values.len())?;
    let mut to = job.resident_zeros(values.len())?;
    let bits = usize::BITS - bound.leading_zeros();
    let digit_bits = bits.div_ceil(bits.div_ceil(DIGIT_BITS).max(1)).max(1);
    let mask = (1 << digit_bits) - 1;
    by_digit(job, values, &mut from, move |value| value & mask)?;
    for shift in (digit_bits..bits).step_by(digit_bits as usize) {
        by_digit(job, &from, &mut to, move |value| value >> shift & mask)?;
        std::mem::swap(&mut from, &mut to);
    }
    let is_new = |at: usize| at == 0 || from[at] != from[at - 1];
    let before = job.running_counts(from.len(), |range| {
        let pairs = from[range.start.saturating_sub(1)..range.end].windows(2);
        usize::from(range.start == 0) + pairs.filter(|pair| pair[0] != pair[1]).count()
    })?;
    let count = before[before.len() - 1];
    if count == from.len() {
        return Ok(from);
    }
    let out = Scatter::new(&mut to);
    job.for_each_with(from.chunks(CHUNK).enumerate(), |(), (index, chunk)| {
        let new = chunk.iter().zip(index * CHUNK..).filter(|&(_, at)| is_new(at));
        new.zip(before[index]..).for_each(|((&value, _), slot)| out.set(slot, value));
        Ok(())
    })?;
    to.truncate(count);
    Ok(to)
}
