package sparsix

// #include <sparsix.h>
import "C"

import (
	"context"
	"unsafe"
)

// MEM is a maximal exact match: one that can be extended at neither end.
type MEM struct {
	Text   int // Where it starts in the text.
	Query  int // Where it starts in the query.
	Length int // Its number of symbols.
}

// Occurrences calls yield with each position at which pattern occurs, indexed or not: once each, in no
// particular order, until yield returns false. The tree must be strided, with a step of at most
// len(pattern). It heeds ctx as [Tree.MEMs] does.
func (t *Tree[S]) Occurrences(ctx context.Context, pattern []S, yield func(position int) bool) error {
	return withRelay(ctx, yield, func(id unsafe.Pointer) error {
		return t.call(func() status {
			return C.sparsix_sst_occurrences(t.pointer,
				unsafe.Pointer(&head(pattern)[0]), size(len(pattern)), occurrenceCallback, id)
		})
	})
}

// MEMs calls yield with each maximal exact match of at least minLength symbols between the text and query:
// once each, in no particular order, until yield returns false. The tree must be strided, with a step of
// at most minLength. A [Matcher] is faster, and has more kinds of matches.
//
// It checks ctx at the start and before each match, and returns the error of ctx if that has ended. A
// stretch of the query without matches is not interrupted.
func (t *Tree[S]) MEMs(ctx context.Context, query []S, minLength int, yield func(MEM) bool) error {
	return withRelay(ctx, yield, func(id unsafe.Pointer) error {
		return t.call(func() status {
			return C.sparsix_sst_mems(t.pointer,
				unsafe.Pointer(&head(query)[0]), size(len(query)), size(minLength), memCallback, id)
		}, minLength)
	})
}
