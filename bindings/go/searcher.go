package sparsix

// #include <sparsix.h>
import "C"

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"
	"unsafe"
)

// Strands says which strands of the queries are searched.
type Strands int32

// The choices of strands.
const (
	StrandsBoth    Strands = C.SPARSIX_STRANDS_BOTH    // SMEMs and uniqueness are those of both together, as in bwa.
	StrandsForward Strands = C.SPARSIX_STRANDS_FORWARD // The query as it is given.
	StrandsReverse Strands = C.SPARSIX_STRANDS_REVERSE // Its reverse complement.
	StrandsEach    Strands = C.SPARSIX_STRANDS_EACH    // Both, each on its own, as in mummer.
)

// SearchSettings say what a [Searcher] finds. The zero value means MEMs of the genome's least length, on both
// strands, with every place. Later versions may add fields.
type SearchSettings struct {
	Kind    MatchKind
	Strands Strands
	// MinLength is 0 for the genome's, or a greater one.
	MinLength int
	// MaxPlaces is the most places to list for one stretch of a query, or 0 for all.
	MaxPlaces int
}

// Hit is one place of a stretch of a query in the genome. Both ranges lie on the forward strand.
type Hit struct {
	Query      int // The number of the query in its batch.
	QueryStart int // Where the stretch starts in the query as it was given.
	Length     int
	Sequence   int // The number of the genome's sequence.
	Start      int // Where the place starts in that sequence.
	Count      int // The number of hits with this stretch, also if fewer are listed.
	Strand     Strand
}

// The library's arrays are read as they are. This compiles only if the two types have one size.
var _ [unsafe.Sizeof(Hit{})]byte = [C.sizeof_sparsix_hit]byte{}

// Queries are what a [Searcher] takes: a [*Batch], or [Sequences].
type Queries interface {
	// search makes the one call into the library.
	search(searcher cSearcher, options cOptions, id unsafe.Pointer) error
}

// Sequences are queries in Go's memory, each a string or slice of letters.
type Sequences[L ~string | ~[]byte] []L

func (queries Sequences[L]) search(searcher cSearcher, options cOptions, id unsafe.Pointer) error {
	bounds := make([]int, len(queries)+1)
	for k, query := range queries {
		bounds[k+1] = bounds[k] + len(query)
	}
	letters := make([]byte, 0, bounds[len(queries)])
	for _, query := range queries {
		letters = append(letters, query...)
	}
	return errorOf(C.sparsix_searcher_find_letters(searcher, (*C.char)(unsafe.Pointer(&head(letters)[0])),
		sizes(bounds), size(len(queries)), options, hitsCallback, id))
}

func (b *Batch) search(searcher cSearcher, options cOptions, id unsafe.Pointer) error {
	return b.reading(func() error {
		return errorOf(C.sparsix_searcher_find(searcher, b.pointer, options, hitsCallback, id))
	})
}

type cSearcher = *C.sparsix_searcher

// Searcher finds the exact matches of batches of queries in a genome, which it keeps alive. It owns the memory
// that a search needs. A call that overlaps with another takes memory of its own, so goroutines that search
// much do best with a searcher each.
type Searcher struct {
	handle[cSearcher]
	genome   cGenome
	settings SearchSettings
	busy     atomic.Bool
}

// NewSearcher makes a searcher. A least length below the genome's gives [ErrBelowIndex].
func NewSearcher(genome *Genome, settings SearchSettings) (*Searcher, error) {
	s := &Searcher{genome: genome.pointer, settings: settings}
	free := func(searcher cSearcher) { C.sparsix_searcher_free(searcher) }
	err := genome.hold(func() error { return s.open(genome.life, nil, free, s.create) }, settings.MinLength, settings.MaxPlaces)
	return unlessFailed(s, err)
}

// create writes a new C searcher with the settings of s.
func (s *Searcher) create(out *cSearcher) status {
	if outcome := C.sparsix_searcher_new(s.genome, C.sparsix_match_kind(s.settings.Kind), out); outcome != C.SPARSIX_OK {
		return outcome
	}
	outcome := cmp.Or(
		C.sparsix_searcher_set_strands(*out, C.sparsix_strands(s.settings.Strands)),
		C.sparsix_searcher_set_min_length(*out, size(s.settings.MinLength)),
		C.sparsix_searcher_set_max_places(*out, size(s.settings.MaxPlaces)),
	)
	if outcome != C.SPARSIX_OK {
		C.sparsix_searcher_free(*out)
	}
	return outcome
}

// alone gives body a C searcher that no other call uses. Waiting for a turn would never end in a callback.
func (s *Searcher) alone(body func(cSearcher) error) error {
	return s.hold(func() error {
		if s.busy.CompareAndSwap(false, true) {
			defer s.busy.Store(false)
			return body(s.pointer)
		}
		var spare cSearcher
		if err := errorOf(s.create(&spare)); err != nil {
			return err
		}
		defer C.sparsix_searcher_free(spare)
		return body(spare)
	})
}

// view calls yield with arrays of hits in the library's memory.
func (s *Searcher) view(ctx context.Context, queries Queries, options *Options, yield func([]Hit) bool) error {
	return options.withProgress(ctx, func(options cOptions) error {
		return withRelay(ctx, yield, func(id unsafe.Pointer) error {
			return s.alone(func(searcher cSearcher) error { return queries.search(searcher, options, id) })
		})
	})
}

// Collect returns all hits: by query, then forward strand first, then by start along that strand, and then by
// place. The options give the threads and the progress reports of this call. A byte that is no letter of the
// genome's alphabet gives [ErrLetter].
//
// It checks ctx about every 10 ms, and returns the error of ctx if that has ended.
func (s *Searcher) Collect(ctx context.Context, queries Queries, options *Options) ([]Hit, error) {
	// A slice that grew by append would be copied and cleared many times.
	var pieces [][]Hit
	err := s.view(ctx, queries, options, func(hits []Hit) bool {
		pieces = append(pieces, slices.Clone(hits))
		return true
	})
	return unlessFailed(slices.Concat(pieces...), err)
}

// Find calls yield with the hits of [Searcher.Collect] in slices of bounded size, until it returns false. So
// memory does not grow with their number. Each slice is overwritten by the next.
func (s *Searcher) Find(ctx context.Context, queries Queries, options *Options, yield func([]Hit) bool) error {
	var buffer []Hit
	return s.view(ctx, queries, options, func(hits []Hit) bool {
		buffer = append(buffer[:0], hits...)
		return yield(buffer)
	})
}
