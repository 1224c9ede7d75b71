package sparsix_test

import (
	"context"
	"runtime"
	"slices"
	"testing"
	"weak"

	"sparsix"
)

func streamed(t *testing.T, s *sparsix.Selection, flags sparsix.SortFlags) (suffixes, lcps []int) {
	budget := must(sparsix.SortStreamLeastBudget(s, flags, nil))
	ok(sparsix.SortStream(t.Context(), s, flags, budget, nil, func(moreSuffixes, moreLCPs []int) bool {
		suffixes, lcps = append(suffixes, moreSuffixes...), append(lcps, moreLCPs...)
		return true
	}))
	return suffixes, lcps
}

func sorted[W sparsix.Word](t *testing.T, s *sparsix.Selection, flags sparsix.SortFlags) (suffixes, lcps []int) {
	room := must(s.Count()) + 1
	suffixWords, lcpWords := make([]W, room), make([]W, room)
	for rank := range must(sparsix.Sort(t.Context(), s, suffixWords, lcpWords, flags, nil)) {
		suffixes, lcps = append(suffixes, int(suffixWords[rank])), append(lcps, int(lcpWords[rank]))
	}
	return suffixes, lcps
}

// checkSelection compares each way to sort with a naive sort of the positions for which chosen holds.
func checkSelection(t *testing.T, s *sparsix.Selection, symbols []uint16, chosen func(position int) bool) {
	t.Helper()
	want := slices.DeleteFunc(sortedSuffixes(symbols, 1), func(position int) bool { return !chosen(position) })
	wantLCPs := make([]int, len(want))
	for rank := 1; rank < len(want); rank++ {
		wantLCPs[rank] = commonPrefix(symbols[want[rank-1]:], symbols[want[rank]:], 0)
	}
	equal(t, "Count", must(s.Count()), len(want))
	for _, sort := range []func(*testing.T, *sparsix.Selection, sparsix.SortFlags) ([]int, []int){
		sorted[uint32], sorted[uint64], sorted[int], streamed,
	} {
		suffixes, lcps := sort(t, s, sparsix.SortLCPs)
		equal(t, "suffixes", suffixes, want)
		equal(t, "lcps", lcps, wantLCPs)
	}
}

func TestSelections(t *testing.T) {
	const n = 10000
	symbols, text := sample[uint16](n), sampleText[uint16](t, n)
	checkSelection(t, closing(t, must(sparsix.SelectStrided(text, 1, 2))), symbols, func(at int) bool { return at%2 == 1 })

	keep := []sparsix.SymbolRange{{Least: 1, Greatest: 1 << 16}, {Least: 0, Greatest: 1 << 15}}
	checkSelection(t, closing(t, must(sparsix.SelectStrided(text, 0, 1, keep...))), symbols,
		func(at int) bool { return symbols[at] >= 1 && symbols[at] <= 1<<15 })

	set := closing(t, must(sparsix.BuildPartition(t.Context(), text, 16, nil)))
	positions := must(set.Positions(0, set.Len()))
	inSet := func(at int) bool { return must(set.Successor(at)) == at }
	checkSelection(t, closing(t, must(sparsix.SelectPartition(set))), symbols, inSet)
	checkSelection(t, closing(t, must(sparsix.SelectList(text, append(positions, 0)))), symbols, inSet)
}

func TestSortEndLast(t *testing.T) {
	text := closing(t, must(closing(t, must(sparsix.BorrowString("aa$a"))).Split('$')))
	all := closing(t, must(sparsix.SelectStrided(text, 0, 1)))
	suffixes, lcps := streamed(t, all, sparsix.SortEndLast)
	equal(t, "stream", [][]int{suffixes, lcps}, [][]int{{0, 1, 3}, nil})
	suffixes, lcps = sorted[int](t, all, sparsix.SortEndLast)
	equal(t, "Sort", [][]int{suffixes, lcps}, [][]int{{0, 1, 3}, {0, 1, 1}})
}

func TestSortInPlace(t *testing.T) {
	text := closing(t, must(sparsix.BorrowString("banana")))
	list := []uint32{0, 3, 1, 3, 5}
	equal(t, "count", must(sparsix.Sort(t.Context(), closing(t, must(sparsix.SelectList(text, list))), list, nil, 0, nil)), 4)
	equal(t, "list", list, []uint32{5, 3, 1, 0, 3})
	empty := closing(t, must(sparsix.SelectList(text, []int{})))
	equal(t, "empty", must(sparsix.Sort(t.Context(), empty, []int{}, []int{}, 0, nil)), 0)
}

func TestSelectionKeepsItsMemoryPinned(t *testing.T) {
	text, symbols := watchedText(1000)
	list := make([]uint64, 1000)
	selection, watched := must(sparsix.SelectList(text, list)), weak.Make(&list[0])
	ok(text.Close())
	churn(1000)
	equal(t, "both are kept", symbols.Value() != nil && watched.Value() != nil, true)
	ok(selection.Close())
	awaitCollection(t, symbols)
	fails(t, sparsix.ErrClosed, errorFrom(selection.Count()), errorFrom(sparsix.SelectStrided(text, 0, 1)),
		errorFrom(sparsix.SortStreamLeastBudget(selection, 0, nil)))
	runtime.KeepAlive(selection)
}

func TestSortErrors(t *testing.T) {
	const n = 100
	ctx, text := t.Context(), sampleText[byte](t, n)
	all, out := closing(t, must(sparsix.SelectStrided(text, 0, 1))), make([]int, n)
	fails(t, sparsix.ErrBufferTooSmall,
		errorFrom(sparsix.Sort(ctx, all, out[1:], nil, 0, nil)), errorFrom(sparsix.Sort(ctx, all, out, []int{}, 0, nil)))
	fails(t, sparsix.ErrOverlap, errorFrom(sparsix.Sort(ctx, all, out, out, 0, nil)))
	fails(t, sparsix.ErrFlags, errorFrom(sparsix.Sort(ctx, all, out, nil, 64, nil)))
	fails(t, sparsix.ErrPosition, errorFrom(closing(t, must(sparsix.SelectList(text, []int{-1}))).Count()))
	fails(t, sparsix.ErrBudget, sparsix.SortStream(ctx, all, 0, must(sparsix.SortStreamLeastBudget(all, 0, nil))-1, nil, nil))
	fails(t, sparsix.ErrNegative, sparsix.SortStream(ctx, all, 0, -1, nil, nil), errorFrom(sparsix.SelectStrided(text, -1, 1)))
	fails(t, sparsix.ErrWordSize, errorFrom(sparsix.SortPeakBytes(all, 2, sparsix.Typical, nil)))
	equal(t, "SortPeakBytes", must(sparsix.SortPeakBytes(all, 8, sparsix.WorstCase, nil)) > 0, true)
}

func TestStreamEndsEarly(t *testing.T) {
	const budget = 1 << 30
	all := closing(t, must(sparsix.SelectStrided(sampleText[byte](t, 10000), 0, 1)))
	calls := 0
	ok(sparsix.SortStream(t.Context(), all, 0, budget, nil, func(_, _ []int) bool { calls++; return false }))
	equal(t, "calls", calls, 1)

	ctx, cancel := context.WithCancel(t.Context())
	options := &sparsix.Options{Progress: func(sparsix.Stage, float64) { cancel() }}
	fails(t, context.Canceled, sparsix.SortStream(ctx, all, 0, budget, options, func(_, _ []int) bool { return true }))

	defer func() { equal(t, "panic", recover(), any("full")) }()
	ok(sparsix.SortStream(t.Context(), all, 0, budget, nil, func(_, _ []int) bool { panic("full") }))
}
