package sparsix

// #include <sparsix.h>
import "C"

import (
	"context"
	"runtime"
	"unsafe"
)

// Tree is a sparse suffix tree: it holds the suffixes at some positions of a text. A suffix's rank is its
// place in sorted order, where a suffix comes before those that it is a prefix of.
type Tree[S Symbol] struct {
	structure[cTree]
	length, step int
}

// Ranks stands for Count suffixes of a tree, from rank First on.
type Ranks struct {
	First, Count int
}

func newTree[S Symbol](open func(*structure[cTree]) error) (*Tree[S], error) {
	t := &Tree[S]{structure: structure[cTree]{kind: &treeKind}}
	err := open(&t.structure)
	if err == nil {
		t.length, t.step = int(C.sparsix_sst_len(t.pointer)), int(C.sparsix_sst_step(t.pointer))
	}
	return unlessFailed(t, err)
}

// BuildTree builds the tree of the suffixes at positions, which come in any order. Repeated ones count
// once. If ctx ends first, the error is that of ctx.
func BuildTree[S Symbol](ctx context.Context, text *Text[S], positions []int, options *Options) (*Tree[S], error) {
	return newTree[S](func(s *structure[cTree]) error {
		return s.build(ctx, &text.handle, options, func(options cOptions, out *cTree) status {
			return C.sparsix_sst_build(text.pointer, sizes(positions), size(len(positions)), options, out)
		}, positions...)
	})
}

// BuildStridedTree is [BuildTree] for the positions 0, step, 2*step and so on. Such a tree also serves
// [Tree.Occurrences] and [Tree.MEMs].
func BuildStridedTree[S Symbol](ctx context.Context, text *Text[S], step int, options *Options) (*Tree[S], error) {
	return newTree[S](func(s *structure[cTree]) error {
		return s.build(ctx, &text.handle, options, func(options cOptions, out *cTree) status {
			return C.sparsix_sst_build_strided(text.pointer, size(step), options, out)
		}, step)
	})
}

// LoadTree is [LoadLCE] for a tree.
func LoadTree[S Symbol](text *Text[S], path string, options *Options) (*Tree[S], error) {
	return newTree[S](func(s *structure[cTree]) error { return s.loadFile(&text.handle, path, options) })
}

// LoadTreeBytes is [LoadLCEBytes] for a tree.
func LoadTreeBytes[S Symbol](text *Text[S], data []byte, options *Options) (*Tree[S], error) {
	return newTree[S](func(s *structure[cTree]) error { return s.loadBytes(&text.handle, data, options) })
}

// Len returns the number of suffixes.
func (t *Tree[S]) Len() int { return t.length }

// Step returns the step of a strided tree, and 0 for any other.
func (t *Tree[S]) Step() int { return t.step }

// Suffixes returns the positions of count suffixes, from rank first on.
func (t *Tree[S]) Suffixes(first, count int) ([]int, error) {
	return t.entries(first, count, t.length, func(out *size) status {
		return C.sparsix_sst_suffixes(t.pointer, size(first), size(count), out)
	})
}

// LCPs returns count LCP values, from rank first on. That of rank k is the length that it shares with rank
// k-1, and that of rank 0 is 0.
func (t *Tree[S]) LCPs(first, count int) ([]int, error) {
	return t.entries(first, count, t.length, func(out *size) status {
		return C.sparsix_sst_lcps(t.pointer, size(first), size(count), out)
	})
}

// Find returns the ranks of the suffixes that start with pattern. If there are none, First is where the
// pattern would sort.
func (t *Tree[S]) Find(pattern []S) (Ranks, error) {
	var first, count size
	err := t.call(func() status {
		return C.sparsix_sst_find(t.pointer, unsafe.Pointer(&head(pattern)[0]), size(len(pattern)), &first, &count)
	})
	return Ranks{int(first), int(count)}, err
}

// FindBatch answers [Tree.Find] for each pattern, with their cache misses overlapped.
func (t *Tree[S]) FindBatch(patterns [][]S) ([]Ranks, error) {
	n := len(patterns)
	var pinner runtime.Pinner
	defer pinner.Unpin()
	// Plain addresses keep cgo from inspecting the patterns' allocations: see head. The spare entry lets an
	// empty batch have an address too.
	addresses, lengths := make([]uintptr, n+1), make([]int, n)
	for k, pattern := range patterns {
		start := &head(pattern)[0]
		pinner.Pin(start)
		addresses[k], lengths[k] = uintptr(unsafe.Pointer(start)), len(pattern)
	}
	firsts, counts := make([]int, n), make([]int, n)
	err := t.call(func() status {
		return C.sparsix_sst_find_batch(t.pointer, (*unsafe.Pointer)(unsafe.Pointer(&addresses[0])),
			sizes(lengths), size(n), sizes(firsts), sizes(counts))
	})
	found := make([]Ranks, n)
	for k := range found {
		found[k] = Ranks{firsts[k], counts[k]}
	}
	return unlessFailed(found, err)
}

// LongestPrefix returns the length of the longest prefix of pattern that occurs at an indexed position,
// and the ranks of the suffixes that start with it.
func (t *Tree[S]) LongestPrefix(pattern []S) (int, Ranks, error) {
	var matched, first, count size
	err := t.call(func() status {
		return C.sparsix_sst_longest_prefix(t.pointer,
			unsafe.Pointer(&head(pattern)[0]), size(len(pattern)), &matched, &first, &count)
	})
	return int(matched), Ranks{int(first), int(count)}, err
}
