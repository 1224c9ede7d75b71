//! The tree interface.

use std::ffi::c_int;

use super::boundary::*;
use super::sst::sparsix_sst;
use super::status::*;
use crate::Node;

/// A node of one tree: a number of at most 2 b, with nothing to free. Equal nodes have equal numbers, and a
/// leaf's number is its rank.
///
/// Every suffix is a leaf. One that is a prefix of another is the first child of the inner node with the
/// same string, and its edge is empty. The root is the only inner node that can have fewer than two children.
/// With records, equal suffixes are all such children, in the order of their positions.
pub type sparsix_node = usize;

/// Stands for a parent, child or sibling that does not exist.
pub const SPARSIX_NO_NODE: sparsix_node = 0xFFFF_FFFF_FFFF_FFFF;

/// The root, whose string is empty. Even a tree without suffixes has one. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_root(
    tree: *const sparsix_sst,
    out: *mut sparsix_node,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { produce(out, || Ok(handle(tree)?.0.root().id())) }
}

/// The parent, or `SPARSIX_NO_NODE` for the root. Time: O(log b).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_parent(
    tree: *const sparsix_sst,
    node: sparsix_node,
    out: *mut sparsix_node,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce(out, || Ok(handle(tree)?.0.parent(Node::from_id(node))?.map_or(SPARSIX_NO_NODE, Node::id)))
    }
}

/// The least child, or `SPARSIX_NO_NODE`. Time: O(log b).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_first_child(
    tree: *const sparsix_sst,
    node: sparsix_node,
    out: *mut sparsix_node,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce(out, || {
            Ok(handle(tree)?.0.first_child(Node::from_id(node))?.map_or(SPARSIX_NO_NODE, Node::id))
        })
    }
}

/// The next greater child of the node's parent, or `SPARSIX_NO_NODE`. Time: O(log b).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_next_sibling(
    tree: *const sparsix_sst,
    node: sparsix_node,
    out: *mut sparsix_node,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce(out, || {
            Ok(handle(tree)?.0.next_sibling(Node::from_id(node))?.map_or(SPARSIX_NO_NODE, Node::id))
        })
    }
}

/// The child whose edge starts with `symbol`, or `SPARSIX_NO_NODE`. Time: O(log b).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_child(
    tree: *const sparsix_sst,
    node: sparsix_node,
    symbol: u64,
    out: *mut sparsix_node,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce(out, || {
            Ok(handle(tree)?.0.child(Node::from_id(node), symbol)?.map_or(SPARSIX_NO_NODE, Node::id))
        })
    }
}

/// 1 for a leaf, and 0 for an inner node. Time: O(log b).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_is_leaf(
    tree: *const sparsix_sst,
    node: sparsix_node,
    is_leaf: *mut c_int,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { produce(is_leaf, || Ok(handle(tree)?.0.is_leaf(Node::from_id(node))?.into())) }
}

/// The length of the node's string. For a leaf, that is its whole suffix. Time: O(log b).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_depth(
    tree: *const sparsix_sst,
    node: sparsix_node,
    depth: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { produce(depth, || Ok(handle(tree)?.0.depth(Node::from_id(node))?)) }
}

/// A range of the text that spells the edge from the node's parent. It is empty for the root. Time: O(log
/// b).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_edge(
    tree: *const sparsix_sst,
    node: sparsix_node,
    position: *mut usize,
    length: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce((position, length), || {
            Ok(handle(tree)?.0.edge(Node::from_id(node)).map(|edge| (edge.start, edge.len()))?)
        })
    }
}

/// The ranks of the leaves at or below the node. Time: O(log b).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_leaves(
    tree: *const sparsix_sst,
    node: sparsix_node,
    first: *mut usize,
    count: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce((first, count), || {
            Ok(handle(tree)?.0.leaves(Node::from_id(node)).map(|ranks| (ranks.start, ranks.len()))?)
        })
    }
}

/// The leaf with this rank. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_leaf(
    tree: *const sparsix_sst,
    rank: usize,
    out: *mut sparsix_node,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { produce(out, || Ok(handle(tree)?.0.leaf(rank)?.id())) }
}

/// The position of a leaf's suffix. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_leaf_position(
    tree: *const sparsix_sst,
    leaf: sparsix_node,
    position: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { produce(position, || Ok(handle(tree)?.0.leaf_position(Node::from_id(leaf))?)) }
}

/// The leaf of the suffix at `position`. Gives `SPARSIX_ERROR_NOT_INDEXED` if there is none. Time: O(log
/// b).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_position_leaf(
    tree: *const sparsix_sst,
    position: usize,
    out: *mut sparsix_node,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { produce(out, || Ok(handle(tree)?.0.position_leaf(position)?.id())) }
}

/// The lowest common ancestor. A node is its own ancestor. Time: O(log b).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_lca(
    tree: *const sparsix_sst,
    a: sparsix_node,
    b: sparsix_node,
    out: *mut sparsix_node,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { produce(out, || Ok(handle(tree)?.0.lca(Node::from_id(a), Node::from_id(b))?.id())) }
}
