package sparsix_test

import (
	"context"
	"testing"

	"sparsix"
)

type repeatSettings = sparsix.RepeatSettings[byte]

type repeater interface {
	Repeats(context.Context, int, repeatSettings, *sparsix.Options, func(sparsix.Interval) bool) error
}

// repeatBounds returns the start and the end of at most limit ranges.
func repeatBounds(source repeater, minLength int, settings repeatSettings, limit int) (bounds []int, err error) {
	err = source.Repeats(context.Background(), minLength, settings, nil, func(next sparsix.Interval) bool {
		bounds = append(bounds, next.Start, next.End)
		return len(bounds) < 2*limit
	})
	return bounds, err
}

func TestRepeats(t *testing.T) {
	text, other := closing(t, must(sparsix.BorrowString("abracadabra"))), must(sparsix.BorrowString("cadence"))
	against := repeatSettings{Mode: sparsix.Against, Other: other}
	equal(t, "all copies", must(repeatBounds(text, 3, repeatSettings{}, 9)), []int{0, 4, 7, 11})
	equal(t, "stopped", must(repeatBounds(text, 3, repeatSettings{}, 1)), []int{0, 4})
	equal(t, "keep first", must(repeatBounds(text, 3, repeatSettings{Mode: sparsix.KeepFirst}, 9)), []int{7, 11})
	equal(t, "against", must(repeatBounds(text, 3, against, 9)), []int{4, 7})
	ok(other.Close())
	fails(t, sparsix.ErrClosed, errorFrom(repeatBounds(text, 3, against, 9)))
	fails(t, sparsix.ErrNegative, errorFrom(repeatBounds(text, -1, repeatSettings{}, 9)))

	least := must(sparsix.RepeatsMemory(text.Len(), 3, nil)).LeastBudget
	fails(t, nil, errorFrom(repeatBounds(text, 3, repeatSettings{Budget: least}, 9)))
	fails(t, sparsix.ErrBudget, errorFrom(repeatBounds(text, 3, repeatSettings{Budget: least - 1}, 9)))
}

func TestRepeatsOnBothStrands(t *testing.T) {
	builder := closing(t, must(sparsix.NewDNABuilder()))
	must(builder.WriteString("AACCNGGTT"))
	dna := closing(t, must(builder.Finish(true)))
	equal(t, "ranges", must(repeatBounds(dna, 4, repeatSettings{}, 9)), []int{0, 4, 5, 9})
}
