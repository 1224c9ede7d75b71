//! Jez's recompression: the last part of Section 5.
//!
//! A round splits the letters into a left and a right side, and merges each block with a left letter into
//! a following block with a right letter. Invariant: a round merges at least a quarter of the counted pairs of
//! neighbouring letters, and a position's fate depends only on its two blocks.
//!
//! A round takes time linear in the positions, beside the letters that it works out.

use super::letters::{Letters, Pair, SMALL};
use super::schedule::ROUNDS;
use crate::base::{CHUNK, Job, LargeArray, Stage, Tally, Uint, memory};
use crate::error::Result;
use crate::sys::Scatter;

/// The pairs of large letters are counted up to a number of distinct ones: this many, and one more for each
/// [`POSITIONS_PER_EDGE`] positions. So they take O(1) bytes for each position.
const LEAST_EDGES: usize = 1024;
const POSITIONS_PER_EDGE: usize = 6;
/// The limit for any text, which bounds the time of sorting and searching the edges.
const MOST_EDGES: usize = 1 << 18;
/// A matrix of small pairs is worth its adding up for this many positions a cell.
const POSITIONS_PER_CELL: usize = 2;

/// Runs the rounds, and returns the positions that stay.
pub(super) fn recompress<P: Uint>(mut letters: Letters<P>) -> Result<LargeArray<P>> {
    let job = letters.job;
    job.begin(Stage::Recompress, ROUNDS * letters.positions.len())?;
    for _ in 0..ROUNDS {
        letters.complete()?;
        let len = letters.positions.len();
        let sides = Bipartition::greedy(job, &count_pairs(job, &letters, len)?)?;
        let mut goes = memory::large_zeros(len)?;
        job.uncounted().for_chunks(&mut goes, |start, out| {
            letters.each_pair(
                start..start + out.len(),
                #[inline(always)]
                |at, pair| {
                    out[at - start] = match pair {
                        Pair::Small(left, right) => sides.small_left[left] & sides.small_right[right],
                        Pair::Large(left, right) => sides.is_left(left) && !sides.is_left(right),
                    };
                    Ok(())
                },
            )
        })?;
        letters.merge(&goes)?;
    }
    Ok(letters.positions)
}

/// How often two letters are neighbours.
struct Edge {
    letters: Ends,
    /// With the smaller letter first, and with the greater one first.
    counts: [usize; 2],
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ends {
    greater: usize,
    smaller: usize,
}

/// A list of edges that grows with the distinct pairs only.
#[derive(Default)]
struct Graph {
    edges: Vec<Edge>,
    /// This many edges at the front are sorted by their letters, and distinct.
    merged: usize,
}

impl Graph {
    fn add(&mut self, first: usize, second: usize, count: usize) -> Result<()> {
        let letters = Ends { greater: first.max(second), smaller: first.min(second) };
        let direction = usize::from(first > second);
        if let Ok(at) = self.edges[..self.merged].binary_search_by_key(&letters, |edge| edge.letters) {
            self.edges[at].counts[direction] += count;
            return Ok(());
        }
        memory::push(
            &mut self.edges,
            Edge { letters, counts: [0, 1].map(|at| if at == direction { count } else { 0 }) },
        )?;
        if self.edges.len() > self.merged + self.merged / 4 {
            self.merge();
        }
        Ok(())
    }

    fn merge(&mut self) {
        self.edges.sort_unstable_by_key(|edge| edge.letters);
        self.edges.dedup_by(|edge, kept| {
            let same = edge.letters == kept.letters;
            if same {
                kept.counts = [0, 1].map(|direction| kept.counts[direction] + edge.counts[direction]);
            }
            same
        });
        self.merged = self.edges.len();
    }
}

/// The edges between neighbouring letters, sorted. Small letters are counted in a matrix, as in the paper.
/// Large ones are counted until they have made `most_edges` edges, which bounds memory and time. Only a text
/// made for the purpose has that many, and any bipartition gives a valid set.
fn count_pairs<P: Uint>(job: Job, letters: &Letters<P>, len: usize) -> Result<Vec<Edge>> {
    const ROW: usize = SMALL + 1;
    // Each thread fills a matrix of its own, which only many positions pay for. Large pairs are only marked meanwhile.
    let shares = job.threads.min(len / (POSITIONS_PER_CELL * ROW * ROW)).max(1);
    let mut large = memory::large_zeros::<u64>(len.div_ceil(64))?;
    let marks = Scatter::new(&mut large);
    let matrix = Tally::count(job, len, shares, ROW * ROW, |share, matrix| {
        for start in share.step_by(CHUNK) {
            letters.each_pair(start..len.min(start + CHUNK), |at, pair| {
                match pair {
                    Pair::Small(left, right) => matrix[left * ROW + right] += 1,
                    Pair::Large(..) => marks.set_bits(at / 64, 1 << (at % 64)),
                }
                Ok(())
            })?;
            job.tick(0)?;
        }
        Ok(())
    })?;
    let mut graph = Graph::default();
    let most_edges = (LEAST_EDGES + len / POSITIONS_PER_EDGE).min(MOST_EDGES);
    for (word, mut bits) in large.iter().copied().enumerate() {
        job.poll(64 * word + 63)?;
        while bits != 0 && graph.edges.len() < most_edges {
            let at = 64 * word + bits.trailing_zeros() as usize;
            graph.add(letters.letter(at - 1)?, letters.letter(at)?, 1)?;
            bits &= bits - 1;
        }
    }
    for left in 0..SMALL {
        for right in (0..SMALL).filter(|right| matrix.size(left * ROW + right) > 0) {
            graph.add(left, right, matrix.size(left * ROW + right))?;
        }
    }
    graph.merge();
    Ok(graph.edges)
}

/// A split of the letters into a left and a right side: Jez's directed cut. A pair *crosses* it if its letters lie on
/// different sides.
struct Bipartition {
    /// The letters of one side, in ascending order. All others are on the other side.
    listed: Vec<usize>,
    listed_is_left: bool,
    /// The sides of the small letters. The last entry stands for no letter, which is on neither.
    small_left: [bool; SMALL + 1],
    small_right: [bool; SMALL + 1],
}

impl Bipartition {
    /// Puts each letter, in ascending order, opposite most of its smaller neighbours. Half the pairs then
    /// cross, and the better direction has half of those.
    fn greedy(job: Job, edges: &[Edge]) -> Result<Self> {
        let mut listed = Vec::new();
        // The crossing pairs with the listed letter first, and with it second.
        let mut crossing = [0, 0];
        for (step, edges) in edges.chunk_by(|a, b| a.letters.greater == b.letters.greater).enumerate() {
            job.poll(step)?;
            // The pairs that cross if this letter stays off the list, and if it joins.
            let mut gains = [[0, 0]; 2];
            for edge in edges {
                let joins = usize::from(listed.binary_search(&edge.letters.smaller).is_err());
                gains[joins][0] += edge.counts[joins];
                gains[joins][1] += edge.counts[1 - joins];
            }
            let joins = gains[1][0] + gains[1][1] > gains[0][0] + gains[0][1];
            if joins {
                memory::push(&mut listed, edges[0].letters.greater)?;
            }
            crossing = [0, 1].map(|direction| crossing[direction] + gains[usize::from(joins)][direction]);
        }
        let neither = [false; SMALL + 1];
        let mut sides = Self {
            listed,
            listed_is_left: crossing[0] >= crossing[1],
            small_left: neither,
            small_right: neither,
        };
        for letter in 0..SMALL {
            sides.small_left[letter] = sides.is_left(letter);
            sides.small_right[letter] = !sides.small_left[letter];
        }
        Ok(sides)
    }

    fn is_left(&self, letter: usize) -> bool {
        self.listed.binary_search(&letter).is_ok() == self.listed_is_left
    }
}
