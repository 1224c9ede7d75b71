//! The tree interface. Nothing is stored for a node: it is a range of ranks with a depth.
//!
//! With `b` suffixes, the leaf of rank `r` has the id `r`, and the root `b`. Another inner node has the id
//! `b + r`, where `r` is the first rank of its second child. Each step takes O(log b) time.

use std::ops::Range;

use super::{Sst, Tree};
use crate::base::{Uint, each_width};
use crate::error::{Error, Result, ensure};
use crate::text::Text;

/// A node of one [`Sst`]. Equal nodes have equal ids, which are at most twice the number of suffixes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Node(usize);

impl Node {
    /// The node's number, for use as an array index. A leaf's number is its rank.
    pub fn id(self) -> usize {
        self.0
    }

    /// The node with this number. A tree checks it on each use.
    pub fn from_id(id: usize) -> Self {
        Self(id)
    }
}

impl Sst<'_> {
    /// The root, whose string is empty. Even a tree without suffixes has one.
    pub fn root(&self) -> Node {
        Node(self.len())
    }

    /// Whether the node is a leaf.
    pub fn is_leaf(&self, node: Node) -> Result<bool> {
        self.leaves(node).map(|_| node.0 < self.len())
    }

    /// The ranks of the leaves at or below the node.
    pub fn leaves(&self, node: Node) -> Result<Range<usize>> {
        each_width!(&self.tree, tree => tree.leaves(node))
    }

    /// The length of the node's string. For a leaf, that is its whole suffix.
    pub fn depth(&self, node: Node) -> Result<usize> {
        each_width!(&self.tree, tree => tree.leaves(node).map(|_| tree.depth(&self.text, node)))
    }

    /// The parent; none for the root.
    pub fn parent(&self, node: Node) -> Result<Option<Node>> {
        let ranks = self.leaves(node)?;
        Ok((node != self.root()).then(|| each_width!(&self.tree, tree => tree.parent(ranks))))
    }

    /// The least child, if there is one.
    pub fn first_child(&self, node: Node) -> Result<Option<Node>> {
        let ranks = self.leaves(node)?;
        let depth = self.depth(node)?;
        let inner = node.0 >= self.len() && !ranks.is_empty();
        Ok(inner.then(|| each_width!(&self.tree, tree => tree.child_from(ranks.start, depth))))
    }

    /// The next child of the node's parent, if there is one.
    pub fn next_sibling(&self, node: Node) -> Result<Option<Node>> {
        let ranks = self.leaves(node)?;
        Ok(each_width!(&self.tree, tree => tree.next_sibling(ranks)))
    }

    /// The children, in the order of their strings.
    pub fn children(&self, node: Node) -> Result<impl Iterator<Item = Node>> {
        Ok(std::iter::successors(self.first_child(node)?, |&child| self.next_sibling(child).ok()?))
    }

    /// The child whose edge starts with `symbol`, if there is one.
    pub fn child(&self, node: Node, symbol: u64) -> Result<Option<Node>> {
        let ranks = self.leaves(node)?;
        let depth = self.depth(node)?;
        Ok(each_width!(&self.tree, tree => tree.child(&self.text, ranks, depth, symbol)))
    }

    /// A range of the text that spells the edge from the node's parent. It is empty for the root, and for
    /// a leaf whose suffix is a prefix of another.
    pub fn edge(&self, node: Node) -> Result<Range<usize>> {
        let ranks = self.leaves(node)?;
        let depth = self.depth(node)?;
        if node == self.root() {
            return Ok(0..0);
        }
        let (start, above) =
            each_width!(&self.tree, tree => (tree.suffix(ranks.start), tree.parent_depth(&ranks)));
        let end = start.saturating_add(depth).min(self.text.len());
        Ok(start.saturating_add(above).min(end)..end)
    }

    /// The leaf with this rank.
    pub fn leaf(&self, rank: usize) -> Result<Node> {
        ensure(rank < self.len(), Error::Range).map(|()| Node(rank))
    }

    /// The position of a leaf's suffix.
    pub fn leaf_position(&self, leaf: Node) -> Result<usize> {
        ensure(self.is_leaf(leaf)?, Error::NotALeaf)?;
        self.suffix(leaf.0)
    }

    /// The leaf of the suffix at `position`.
    pub fn position_leaf(&self, position: usize) -> Result<Node> {
        ensure(position < self.text.len(), Error::Position)?;
        each_width!(&self.tree, tree => {
            let search = || tree.ranks.partition_point(|rank| tree.suffix(rank.get()) < position);
            let at = position.checked_div(self.step).unwrap_or_else(search);
            let rank = tree.ranks.get(at).map(|rank| rank.get());
            rank.filter(|&rank| self.suffix(rank) == Ok(position)).map(Node).ok_or(Error::NotIndexed)
        })
    }

    /// The lowest common ancestor. A node is its own ancestor.
    pub fn lca(&self, a: Node, b: Node) -> Result<Node> {
        let (x, y) = (self.leaves(a)?, self.leaves(b)?);
        if a == b || a == self.root() {
            return Ok(a);
        }
        if b == self.root() {
            return Ok(b);
        }
        let ranks = x.start.min(y.start)..x.end.max(y.end);
        Ok(each_width!(&self.tree, tree => tree.above(ranks)))
    }
}

impl<P: Uint> Tree<'_, P> {
    /// The LCP before `rank`; 0 at both ends.
    fn lcp(&self, rank: usize) -> usize {
        self.lcps.values.get(rank).map_or(0, |lcp| lcp.get())
    }

    /// The ranks below a node, if it is one.
    fn leaves(&self, node: Node) -> Result<Range<usize>> {
        match node.0.checked_sub(self.len()) {
            None => Ok(node.0..node.0 + 1),
            Some(0) => Ok(0..self.len()),
            Some(second) => {
                let depth = self.lcp(second);
                ensure(depth > 0, Error::Node)?;
                let first = self.lcps.previous_below(second - 1, depth.saturating_add(1));
                ensure(self.lcp(first) < depth, Error::Node)?;
                Ok(first..self.lcps.next_below(second + 1, depth))
            }
        }
    }

    fn depth(&self, text: &Text, node: Node) -> usize {
        match node.0.checked_sub(self.len()) {
            None => text.cut(self.suffix(node.0), usize::MAX),
            Some(0) => 0,
            Some(second) => self.lcp(second),
        }
    }

    fn parent_depth(&self, ranks: &Range<usize>) -> usize {
        self.lcp(ranks.start).max(self.lcp(ranks.end))
    }

    /// The parent of the node, not the root, that has these leaves. Damaged arrays could lead a walk
    /// upward in a circle, so a parent that does not enclose them gives way to the root.
    fn parent(&self, ranks: Range<usize>) -> Node {
        let parent = self.ancestor(ranks.start, self.parent_depth(&ranks));
        if self
            .leaves(parent)
            .is_ok_and(|above| above.start <= ranks.start && ranks.end <= above.end && above != ranks)
        {
            parent
        } else {
            Node(self.len())
        }
    }

    /// The next sibling of the node that has these leaves.
    fn next_sibling(&self, ranks: Range<usize>) -> Option<Node> {
        let depth = self.lcp(ranks.end);
        (ranks.end < self.len() && depth >= self.lcp(ranks.start)).then(|| self.child_from(ranks.end, depth))
    }

    /// For the node at `depth` that has these leaves, the child whose edge starts with `symbol`.
    fn child(&self, text: &Text, ranks: Range<usize>, depth: usize, symbol: u64) -> Option<Node> {
        let next = |position: usize| text.suffix(position).get(depth);
        let lesser = self.suffixes[ranks.clone()].partition_point(|at| next(at.get()) < Some(symbol));
        let rank = ranks.start + lesser;
        (rank < ranks.end && next(self.suffix(rank)) == Some(symbol)).then(|| self.child_from(rank, depth))
    }

    /// The lowest node above all these leaves, of which there are at least two.
    fn above(&self, ranks: Range<usize>) -> Node {
        self.ancestor(ranks.start, self.lcps.min(ranks.start + 1..ranks.end))
    }

    /// The inner node at `depth` above the leaf `rank`.
    fn ancestor(&self, rank: usize, depth: usize) -> Node {
        if depth == 0 { Node(self.len()) } else { self.inner(self.lcps.previous_below(rank, depth), depth) }
    }

    /// The inner node at `depth` whose first leaf is `first`.
    fn inner(&self, first: usize, depth: usize) -> Node {
        Node(self.len() + self.lcps.next_below(first + 1, depth.saturating_add(1)))
    }

    /// The child of a node at `depth` whose first leaf is `first`.
    fn child_from(&self, first: usize, depth: usize) -> Node {
        let end = self.lcps.next_below(first + 1, depth.saturating_add(1));
        if end == first + 1 {
            return Node(first);
        }
        // Damaged arrays could lead a walk downward in a circle too, so the child must be deeper than its parent, and
        // start where it was sought.
        let below = self.lcps.min(first + 1..end);
        let child = self.inner(first, below);
        let sound = self.lcp(child.0 - self.len()) > depth && self.leaves(child) == Ok(first..end);
        if sound { child } else { Node(first) }
    }
}
