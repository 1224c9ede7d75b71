package sparsix_test

import (
	"slices"
	"testing"

	"sparsix"
)

func TestMatches(t *testing.T) {
	eachWidth(t, testMatches[uint8], testMatches[uint16], testMatches[uint32], testMatches[uint64])
}

func testMatches[S sparsix.Symbol](t *testing.T) {
	const n, step, minLength = 1500, 4, 9
	tree, symbols := stridedTree[S](t, n, step), sample[S](n)
	churn(n)
	equal(t, "Step", tree.Step(), step)

	pattern := symbols[101:106]
	query := slices.Concat(symbols[700:760], []S{2}, symbols[33:120])
	// Counts show a match that is reported twice.
	wantAt, gotAt, want, got := map[int]int{}, map[int]int{}, map[sparsix.MEM]int{}, map[sparsix.MEM]int{}
	for i := range n {
		if commonPrefix(symbols[i:], pattern, 0) == len(pattern) {
			wantAt[i]++
		}
		for j := range query {
			length := commonPrefix(symbols[i:], query[j:], 0)
			if length >= minLength && commonSuffix(symbols[:i], query[:j]) == 0 {
				want[sparsix.MEM{Text: i, Query: j, Length: length}]++
			}
		}
	}
	ok(tree.Occurrences(t.Context(), pattern, func(at int) bool { gotAt[at]++; return true }))
	equal(t, "Occurrences", gotAt, wantAt)
	ok(tree.MEMs(t.Context(), query, minLength, func(mem sparsix.MEM) bool { got[mem]++; return true }))
	equal(t, "MEMs", got, want)
	fails(t, sparsix.ErrTooShort, tree.Occurrences(t.Context(), nil, nil), tree.MEMs(t.Context(), query, step-1, nil))
}
