package sparsix_test

import (
	"testing"

	"sparsix"
)

func TestBWTStream(t *testing.T) {
	text := closing(t, must(sparsix.BorrowString("banana")))
	budget := must(sparsix.BWTLeastBudget(text, nil))
	all := sparsix.BWTRows{Primary: -1}
	ok(sparsix.BWTStream(t.Context(), text, 2, budget, nil, func(rows sparsix.BWTRows) bool {
		all.Primary = max(all.Primary, rows.Primary)
		all.Symbols, all.Samples = append(all.Symbols, rows.Symbols...), append(all.Samples, rows.Samples...)
		return true
	}))
	equal(t, "rows", all, sparsix.BWTRows{Primary: 4, Symbols: []byte("annbaa"), Samples: []int{6, 3, 0, 2}})

	var primaries []int
	stop := func(rows sparsix.BWTRows) bool {
		primaries = append(primaries, rows.Primary)
		return false
	}
	ok(sparsix.BWTStream(t.Context(), text, 0, budget, nil, stop))
	equal(t, "primary rows before the stop", primaries, []int{-1})
	fails(t, sparsix.ErrBudget, sparsix.BWTStream(t.Context(), text, 0, budget-1, nil, stop))
	fails(t, sparsix.ErrUnsupportedText, errorFrom(sparsix.BWTLeastBudget(closing(t, must(text.Split('n'))), nil)))
}
