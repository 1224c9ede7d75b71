package sparsix

// #include <sparsix.h>
import "C"

import (
	"context"
	"unsafe"
)

// DefaultMinLength is what a genome's least length of 0 stands for, unless a saved index has its own.
const DefaultMinLength = C.SPARSIX_DEFAULT_MIN_LENGTH

type cGenome = *C.sparsix_genome

// Genome holds named sequences with their matcher, in which a [Searcher] finds queries. The functions that
// make one check ctx about every 10 ms, and return its error if it has ended.
type Genome struct {
	handle[cGenome]
	minLength, sequences int
	warnings             []string
}

// build makes g own the genome that create writes.
func (g *Genome) build(
	ctx context.Context, minLength int, options *Options, create func(cOptions, *cGenome) status,
) error {
	if err := nonNegative(minLength); err != nil {
		return err
	}
	free := func(genome cGenome) { C.sparsix_genome_free(genome) }
	err := options.withProgress(ctx, func(options cOptions) error {
		return g.open(nil, nil, free, func(out *cGenome) status { return create(options, out) })
	})
	if err == nil {
		g.minLength = int(C.sparsix_genome_min_length(g.pointer))
		g.sequences = int(C.sparsix_genome_sequence_count(g.pointer))
		g.warnings = warningsOf(func(index size) *C.char { return C.sparsix_genome_warning(g.pointer, index) })
	}
	return err
}

// OpenGenome maps a saved index, or reads and indexes a sequence file, for matches of at least minLength
// letters. A failure of the library is a [*FileError]. An index must not be rewritten or shortened in place
// while the genome or a searcher of it is open.
func OpenGenome(ctx context.Context, path string, alphabet Alphabet, minLength int, options *Options) (*Genome, error) {
	g := new(Genome)
	return unlessFailed(g, withFile(path, func(path *C.char, details *C.sparsix_file_error) error {
		return g.build(ctx, minLength, options, func(options cOptions, out *cGenome) status {
			return C.sparsix_genome_open(path, C.sparsix_alphabet(alphabet), size(minLength), options, out, details)
		})
	}))
}

// ReadGenome indexes the rest of the reader's records, under its alphabet. Any warnings stay with the reader,
// which the progress callback must not use.
func ReadGenome(ctx context.Context, reader *Reader, minLength int, options *Options) (*Genome, error) {
	g := new(Genome)
	reader.turn.Lock()
	defer reader.turn.Unlock()
	return unlessFailed(g, reader.hold(func() error {
		return withDetails(reader.name, func(details *C.sparsix_file_error) error {
			return g.build(ctx, minLength, options, func(options cOptions, out *cGenome) status {
				return C.sparsix_genome_read(reader.pointer, size(minLength), options, out, details)
			})
		})
	}))
}

// BuildGenome indexes a copy of the records of batch.
func BuildGenome(ctx context.Context, batch *Batch, alphabet Alphabet, minLength int, options *Options) (*Genome, error) {
	g := new(Genome)
	return unlessFailed(g, batch.reading(func() error {
		return g.build(ctx, minLength, options, func(options cOptions, out *cGenome) status {
			return C.sparsix_genome_build(batch.pointer, C.sparsix_alphabet(alphabet), size(minLength), options, out)
		})
	}))
}

// WithMinLength returns a genome that shares these sequences, with a new matcher for another least length.
func (g *Genome) WithMinLength(ctx context.Context, minLength int, options *Options) (*Genome, error) {
	other := new(Genome)
	return unlessFailed(other, g.hold(func() error {
		return other.build(ctx, minLength, options, func(options cOptions, out *cGenome) status {
			return C.sparsix_genome_with_min_length(g.pointer, size(minLength), options, out)
		})
	}))
}

// Save writes the names, the letters and the matcher to one file, which [OpenGenome] maps. An earlier file at
// path is replaced in one step, or else stays whole.
func (g *Genome) Save(path string) error {
	return withFile(path, func(path *C.char, details *C.sparsix_file_error) error {
		return g.call(func() status { return C.sparsix_genome_save(g.pointer, path, details) })
	})
}

// MinLength returns the least length of the matches that searches find.
func (g *Genome) MinLength() int { return g.minLength }

// Warnings returns what seemed wrong in the sequence file that [OpenGenome] read.
func (g *Genome) Warnings() []string { return append([]string(nil), g.warnings...) }

// SequenceCount returns the number of sequences.
func (g *Genome) SequenceCount() int { return g.sequences }

// Name returns the name of a sequence.
func (g *Genome) Name(sequence int) (string, error) {
	var name []byte
	err := g.hold(func() (err error) {
		name, err = copyOf(func(start **C.char, length *size) status {
			return C.sparsix_genome_name(g.pointer, size(sequence), start, length)
		})
		return err
	}, sequence)
	return string(name), err
}

// SequenceLength returns the number of letters in a sequence.
func (g *Genome) SequenceLength(sequence int) (int, error) {
	var length size
	err := g.call(func() status { return C.sparsix_genome_sequence_length(g.pointer, size(sequence), &length) }, sequence)
	return int(length), err
}

// Letters returns length letters of a sequence from start on, as they match: in lower case, and with 'n' for
// any that matches nothing.
func (g *Genome) Letters(sequence, start, length int) ([]byte, error) {
	total, err := g.SequenceLength(sequence)
	if err != nil {
		return nil, err
	}
	var letters []byte
	err = g.call(func() status {
		if length > total {
			return C.SPARSIX_ERROR_POSITION
		}
		letters = make([]byte, length)
		out := (*C.char)(unsafe.Pointer(&head(letters)[0]))
		return C.sparsix_genome_letters(g.pointer, size(sequence), size(start), size(length), out)
	}, start, length)
	return unlessFailed(letters, err)
}
