package sparsix_test

import (
	"slices"
	"testing"

	"sparsix"
)

func TestLCE(t *testing.T) {
	eachWidth(t, testLCE[uint8], testLCE[uint16], testLCE[uint32], testLCE[uint64])
}

func testLCE[S sparsix.Symbol](t *testing.T) {
	const n = 1000
	options := &sparsix.Options{Threads: 2, SIMD: sparsix.SIMDPortable}
	index := closing(t, must(sparsix.BuildLCE(t.Context(), sampleText[S](t, n), 16, options)))
	churn(n)
	equal(t, "Tau", index.Tau(), 16)
	checkLCE[S](t, index, n)
	symbols := sample[S](n)
	for i := 0; i <= n; i += 200 {
		for j := range n + 1 {
			a, b := symbols[i:], symbols[j:]
			equal(t, "Query", must(index.Query(i, j)), commonPrefix(a, b, 0))
			equal(t, "QueryCapped", must(index.QueryCapped(i, j, 5)), min(5, commonPrefix(a, b, 0)))
			equal(t, "QueryWithMismatches", must(index.QueryWithMismatches(i, j, 2)), commonPrefix(a, b, 2))
			equal(t, "QueryLeft", must(index.QueryLeft(i, j)), commonSuffix(symbols[:i], symbols[:j]))
			a, b = a[:min(len(a), 4)], b[:min(len(b), j%7)]
			equal(t, "Compare", must(index.Compare(i, len(a), j, len(b))), slices.Compare(a, b))
		}
	}
	equal(t, "empty batch", must(index.QueryBatch(nil, nil)), []int{})
	fails(t, sparsix.ErrPosition, errorFrom(index.Query(0, n+1)), errorFrom(index.QueryBatch([]int{0}, []int{n + 1})))
	fails(t, sparsix.ErrLengthMismatch, errorFrom(index.QueryBatch([]int{0}, nil)))
}

func TestTau(t *testing.T) {
	text := sampleText[byte](t, 100)
	equal(t, "Tau", closing(t, must(sparsix.BuildLCE(t.Context(), text, 0, nil))).Tau(), sparsix.DefaultTau)
	fails(t, sparsix.ErrTau, errorFrom(sparsix.BuildLCE(t.Context(), text, 3, nil)))
}
