package sparsix

// #include <sparsix.h>
import "C"

import (
	"sync"
	"unsafe"
)

// NoBase is the code of a letter that is no base. It matches nothing in a DNA text. A, C, G and T are 0 to 3.
const NoBase = C.SPARSIX_DNA_NO_BASE

// Strand is one of the two strands of a sequence.
type Strand int32

// The two strands.
const (
	Forward Strand = C.SPARSIX_STRAND_FORWARD // The sequence as it was written.
	Reverse Strand = C.SPARSIX_STRAND_REVERSE // Its reverse complement.
)

// Locus says where a stretch of a DNA text comes from.
type Locus struct {
	Sequence int // The number of the sequence.
	Offset   int // Where the stretch starts in the sequence as it was written, on either strand.
	Strand   Strand
}

type (
	cDNABuilder = *C.sparsix_dna_builder
	cDNA        = *C.sparsix_dna
)

// DNABuilder collects sequences of letters, in a quarter of a byte each. Calls from several goroutines take
// turns.
type DNABuilder struct {
	handle[cDNABuilder]
	turn sync.Mutex
}

// NewDNABuilder makes a builder with no sequence.
func NewDNABuilder() (*DNABuilder, error) {
	b := new(DNABuilder)
	free := func(builder cDNABuilder) { C.sparsix_dna_builder_free(builder) }
	err := b.open(nil, nil, free, func(out *cDNABuilder) status { return C.sparsix_dna_builder_new(out) })
	return unlessFailed(b, err)
}

// alone is call for a body that must be the only one to use the builder.
func (b *DNABuilder) alone(body func() status) error {
	b.turn.Lock()
	defer b.turn.Unlock()
	return b.call(body)
}

// Begin starts the next sequence. Sequences are numbered from 0, and may be empty.
func (b *DNABuilder) Begin() error {
	return b.alone(func() status { return C.sparsix_dna_builder_begin(b.pointer) })
}

// Write adds letters to the current sequence, or to a first one if none was begun. A, C, G and T or U are
// bases, in either case. Other letters, '-', '.' and '*' take a position and match nothing. Any other byte
// gives [ErrLetter], and nothing is added then.
func (b *DNABuilder) Write(letters []byte) (int, error) {
	return unlessFailed(len(letters), b.alone(func() status {
		return C.sparsix_dna_builder_append(b.pointer, (*C.char)(unsafe.Pointer(&head(letters)[0])), size(len(letters)))
	}))
}

// WriteString is [DNABuilder.Write] for a string.
func (b *DNABuilder) WriteString(letters string) (int, error) {
	return b.Write(unsafe.Slice(unsafe.StringData(letters), len(letters)))
}

// Finish returns the sequences so far, followed by their reverse complement if bothStrands is set. They are
// a copy, so the builder can be closed, or go on.
func (b *DNABuilder) Finish(bothStrands bool) (*DNA, error) {
	d := new(DNA)
	free := func(dna cDNA) { C.sparsix_dna_free(dna) }
	b.turn.Lock()
	defer b.turn.Unlock()
	err := b.hold(func() error {
		return d.open(nil, nil, free, func(out *cDNA) status {
			return C.sparsix_dna_builder_finish(b.pointer, truth(bothStrands), out)
		})
	})
	if err == nil {
		d.sequences = int(C.sparsix_dna_sequence_count(d.pointer))
	}
	return unlessFailed(d, err)
}

// DNA is a text of sequences at 2 bits a base, and the way back from its positions to them. The sequences
// follow each other with no position between them.
type DNA struct {
	handle[cDNA]
	sequences int
}

// Text returns a new handle of the text, whose records are the stretches of bases. It keeps the symbols alive.
func (d *DNA) Text() (text *Text[byte], err error) {
	err = d.hold(func() (err error) {
		text, err = newText[byte](nil, nil, func(out *cText) status { return C.sparsix_dna_text(d.pointer, out) })
		return err
	})
	return text, err
}

// SequenceCount returns the number of sequences.
func (d *DNA) SequenceCount() int { return d.sequences }

// Sequence returns the positions of a sequence's forward strand.
func (d *DNA) Sequence(sequence int) (Interval, error) {
	var start, end size
	err := d.call(func() status { return C.sparsix_dna_sequence(d.pointer, size(sequence), &start, &end) }, sequence)
	return Interval{int(start), int(end)}, err
}

// Locate returns where the length symbols at position come from. There is at least one, and all lie in one
// strand of one sequence, as those of a match do; else the error is [ErrRange].
func (d *DNA) Locate(position, length int) (Locus, error) {
	var sequence, offset size
	var strand C.sparsix_strand
	err := d.call(func() status {
		return C.sparsix_dna_locate(d.pointer, size(position), size(length), &sequence, &offset, &strand)
	}, position, length)
	return Locus{int(sequence), int(offset), Strand(strand)}, err
}

// EncodeDNA returns the code of each letter, for use as a pattern or a query. It takes the letters that
// [DNABuilder.Write] does.
func EncodeDNA[L ~string | ~[]byte](letters L) ([]byte, error) {
	codes := append([]byte(nil), letters...)
	start := unsafe.Pointer(&head(codes)[0])
	return unlessFailed(codes, errorOf(C.sparsix_dna_encode((*C.char)(start), size(len(codes)), (*C.uint8_t)(start))))
}

// ReverseComplement replaces codes by their reverse complement. Those of no base keep their values.
func ReverseComplement(codes []byte) {
	// Only a bad pointer could fail, and a slice has none.
	C.sparsix_dna_reverse_complement((*C.uint8_t)(&head(codes)[0]), size(len(codes)))
}
