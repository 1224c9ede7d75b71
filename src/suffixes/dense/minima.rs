//! For each bucket of a k-mer, the least LCP value that a scan has passed since it last wrote there.
//!
//! The buckets are the leaves of a tree in which each node has a vector of values, one for each child. Invariant: a
//! bucket's minimum is the least value on the path to it. Each operation follows one path, of at most three nodes.

use crate::base::{Uint, memory};
use crate::error::Result;

/// The children of a node, whose values fill a vector of AVX2 if they have 32 bits.
const CHILDREN: usize = 8;
const CHILD_BITS: u32 = CHILDREN.ilog2();

pub(super) struct Minima<W> {
    /// Node `i` has the children from `CHILDREN * i + 1` on.
    nodes: Vec<[W; CHILDREN]>,
    levels: u32,
    /// For each child, `W::MAX` in its place and else 0.
    only: [[W; CHILDREN]; CHILDREN],
}

impl<W: Uint> Minima<W> {
    /// All minima start at 0.
    pub fn new(buckets: usize) -> Result<Self> {
        let levels = buckets.next_power_of_two().ilog2().div_ceil(CHILD_BITS).max(1);
        let only = std::array::from_fn(|child| {
            std::array::from_fn(|at| if at == child { W::MAX } else { W::new(0) })
        });
        Ok(Self { nodes: memory::zeroed(CHILDREN.pow(levels) / (CHILDREN - 1))?, levels, only })
    }

    /// Moves all values down to the leaves, and returns those: the minima of the buckets, and then some others.
    pub fn settle(&mut self) -> &mut [W] {
        let inner = self.nodes.len() / CHILDREN;
        for at in 0..inner {
            for (child, value) in
                std::mem::replace(&mut self.nodes[at], [W::MAX; CHILDREN]).into_iter().enumerate()
            {
                let node = &mut self.nodes[CHILDREN * at + 1 + child];
                *node = node.map(|least| least.min(value));
            }
        }
        self.nodes[inner..].as_flattened_mut()
    }

    /// Lowers all minima to at most `value`.
    #[inline(always)]
    pub fn pass(&mut self, value: W) {
        self.nodes[0] = self.nodes[0].map(|least| least.min(value));
    }

    /// [Passes](Self::pass) `value`, and returns the minimum of `bucket`, which then starts anew.
    #[inline(always)]
    pub fn take(&mut self, mut value: W, bucket: usize) -> W {
        let mut at = 0;
        for level in (0..self.levels).rev() {
            let child = (bucket >> (CHILD_BITS * level)) % CHILDREN;
            let node = &mut self.nodes[at];
            let only = &self.only[child];
            let taken = node[child].min(value);
            *node = std::array::from_fn(|at| node[at].min(value).max(only[at]));
            value = taken;
            at = CHILDREN * at + 1 + child;
        }
        value
    }
}
