//! Finds blocks that are copies of earlier ones, so that the string sorter need not.
//!
//! The sorter would compare copies at random places, in cache misses. Here the gaps alone suggest an earlier block,
//! and the two are compared in the order of the text. A wrong or missed suggestion costs only time, and each block is
//! compared once at most.

use std::hint::select_unpredictable;

use crate::base::{Job, LargeArray, Meter, Uint, memory};
use crate::error::Result;
use crate::simd::{Kernels, dispatch};
use crate::text::Symbols;

/// Three gaps in a row suggest a copy. These odd numbers hash them.
const FACTORS: [u64; 3] = [0x9E37_79B9_7F4A_7C15, 0xBF58_476D_1CE4_E5B9, 0x94D0_49BB_1331_11EB];
/// One block in this many enters the table of gaps, which keeps it in the cache.
const ENTER_EVERY: usize = 8;
/// Blocks of fewer words on average are as cheap to sort, and their gaps tell too little.
const LEAST_WORDS: usize = 8;

pub(crate) struct Copies<P> {
    /// For each position, how many positions back a block has the same gap and the same text. It is 0 for the
    /// *originals*, of which the last position is one.
    pub back: LargeArray<P>,
    pub originals: usize,
}

impl<P: Uint> Copies<P> {
    /// Returns nothing unless a third of the blocks are copies. Fewer do not pay, and the limit bounds the memory.
    pub fn find(job: Job, text: Symbols, positions: &[P]) -> Result<Option<Self>> {
        let job = job.uncounted();
        let len = positions.len();
        if len == 0 || text.len() / len < LEAST_WORDS * text.per_word() {
            return Ok(None);
        }
        let if_enough = |back: LargeArray<P>| {
            let counts =
                job.running_counts(len, |chunk| back[chunk].iter().filter(|back| back.get() == 0).count())?;
            let originals = counts[counts.len() - 1];
            Ok((originals <= len / 3 * 2).then_some(Self { back, originals }))
        };
        let Some(Self { mut back, .. }) = if_enough(suggest(job, positions)?)? else { return Ok(None) };
        job.for_chunks(
            &mut back,
            |start, chunk| dispatch!(job.isa, cpu => confirm(cpu, job, text, positions, start, chunk)),
        )?;
        if_enough(back)
    }
}

/// For each block, how far back one has the same gap, or 0. A copy goes on while the gaps agree. Otherwise a table of
/// hashed gaps may start one, which then also takes in the blocks that the table missed.
fn suggest<P: Uint>(job: Job, positions: &[P]) -> Result<LargeArray<P>> {
    let gap = |at: usize| positions[at + 1].get() - positions[at].get();
    let mut out = memory::large_zeros::<P>(positions.len())?;
    let mut back = 0;
    let slots = positions.len() / ENTER_EVERY + 1;
    let mut seen = job.resident_zeros::<[P; 2]>(slots)?;
    for (at, row) in positions.windows(FACTORS.len() + 1).enumerate() {
        job.poll(at)?;
        if back == 0 || gap(at - back) != gap(at) {
            let hash = row[1..].iter().zip(FACTORS).fold(0_u64, |sum, (end, factor)| {
                sum.wrapping_add(factor.wrapping_mul((end.get() - row[0].get()) as u64))
            });
            let [tag, earlier] = &mut seen[((u128::from(hash) * slots as u128) >> 64) as usize];
            back = 0;
            if *tag == P::wrap(hash as usize) && gap(earlier.get()) == gap(at) {
                back = at - earlier.get();
                for before in (back.max(at.saturating_sub(4 * ENTER_EVERY))..at).rev() {
                    if out[before].get() != 0 || gap(before - back) != gap(before) {
                        break;
                    }
                    out[before] = P::new(back);
                }
            } else if at % ENTER_EVERY == 0 {
                (*tag, *earlier) = (P::wrap(hash as usize), P::new(at));
            }
        }
        out[at] = P::new(back);
    }
    Ok(out)
}

/// Keeps those of the suggestions from index `start` on where the text agrees.
#[inline(always)]
fn confirm<P: Uint>(
    cpu: impl Kernels,
    job: Job,
    text: Symbols,
    positions: &[P],
    start: usize,
    back: &mut [P],
) -> Result<()> {
    let mut meter = Meter::new(job);
    for (at, back) in (start..).zip(back).filter(|(_, back)| back.get() != 0) {
        let (x, y) = (positions[at - back.get()].get(), positions[at].get());
        let gap = positions[at + 1].get() - y;
        let agreed = meter.extend(
            0,
            gap,
            #[inline(always)]
            |known, limit| text.lce(cpu, x, y, known, limit),
        )?;
        *back = select_unpredictable(agreed == gap, *back, P::new(0));
    }
    Ok(())
}
