//! Drops the positions inside periodic stretches: the first stage of Section 5.
//!
//! Two positions at most `tau / 4` apart whose strings of `tau / 2 + 1` symbols are equal *cover* the
//! blocks between them. A position goes if the blocks on both its sides are covered. Invariant: a block
//! made this way has a period of at most `tau / 4`, and deep inside such a period no position is left.
//!
//! Each position is compared with at most [`NEAR`] others, on O(tau) symbols, so the time is O(n).

use super::letters::{AHEAD, Letters, code_from_words};
use super::schedule::Schedule;
use crate::base::{CHUNK, Job, LargeArray, Meter, Stage, Uint, memory, work};
use crate::error::Result;
use crate::simd::{Kernels, dispatch};
use crate::text::Symbols;

/// Enough to hold the positions within `tau / 4` after one. Two blocks span at least `tau / 20 + 2` symbols,
/// so there are at most nine.
const NEAR: usize = 9;
/// The positions whose first words are read in one go.
const BATCH: usize = 256;

/// Returns the positions that stay, with the letters that their first words give away.
pub(super) fn filter<'a, P: Uint>(
    job: Job<'a>,
    text: Symbols<'a>,
    schedule: Schedule,
    positions: LargeArray<P>,
) -> Result<Letters<'a, P>> {
    job.begin(Stage::Filter, positions.len())?;
    let mut goes = memory::large_zeros(positions.len())?;
    let mut codes = memory::large_zeros(positions.len())?;
    let chunks = goes.chunks_mut(CHUNK).zip(codes.chunks_mut(CHUNK)).enumerate();
    job.for_each_with(chunks, |(), (index, (goes, codes))| {
        let chunk = Chunk { start: index * CHUNK, goes, codes };
        dispatch!(job.isa, cpu => mark(cpu, job, text, schedule, &positions, chunk))?;
        job.tick(CHUNK)
    })?;
    let mut letters = Letters { job, text, schedule, positions, codes };
    letters.merge(&goes)?;
    Ok(letters)
}

/// The results for the positions from index `start` on.
struct Chunk<'c> {
    start: usize,
    goes: &'c mut [bool],
    codes: &'c mut [u16],
}

/// Marks which positions of a chunk go, and writes the codes of their blocks.
#[inline(always)]
fn mark<P: Uint>(
    cpu: impl Kernels,
    job: Job,
    text: Symbols,
    schedule: Schedule,
    positions: &[P],
    chunk: Chunk,
) -> Result<()> {
    let Chunk { start, goes, codes } = chunk;
    let period = schedule.period();
    let length = schedule.string_len();
    let compared = text.word_mask(length);
    // A pair that starts up to a period earlier can cover the first blocks here.
    let first = positions.partition_point(|x| x.get() + period < positions[start].get());
    let end = start + goes.len();
    let mut meter = Meter::new(job);
    // All blocks from the current position to the one with index `covered` are covered.
    let mut covered = 0;
    let mut words = [0; BATCH + NEAR];
    for base in (first..end).step_by(BATCH) {
        for (at, (word, x)) in (base..).zip(words.iter_mut().zip(&positions[base..])) {
            text.prefetch_word(positions.get(at + AHEAD).map_or(0, |x| x.get()));
            *word = text.word(x.get()) & compared;
        }
        work::count(words.len() * text.per_word());
        for (at, words) in (base..end).zip(words.windows(NEAR + 1)) {
            let left_covered = at > 0 && covered >= at;
            // Strings can be equal only where their first words are, which is rare. The farthest counts.
            if words[1..].iter().fold(false, |any, &word| any | (word == words[0])) {
                let x = positions[at].get();
                let near =
                    positions[at..].iter().take(NEAR + 1).take_while(|y| y.get() - x <= period).count();
                for other in
                    (covered.max(at) + 1..at + near).rev().filter(|other| words[other - at] == words[0])
                {
                    let y = positions[other].get();
                    let known = meter.extend(
                        0,
                        length,
                        #[inline(always)]
                        |known, limit| text.lce(cpu, x, y, known, limit),
                    )?;
                    if (known == length || y + known == text.len())
                        && text.vbit(cpu, x, y, known, length).is_none()
                    {
                        covered = other;
                        break;
                    }
                }
            }
            if at >= start {
                goes[at - start] = left_covered & (covered > at);
                let length =
                    positions.get(at + 1).map_or(usize::MAX, |next| next.get() - positions[at].get());
                codes[at - start] = code_from_words(schedule, length, words[0], words[1]);
            }
        }
    }
    Ok(())
}
