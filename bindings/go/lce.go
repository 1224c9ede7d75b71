package sparsix

/*
// These directives keep the results of single queries off the heap.
#cgo noescape sparsix_lce_query
#cgo nocallback sparsix_lce_query
#cgo noescape sparsix_lce_query_capped
#cgo nocallback sparsix_lce_query_capped
#cgo noescape sparsix_lce_query_left
#cgo nocallback sparsix_lce_query_left
#cgo noescape sparsix_lce_query_with_mismatches
#cgo nocallback sparsix_lce_query_with_mismatches
#cgo noescape sparsix_lce_compare
#cgo nocallback sparsix_lce_compare
#include <sparsix.h>
*/
import "C"

import (
	"cmp"
	"context"
)

// LCE is an index for longest common extensions. Its positions run from 0 to the length of the text,
// inclusive.
type LCE struct {
	structure[cLCE]
	tau int
}

func newLCE(open func(*structure[cLCE]) error) (*LCE, error) {
	x := &LCE{structure: structure[cLCE]{kind: &lceKind}}
	err := open(&x.structure)
	if err == nil {
		x.tau = int(C.sparsix_lce_tau(x.pointer))
	}
	return unlessFailed(x, err)
}

// BuildLCE builds an index of O(n/tau) words, whose queries take O(tau) time. tau is 0 for [DefaultTau], or
// at least 4. If ctx ends first, the error is that of ctx.
func BuildLCE[S Symbol](ctx context.Context, text *Text[S], tau int, options *Options) (*LCE, error) {
	return newLCE(func(s *structure[cLCE]) error {
		return s.build(ctx, &text.handle, options, func(options cOptions, out *cLCE) status {
			return C.sparsix_lce_build(text.pointer, size(tau), options, out)
		}, tau)
	})
}

// BuildLCEFromPartition is [BuildLCE] with the text and tau of a set. The index does not keep the set.
func BuildLCEFromPartition(ctx context.Context, set *Partition, options *Options) (*LCE, error) {
	return newLCE(func(s *structure[cLCE]) error {
		return set.hold(func() error {
			return s.buildOver(ctx, set.life.source, options, func(options cOptions, out *cLCE) status {
				return C.sparsix_lce_build_from_partition(set.pointer, options, out)
			})
		})
	})
}

// LoadLCE maps a saved index. text must equal the one that it was built over. The file must not be
// rewritten or shortened in place until the index is closed; Save may replace it.
func LoadLCE[S Symbol](text *Text[S], path string, options *Options) (*LCE, error) {
	return newLCE(func(s *structure[cLCE]) error { return s.loadFile(&text.handle, path, options) })
}

// LoadLCEBytes is [LoadLCE] for bytes in memory. They stay pinned, and must not change, until the index is
// closed. They are copied only if they are not aligned to 8 bytes.
func LoadLCEBytes[S Symbol](text *Text[S], data []byte, options *Options) (*LCE, error) {
	return newLCE(func(s *structure[cLCE]) error { return s.loadBytes(&text.handle, data, options) })
}

// Tau returns the tau of the index.
func (x *LCE) Tau() int { return x.tau }

// Query returns the length of the longest common prefix of the suffixes at i and j.
func (x *LCE) Query(i, j int) (int, error) {
	var length size
	err := x.call(func() status { return C.sparsix_lce_query(x.pointer, size(i), size(j), &length) }, i, j)
	return int(length), err
}

// QueryBatch answers [LCE.Query] for each pair i[k], j[k], with their cache misses overlapped.
func (x *LCE) QueryBatch(i, j []int) ([]int, error) {
	lengths := make([]int, len(i))
	err := x.hold(func() error {
		if len(i) != len(j) {
			return ErrLengthMismatch
		}
		if err := cmp.Or(nonNegative(i...), nonNegative(j...)); err != nil {
			return err
		}
		return errorOf(C.sparsix_lce_query_batch(x.pointer, sizes(i), sizes(j), size(len(i)), sizes(lengths)))
	})
	return unlessFailed(lengths, err)
}

// QueryCapped is [LCE.Query], but returns at most limit, and takes O(min(limit, tau)) time.
func (x *LCE) QueryCapped(i, j, limit int) (int, error) {
	var length size
	err := x.call(func() status {
		return C.sparsix_lce_query_capped(x.pointer, size(i), size(j), size(limit), &length)
	}, i, j, limit)
	return int(length), err
}

// QueryLeft returns how many symbols before i agree with those before j.
func (x *LCE) QueryLeft(i, j int) (int, error) {
	var length size
	err := x.call(func() status { return C.sparsix_lce_query_left(x.pointer, size(i), size(j), &length) }, i, j)
	return int(length), err
}

// QueryWithMismatches returns the greatest length for which the text from i and from j differs in at most
// mismatches places.
func (x *LCE) QueryWithMismatches(i, j, mismatches int) (int, error) {
	var length size
	err := x.call(func() status {
		return C.sparsix_lce_query_with_mismatches(x.pointer, size(i), size(j), size(mismatches), &length)
	}, i, j, mismatches)
	return int(length), err
}

// Compare orders the iLength symbols at i and the jLength symbols at j, as [slices.Compare] would.
func (x *LCE) Compare(i, iLength, j, jLength int) (int, error) {
	var order C.int
	err := x.call(func() status {
		return C.sparsix_lce_compare(x.pointer, size(i), size(iLength), size(j), size(jLength), &order)
	}, i, iLength, j, jLength)
	return int(order), err
}
