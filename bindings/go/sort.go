package sparsix

// #include <sparsix.h>
import "C"

import (
	"context"
	"unsafe"
)

// SortFlags say what a sort gives, and in which order. They combine with |.
type SortFlags uint32

// The flags of a sort.
const (
	SortLCPs    SortFlags = C.SPARSIX_SORT_LCPS     // A stream also gives LCP values. Sort goes by its lcps.
	SortEndLast SortFlags = C.SPARSIX_SORT_END_LAST // A suffix sorts after those that it is a proper prefix of.
)

// Sort writes the selected suffixes in order, and returns their number. Unless lcps is nil, it gets the length
// that each shares with the one before it. Slices that are too short give [ErrBufferTooSmall]. If ctx ends
// first, the error is that of ctx.
//
// suffixes may be the selection's own list. The entries that were left out then follow the sorted ones, and
// after an error the list holds all its entries in some order.
func Sort[W Word](ctx context.Context, s *Selection, suffixes, lcps []W, flags SortFlags, options *Options) (int, error) {
	var count size
	err := s.hold(func() error {
		return options.withProgress(ctx, func(options cOptions) error {
			if lcps == nil {
				return errorOf(C.sparsix_sort(s.pointer, C.uint32_t(flags), options, symbolSize[W](),
					size(len(suffixes)), unsafe.Pointer(&head(suffixes)[0]), nil, &count))
			}
			return errorOf(C.sparsix_sort(s.pointer, C.uint32_t(flags), options, symbolSize[W](),
				size(min(len(suffixes), len(lcps))), unsafe.Pointer(&head(suffixes)[0]), unsafe.Pointer(&head(lcps)[0]), &count))
		})
	})
	return unlessFailed(int(count), err)
}

// SortPeakBytes returns the most heap memory that [Sort] holds at once beside its outputs, whose words have
// wordSize bytes.
func SortPeakBytes(s *Selection, wordSize int, bound Bound, options *Options) (int, error) {
	return s.estimate(options, func(options cOptions, out *size) status {
		return C.sparsix_sort_peak_bytes(s.pointer, size(wordSize), C.sparsix_bound(bound), options, out)
	}, wordSize)
}

// maxPiece is the most ranks that a stream copies for one call of its yield.
const maxPiece = 4096

// SortStream calls yield with all ranks in order, a piece at a time, until yield returns false. lcps is nil
// without [SortLCPs]. The next piece overwrites the slices. The library allocates at most budget bytes, and the
// slices take 64 KB more. If ctx ends first, the error is that of ctx.
func SortStream(
	ctx context.Context, s *Selection, flags SortFlags, budget int, options *Options, yield func(suffixes, lcps []int) bool,
) error {
	// The pieces are copies, so that a slice that yield keeps never points into freed memory.
	var suffixes, lcps []int
	forward := func(p piece) bool {
		for start := 0; start < len(p.suffixes); start += maxPiece {
			end := min(start+maxPiece, len(p.suffixes))
			suffixes = append(suffixes[:0], p.suffixes[start:end]...)
			if p.lcps != nil {
				lcps = append(lcps[:0], p.lcps[start:end]...)
			}
			if !yield(suffixes, lcps) {
				return false
			}
		}
		return true
	}
	return s.hold(func() error {
		return options.withProgress(ctx, func(options cOptions) error {
			return withRelay(ctx, forward, func(id unsafe.Pointer) error {
				return errorOf(C.sparsix_sort_stream(s.pointer, C.uint32_t(flags), size(budget), options, sortedCallback, id))
			})
		})
	}, budget)
}

// SortStreamLeastBudget returns the least budget that [SortStream] accepts with these flags and options.
func SortStreamLeastBudget(s *Selection, flags SortFlags, options *Options) (int, error) {
	return s.estimate(options, func(options cOptions, out *size) status {
		return C.sparsix_sort_stream_least_budget(s.pointer, C.uint32_t(flags), options, out)
	})
}

func (s *Selection) estimate(options *Options, call func(cOptions, *size) status, arguments ...int) (bytes int, err error) {
	err = s.hold(func() (err error) {
		bytes, err = estimate(options, call, arguments...)
		return err
	})
	return bytes, err
}
