//! Jez's recompression: the last part of Section 5.
//!
//! A round splits the letters into a left and a right side, and merges each block with a left letter into
//! a following block with a right letter. Invariant: a round merges at least a quarter of the counted pairs of
//! neighbouring letters, and a position's fate depends only on its two blocks.

use super::letters::{Letters, SMALL};
use super::retain;
use super::schedule::{ROUNDS, Schedule};
use crate::base::{CHUNK, Job, Stage, Word, memory};
use crate::error::Result;
use crate::text::Symbols;

pub(super) fn recompress<P: Word>(
    job: Job,
    text: Symbols,
    schedule: Schedule,
    positions: &mut Vec<P>,
) -> Result<()> {
    job.begin(Stage::Recompress, ROUNDS * positions.len())?;
    for _ in 0..if schedule.mergeable() == 0 { 0 } else { ROUNDS } {
        let letters = Letters::new(job, text, schedule, positions)?;
        let cut = Cut::greedy(job, &count_pairs(job, &letters, positions.len())?)?;
        let mut goes = memory::zeroed(positions.len())?;
        job.uncounted().for_chunks(&mut goes, |start, mut out| {
            letters.each_pair(
                job,
                start..start + out.len(),
                &mut out,
                |out, at, left, right| out[at - start] = cut.small_left[left] & cut.small_right[right],
                |out, at, left, right| {
                    out[at - start] = cut.is_left(left) && !cut.is_left(right);
                    Ok(())
                },
            )
        })?;
        drop(letters);
        retain(job, positions, &goes)?;
    }
    Ok(())
}

/// How often `low` and `high` are neighbours: with `low` first, and with `high` first.
struct Edge {
    high: usize,
    low: usize,
    counts: [usize; 2],
}

impl Edge {
    fn new(first: usize, second: usize, count: usize) -> Self {
        let counts = if first < second { [count, 0] } else { [0, count] };
        Self { high: first.max(second), low: first.min(second), counts }
    }
}

/// Sorts edges by their letters, and adds up those that have the same.
fn merge(edges: &mut Vec<Edge>) {
    edges.sort_unstable_by_key(|edge| (edge.high, edge.low));
    edges.dedup_by(|edge, kept| {
        let same = (edge.high, edge.low) == (kept.high, kept.low);
        if same {
            kept.counts = [kept.counts[0] + edge.counts[0], kept.counts[1] + edge.counts[1]];
        }
        same
    });
}

/// Adds an edge. A full list is merged first, so that it grows with the distinct pairs only.
fn add(edges: &mut Vec<Edge>, edge: Edge) -> Result<()> {
    if edges.len() == edges.capacity() {
        merge(edges);
        memory::reserve(edges, (edges.len() / 2).max(128))?;
    }
    edges.push(edge);
    Ok(())
}

/// The graph of neighbouring letters. Small ones are counted in a matrix, as in the paper. Large ones are
/// counted until their list has room for a sixth of all pairs, which bounds the memory. Only a text made
/// for the purpose has that many, and any cut gives a valid set.
fn count_pairs<P: Word>(job: Job, letters: &Letters<P>, len: usize) -> Result<Vec<Edge>> {
    const ROW: usize = SMALL + 1;
    let mut graph = (memory::zeroed::<usize>(ROW * ROW)?, Vec::new());
    for start in (0..len).step_by(CHUNK) {
        letters.each_pair(
            job,
            start..len.min(start + CHUNK),
            &mut graph,
            |(matrix, _), _, left, right| matrix[left * ROW + right] += 1,
            |(_, edges): &mut (_, Vec<_>), _, left, right| match edges.capacity() {
                room if room > 1024 + len / 6 => Ok(()),
                _ => add(edges, Edge::new(left, right, 1)),
            },
        )?;
        job.tick(0)?;
    }
    let (matrix, mut edges) = graph;
    for (left, row) in matrix.chunks(ROW).take(SMALL).enumerate() {
        for (right, &count) in row[..SMALL].iter().enumerate().filter(|&(_, &count)| count > 0) {
            add(&mut edges, Edge::new(left, right, count))?;
        }
    }
    merge(&mut edges);
    Ok(edges)
}

/// A split of the letters.
struct Cut {
    /// The letters of one side, in ascending order. All others are on the other side.
    listed: Vec<usize>,
    listed_is_left: bool,
    /// The sides of the small letters. The last entry stands for no letter, which is on neither.
    small_left: [bool; SMALL + 1],
    small_right: [bool; SMALL + 1],
}

impl Cut {
    /// Puts each letter, in ascending order, opposite most of its smaller neighbours. That cuts half the
    /// pairs, and the better direction has half of those.
    fn greedy(job: Job, edges: &[Edge]) -> Result<Self> {
        let mut listed = Vec::new();
        // Cut pairs with the listed letter first, and with it second.
        let mut cut = [0, 0];
        for (step, edges) in edges.chunk_by(|a, b| a.high == b.high).enumerate() {
            job.poll(step)?;
            // The pairs that are cut if this letter stays off the list, and if it joins.
            let mut gains = [[0, 0]; 2];
            for edge in edges {
                let joins = usize::from(listed.binary_search(&edge.low).is_err());
                gains[joins][0] += edge.counts[joins];
                gains[joins][1] += edge.counts[1 - joins];
            }
            let joins = gains[1][0] + gains[1][1] > gains[0][0] + gains[0][1];
            if joins {
                memory::push(&mut listed, edges[0].high)?;
            }
            cut = [0, 1].map(|direction| cut[direction] + gains[usize::from(joins)][direction]);
        }
        let neither = [false; SMALL + 1];
        let mut cut =
            Self { listed, listed_is_left: cut[0] >= cut[1], small_left: neither, small_right: neither };
        for letter in 0..SMALL {
            cut.small_left[letter] = cut.is_left(letter);
            cut.small_right[letter] = !cut.small_left[letter];
        }
        Ok(cut)
    }

    fn is_left(&self, letter: usize) -> bool {
        self.listed.binary_search(&letter).is_ok() == self.listed_is_left
    }
}
