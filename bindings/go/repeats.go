package sparsix

// #include <sparsix.h>
import "C"

import (
	"context"
	"unsafe"
)

// RepeatMode says what makes a window part of the repeated ranges. A window is minLength symbols in one record.
type RepeatMode int32

// The modes of a search for repeats.
const (
	AllCopies RepeatMode = C.SPARSIX_REPEATS_ALL_COPIES // An equal window lies anywhere else in the text.
	KeepFirst RepeatMode = C.SPARSIX_REPEATS_KEEP_FIRST // An equal window starts earlier in the text.
	Against   RepeatMode = C.SPARSIX_REPEATS_AGAINST    // An equal window lies in another text.
)

// RepeatSettings are those of a search for repeats. The zero value finds all copies, in the default budget.
type RepeatSettings[S Symbol] struct {
	Mode RepeatMode
	// Other is set for the mode [Against], and only then.
	Other *Text[S]
	// Budget is the most bytes that the library allocates. 0 stands for the default.
	Budget int
}

// Repeats calls yield with each repeated range, in ascending order, until yield returns false. The ranges are the
// union of the windows that have a copy. If ctx ends first, the error is that of ctx.
func (t *Text[S]) Repeats(
	ctx context.Context, minLength int, settings RepeatSettings[S], options *Options, yield func(Interval) bool,
) error {
	return t.hold(func() error {
		return settings.search(ctx, options, yield, func(other cText, options cOptions, id unsafe.Pointer) status {
			return C.sparsix_text_repeats(t.pointer, size(minLength), C.sparsix_repeat_mode(settings.Mode), other,
				size(settings.Budget), options, rangesCallback, id)
		})
	}, minLength, settings.Budget)
}

// Repeats is [Text.Repeats] with ranges on the forward strand only. If d has both strands, a copy can lie on either.
// The mode [Against] searches all of the other text, so there it is the other that should have both.
func (d *DNA) Repeats(
	ctx context.Context, minLength int, settings RepeatSettings[byte], options *Options, yield func(Interval) bool,
) error {
	return d.hold(func() error {
		return settings.search(ctx, options, yield, func(other cText, options cOptions, id unsafe.Pointer) status {
			return C.sparsix_dna_repeats(d.pointer, size(minLength), C.sparsix_repeat_mode(settings.Mode), other,
				size(settings.Budget), options, rangesCallback, id)
		})
	}, minLength, settings.Budget)
}

// search gives call the other text, the options and the context pointer of its callback.
func (s RepeatSettings[S]) search(
	ctx context.Context, options *Options, yield func(Interval) bool, call func(cText, cOptions, unsafe.Pointer) status,
) error {
	forward := func(ranges []Interval) bool {
		for _, next := range ranges {
			if !yield(next) {
				return false
			}
		}
		return true
	}
	run := func(other cText) error {
		return options.withProgress(ctx, func(options cOptions) error {
			return withRelay(ctx, forward, func(id unsafe.Pointer) error { return errorOf(call(other, options, id)) })
		})
	}
	if s.Other == nil {
		return run(nil)
	}
	return s.Other.hold(func() error { return run(s.Other.pointer) })
}

// RepeatMemory is the memory of a search for repeats, beside its texts.
type RepeatMemory struct {
	LeastBudget, DefaultBudget int
	// TypicalPeak is a forecast for texts like prose and source code, under the default budget.
	TypicalPeak int
}

// RepeatsMemory returns the memory of a search in texts of length symbols in all.
func RepeatsMemory(length, minLength int, options *Options) (RepeatMemory, error) {
	var least, usual size
	peak, err := estimate(options, func(options cOptions, out *size) status {
		return C.sparsix_repeats_memory(size(length), size(minLength), options, &least, &usual, out)
	}, length, minLength)
	return RepeatMemory{int(least), int(usual), peak}, err
}
