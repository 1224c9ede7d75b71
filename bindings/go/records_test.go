package sparsix_test

import (
	"runtime"
	"testing"

	"sparsix"
)

func TestRecords(t *testing.T) {
	whole := closing(t, must(sparsix.BorrowString("$abab$$abab$a")))
	commonLength := func(text *sparsix.Text[byte]) int {
		return must(closing(t, must(sparsix.BuildLCE(t.Context(), text, 0, nil))).Query(1, 7))
	}
	split := closing(t, must(whole.Split('$')))
	ranged := closing(t, must(whole.WithRecords([]sparsix.Interval{{Start: 1, End: 3}, {Start: 3, End: 13}})))
	equal(t, "RecordCount", []int{whole.RecordCount(), split.RecordCount(), ranged.RecordCount()}, []int{1, 3, 2})
	equal(t, "Query", []int{commonLength(whole), commonLength(split), commonLength(ranged)}, []int{5, 4, 2})
	equal(t, "Record", must(split.Record(1)), sparsix.Interval{Start: 7, End: 11})
	equal(t, "Locate", must(split.Locate(9)), sparsix.Location{Record: 1, Offset: 2})
	equal(t, "Position", must(split.Position(sparsix.Location{Record: 1, Offset: 2})), 9)
	equal(t, "no records", closing(t, must(whole.WithRecords(nil))).RecordCount(), 0)

	fails(t, sparsix.ErrNoRecord, errorFrom(split.Locate(5)))
	fails(t, sparsix.ErrRange, errorFrom(split.Record(3)))
	fails(t, sparsix.ErrRecordOrder, errorFrom(whole.WithRecords([]sparsix.Interval{{Start: 2, End: 1}})))
	fails(t, sparsix.ErrRecordOverlap, errorFrom(whole.WithRecords([]sparsix.Interval{{End: 2}, {Start: 1, End: 3}})))
}

func TestRecordsKeepTheSymbolsPinned(t *testing.T) {
	const n = 1000
	whole, symbols := watchedText(n)
	split := must(whole.Split(2))
	index := must(sparsix.BuildLCE(t.Context(), split, 16, nil))
	fails(t, nil, whole.Close(), split.Close())
	churn(n)
	equal(t, "the text is kept", symbols.Value() != nil, true)
	checkLCE[byte](t, index, n)

	ok(index.Close())
	awaitCollection(t, symbols)
	runtime.KeepAlive([]any{whole, split, index})
}
