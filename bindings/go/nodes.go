package sparsix

// #include <sparsix.h>
import "C"

// Node is a node of one tree, with nothing to close. Equal nodes have equal numbers, and a leaf's number
// is its rank. A number that names no node gives [ErrNode].
//
// Every suffix is a leaf. One that is a prefix of another is the first child of the inner node with the
// same string, and its edge is empty. The root is the only inner node that can have fewer than two
// children.
type Node int

// NoNode stands for a parent, child or sibling that does not exist. It also comes with every error.
const NoNode Node = -1

func (t *Tree[S]) node(find func(out *size) status, arguments ...int) (Node, error) {
	// All bits set is both SPARSIX_NO_NODE and, as an int, NoNode.
	node := ^size(0)
	err := t.call(func() status { return find(&node) }, arguments...)
	return Node(node), err
}

// Root returns the root, whose string is empty. Even a tree without suffixes has one.
func (t *Tree[S]) Root() (Node, error) {
	return t.node(func(out *size) status { return C.sparsix_sst_root(t.pointer, out) })
}

// Parent returns the parent, or [NoNode] for the root.
func (t *Tree[S]) Parent(node Node) (Node, error) {
	return t.node(func(out *size) status { return C.sparsix_sst_parent(t.pointer, size(node), out) })
}

// FirstChild returns the least child, or [NoNode].
func (t *Tree[S]) FirstChild(node Node) (Node, error) {
	return t.node(func(out *size) status { return C.sparsix_sst_first_child(t.pointer, size(node), out) })
}

// NextSibling returns the next greater child of the node's parent, or [NoNode].
func (t *Tree[S]) NextSibling(node Node) (Node, error) {
	return t.node(func(out *size) status { return C.sparsix_sst_next_sibling(t.pointer, size(node), out) })
}

// Child returns the child whose edge starts with symbol, or [NoNode].
func (t *Tree[S]) Child(node Node, symbol S) (Node, error) {
	return t.node(func(out *size) status { return C.sparsix_sst_child(t.pointer, size(node), C.uint64_t(symbol), out) })
}

// LCA returns the lowest common ancestor. A node is its own ancestor.
func (t *Tree[S]) LCA(a, b Node) (Node, error) {
	return t.node(func(out *size) status { return C.sparsix_sst_lca(t.pointer, size(a), size(b), out) })
}

// Leaf returns the leaf with this rank.
func (t *Tree[S]) Leaf(rank int) (Node, error) {
	return t.node(func(out *size) status { return C.sparsix_sst_leaf(t.pointer, size(rank), out) }, rank)
}

// PositionLeaf returns the leaf of the suffix at position, or [ErrNotIndexed] if there is none.
func (t *Tree[S]) PositionLeaf(position int) (Node, error) {
	return t.node(func(out *size) status { return C.sparsix_sst_position_leaf(t.pointer, size(position), out) }, position)
}

// LeafPosition returns the position of a leaf's suffix.
func (t *Tree[S]) LeafPosition(leaf Node) (int, error) {
	var position size
	err := t.call(func() status { return C.sparsix_sst_leaf_position(t.pointer, size(leaf), &position) })
	return int(position), err
}

// IsLeaf reports whether the node is a leaf.
func (t *Tree[S]) IsLeaf(node Node) (bool, error) {
	var isLeaf C.int
	err := t.call(func() status { return C.sparsix_sst_is_leaf(t.pointer, size(node), &isLeaf) })
	return isLeaf != 0, err
}

// Depth returns the length of the node's string. For a leaf, that is its whole suffix.
func (t *Tree[S]) Depth(node Node) (int, error) {
	var depth size
	err := t.call(func() status { return C.sparsix_sst_depth(t.pointer, size(node), &depth) })
	return int(depth), err
}

// Edge returns a range of the text that spells the edge from the node's parent. It is empty for the root.
func (t *Tree[S]) Edge(node Node) (position, length int, err error) {
	var start, count size
	err = t.call(func() status { return C.sparsix_sst_edge(t.pointer, size(node), &start, &count) })
	return int(start), int(count), err
}

// Leaves returns the ranks of the leaves at or below the node.
func (t *Tree[S]) Leaves(node Node) (Ranks, error) {
	var first, count size
	err := t.call(func() status { return C.sparsix_sst_leaves(t.pointer, size(node), &first, &count) })
	return Ranks{int(first), int(count)}, err
}
