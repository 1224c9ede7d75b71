//! Puts a caller's positions in order: a radix sort that can be cancelled, in linear time.

use crate::base::{CHUNK, Job, Word, memory};
use crate::error::Result;

const DIGIT_BITS: u32 = 11;

/// The distinct values of `values`, which are below `bound`, in ascending order.
pub(crate) fn sorted_distinct<P: Word>(job: Job, values: &[usize], bound: usize) -> Result<Vec<P>> {
    let mut from = job.tabulate(values.len(), |at| P::new(values[at]))?;
    let mut to = memory::zeroed(values.len())?;
    let bits = usize::BITS - bound.leading_zeros();
    let digit_bits = bits.div_ceil(bits.div_ceil(DIGIT_BITS).max(1)).max(1);
    for shift in (0..bits).step_by(digit_bits as usize) {
        let digit = |value: P| (value.get() >> shift & ((1 << digit_bits) - 1)) % (1 << DIGIT_BITS);
        let mut slots = [0; 1 << DIGIT_BITS];
        for chunk in from.chunks(CHUNK) {
            chunk.iter().for_each(|&value| slots[digit(value)] += 1);
            job.tick(0)?;
        }
        slots.iter_mut().fold(0, |before, slot| before + std::mem::replace(slot, before));
        for chunk in from.chunks(CHUNK) {
            for &value in chunk {
                let slot = &mut slots[digit(value)];
                to[*slot] = value;
                *slot += 1;
            }
            job.tick(0)?;
        }
        std::mem::swap(&mut from, &mut to);
    }
    let mut distinct = from.len().min(1);
    for at in 1..from.len() {
        job.poll(at)?;
        let new = from[at] != from[distinct - 1];
        from[distinct] = from[at];
        distinct += usize::from(new);
    }
    from.truncate(distinct);
    Ok(from)
}
