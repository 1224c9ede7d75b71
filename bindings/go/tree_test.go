package sparsix_test

import (
	"slices"
	"testing"

	"sparsix"
)

func TestTree(t *testing.T) {
	eachWidth(t, testTree[uint8], testTree[uint16], testTree[uint32], testTree[uint64])
}

func naiveFind[S sparsix.Symbol](symbols []S, suffixes []int, pattern []S) (ranks sparsix.Ranks) {
	for _, at := range suffixes {
		if commonPrefix(symbols[at:], pattern, 0) == len(pattern) {
			ranks.Count++
		} else if slices.Compare(symbols[at:], pattern) < 0 {
			ranks.First++
		}
	}
	return ranks
}

func testTree[S sparsix.Symbol](t *testing.T) {
	const n = 900
	symbols := sample[S](n)
	suffixes := sortedSuffixes(symbols, 3)
	positions := append(slices.Sorted(slices.Values(suffixes)), 0, 3)
	tree := closing(t, must(sparsix.BuildTree(t.Context(), sampleText[S](t, n), positions, nil)))
	churn(n)
	equal(t, "Step", tree.Step(), 0)
	equal(t, "Suffixes", must(tree.Suffixes(0, tree.Len())), suffixes)
	for k, lcp := range must(tree.LCPs(1, tree.Len()-1)) {
		equal(t, "LCP", lcp, commonPrefix(symbols[suffixes[k]:], symbols[suffixes[k+1]:], 0))
	}

	patterns, want := [][]S{nil, {2}}, []sparsix.Ranks{}
	for at := range 200 {
		patterns = append(patterns, symbols[4*at:][:at%23])
	}
	for _, pattern := range patterns {
		want = append(want, naiveFind(symbols, suffixes, pattern))
		equal(t, "Find", must(tree.Find(pattern)), want[len(want)-1])
		longest := 0
		for _, at := range suffixes {
			longest = max(longest, commonPrefix(symbols[at:], pattern, 0))
		}
		matched, ranks, err := tree.LongestPrefix(pattern)
		equal(t, "LongestPrefix", []any{matched, ranks, err},
			[]any{longest, naiveFind(symbols, suffixes, pattern[:longest]), nil})
	}
	equal(t, "FindBatch", must(tree.FindBatch(patterns)), want)
	equal(t, "empty batch", must(tree.FindBatch(nil)), []sparsix.Ranks{})

	root := must(tree.Root())
	equal(t, "Parent of the root", must(tree.Parent(root)), sparsix.NoNode)
	equal(t, "absent Child", must(tree.Child(root, 2)), sparsix.NoNode)
	equal(t, "leaves in order", walk(t, tree, symbols, suffixes, root, nil), suffixes)

	fails(t, sparsix.ErrRange, errorFrom(tree.Suffixes(tree.Len()+1, 0)), errorFrom(tree.Leaf(tree.Len())))
	fails(t, sparsix.ErrNode, errorFrom(tree.Parent(sparsix.NoNode)), errorFrom(tree.Depth(10*n)))
	fails(t, sparsix.ErrNotALeaf, errorFrom(tree.LeafPosition(root)))
	fails(t, sparsix.ErrNotIndexed, errorFrom(tree.PositionLeaf(1)))
	fails(t, sparsix.ErrNotStrided, tree.Occurrences(t.Context(), symbols, nil))
}

// walk checks the subtree of the node whose string is label, and returns the positions of its leaves.
func walk[S sparsix.Symbol](
	t *testing.T, tree *sparsix.Tree[S], symbols []S, suffixes []int, node sparsix.Node, label []S,
) (positions []int) {
	equal(t, "Depth", must(tree.Depth(node)), len(label))
	ranks := must(tree.Leaves(node))
	if must(tree.IsLeaf(node)) {
		position := must(tree.LeafPosition(node))
		equal(t, "leaf's string", label, symbols[position:])
		equal(t, "PositionLeaf", must(tree.PositionLeaf(position)), node)
		equal(t, "Leaf", must(tree.Leaf(ranks.First)), node)
		return []int{position}
	}
	equal(t, "Leaves", ranks, naiveFind(symbols, suffixes, label))
	first, last := must(tree.Leaf(ranks.First)), must(tree.Leaf(ranks.First+ranks.Count-1))
	equal(t, "LCA", must(tree.LCA(first, last)), node)
	for child := must(tree.FirstChild(node)); child != sparsix.NoNode; child = must(tree.NextSibling(child)) {
		equal(t, "Parent", must(tree.Parent(child)), node)
		at, length, err := tree.Edge(child)
		ok(err)
		if length > 0 {
			equal(t, "Child", must(tree.Child(node, symbols[at])), child)
		}
		below := walk(t, tree, symbols, suffixes, child, slices.Concat(label, symbols[at:at+length]))
		positions = append(positions, below...)
	}
	return positions
}
