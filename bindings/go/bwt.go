package sparsix

// #include <sparsix.h>
import "C"

import (
	"context"
	"unsafe"
)

// BWTRows are some consecutive rows of a Burrows-Wheeler transform: at least one, and at most 4096.
type BWTRows struct {
	// Primary is the number of the first of these rows if that is the primary one, and else -1. That row
	// always comes first in its batch.
	Primary int
	// Symbols has the symbol of each row but the primary one.
	Symbols []byte
	// Samples has the position of the suffix of each sampled row.
	Samples []int
}

// BWTStream calls yield with the rows of the text's transform in order, until yield returns false. Row 0 is the
// empty suffix. A row's symbol is the one before its suffix, and the primary row, that of the whole text, has
// none. The rows at the multiples of step are sampled, or none if it is 0. The next rows overwrite the slices.
//
// The library allocates at most budget bytes. A text with records gives [ErrUnsupportedText]. If ctx ends first,
// the error is that of ctx.
func BWTStream(ctx context.Context, text *Text[byte], step, budget int, options *Options, yield func(BWTRows) bool) error {
	// The rows are copies, so that a slice that yield keeps never points into freed memory.
	var rows BWTRows
	forward := func(view BWTRows) bool {
		rows = BWTRows{view.Primary, append(rows.Symbols[:0], view.Symbols...), append(rows.Samples[:0], view.Samples...)}
		return yield(rows)
	}
	return text.hold(func() error {
		return options.withProgress(ctx, func(options cOptions) error {
			return withRelay(ctx, forward, func(id unsafe.Pointer) error {
				return errorOf(C.sparsix_bwt_stream(text.pointer, size(step), size(budget), options, bwtCallback, id))
			})
		})
	}, step, budget)
}

// BWTLeastBudget returns the least budget that [BWTStream] accepts.
func BWTLeastBudget(text *Text[byte], options *Options) (bytes int, err error) {
	err = text.hold(func() (err error) {
		bytes, err = estimate(options, func(options cOptions, out *size) status {
			return C.sparsix_bwt_least_budget(text.pointer, options, out)
		})
		return err
	})
	return bytes, err
}
