package sparsix

/*
#include <sparsix.h>

extern int sparsixGoProgress(void *, sparsix_stage, double);
extern int sparsixGoOccurrence(void *, size_t);
extern int sparsixGoMEM(void *, size_t, size_t, size_t);
extern int sparsixGoSorted(void *, size_t *, size_t *, size_t);
extern int sparsixGoBWT(void *, size_t, uint8_t *, size_t, size_t *, size_t);
extern int sparsixGoHits(void *, sparsix_hit *, size_t);
extern int sparsixGoRanges(void *, size_t *, size_t);
*/
import "C"

import (
	"context"
	"runtime"
	"runtime/cgo"
	"unsafe"
)

var (
	progressCallback   = C.sparsix_progress_callback(C.sparsixGoProgress)
	occurrenceCallback = C.sparsix_occurrence_callback(C.sparsixGoOccurrence)
	memCallback        = C.sparsix_mem_callback(C.sparsixGoMEM)
	sortedCallback     = C.sparsix_sorted_callback(C.sparsixGoSorted)
	bwtCallback        = C.sparsix_bwt_callback(C.sparsixGoBWT)
	hitsCallback       = C.sparsix_hits_callback(C.sparsixGoHits)
	rangesCallback     = C.sparsix_ranges_callback(C.sparsixGoRanges)
)

// A relay takes events of type E from the library to a Go function, and brings back why that stopped.
type relay[E any] struct {
	ctx      context.Context
	yield    func(E) bool
	ctxErr   error
	panicked bool
	panicVal any
}

// withRelay gives call the context pointer for a callback whose events go to yield. Once call has returned,
// it resumes a panic of yield, or reports that ctx ended the call.
func withRelay[E any](ctx context.Context, yield func(E) bool, call func(unsafe.Pointer) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	r := &relay[E]{ctx: ctx, yield: yield}
	id := cgo.NewHandle(r)
	defer id.Delete()
	// The options keep the pointer from one C call to the next.
	var pinner runtime.Pinner
	pinner.Pin(&id)
	defer pinner.Unpin()

	err := call(unsafe.Pointer(&id))
	if r.panicked {
		panic(r.panicVal)
	}
	if r.ctxErr != nil {
		return r.ctxErr
	}
	return err
}

// deliver returns 0 for the library to go on. No panic leaves it, since the library's frames lie below.
func deliver[E any](id unsafe.Pointer, event E) (stop C.int) {
	r := (*cgo.Handle)(id).Value().(*relay[E])
	// Both values stay as they are set here if yield panics.
	stop = 1
	r.panicked = true
	defer func() { r.panicVal = recover() }()
	r.ctxErr = r.ctx.Err()
	if r.ctxErr == nil && r.yield(event) {
		stop = 0
	}
	r.panicked = false
	return stop
}

type progress struct {
	stage    Stage
	fraction float64
}

//export sparsixGoProgress
func sparsixGoProgress(id unsafe.Pointer, stage C.sparsix_stage, fraction C.double) C.int {
	return deliver(id, progress{Stage(stage), float64(fraction)})
}

//export sparsixGoOccurrence
func sparsixGoOccurrence(id unsafe.Pointer, position C.size_t) C.int {
	return deliver(id, int(position))
}

//export sparsixGoMEM
func sparsixGoMEM(id unsafe.Pointer, text, query, length C.size_t) C.int {
	return deliver(id, MEM{Text: int(text), Query: int(query), Length: int(length)})
}

// A piece views the next ranks of a stream in the library's memory, until the callback returns.
type piece struct {
	suffixes, lcps []int
}

//export sparsixGoSorted
func sparsixGoSorted(id unsafe.Pointer, suffixes, lcps *C.size_t, count C.size_t) C.int {
	return deliver(id, piece{ints(suffixes, count), ints(lcps, count)})
}

//export sparsixGoBWT
func sparsixGoBWT(
	id unsafe.Pointer, primary C.size_t, symbols *C.uint8_t, symbolCount C.size_t, samples *C.size_t, sampleCount C.size_t,
) C.int {
	// SIZE_MAX becomes -1.
	return deliver(id, BWTRows{int(primary), unsafe.Slice((*byte)(symbols), symbolCount), ints(samples, sampleCount)})
}

//export sparsixGoHits
func sparsixGoHits(id unsafe.Pointer, hits *C.sparsix_hit, count C.size_t) C.int {
	return deliver(id, unsafe.Slice((*Hit)(unsafe.Pointer(hits)), count))
}

//export sparsixGoRanges
func sparsixGoRanges(id unsafe.Pointer, bounds *C.size_t, count C.size_t) C.int {
	return deliver(id, unsafe.Slice((*Interval)(unsafe.Pointer(bounds)), count))
}
