package sparsix_test

import (
	"io"
	"strings"
	"sync"
	"testing"

	"sparsix"
)

func TestDNA(t *testing.T) {
	builder := must(sparsix.NewDNABuilder())
	equal(t, "Copy", must(io.Copy(builder, strings.NewReader("ACg"))), 3)
	fails(t, nil, errorFrom(builder.Write([]byte("Nu"))), builder.Begin(), builder.Begin(), errorFrom(builder.WriteString("GGA")))
	fails(t, sparsix.ErrLetter, errorFrom(builder.WriteString("AC\n")))
	equal(t, "one strand", closing(t, must(closing(t, must(builder.Finish(false))).Text())).Len(), 8)
	dna := must(builder.Finish(true))
	ok(builder.Close())

	equal(t, "SequenceCount", dna.SequenceCount(), 3)
	equal(t, "Sequence", must(dna.Sequence(2)), sparsix.Interval{Start: 5, End: 8})
	equal(t, "Locate", must(dna.Locate(4, 1)), sparsix.Locus{Sequence: 0, Offset: 4, Strand: sparsix.Forward})
	equal(t, "Locate", must(dna.Locate(8, 2)), sparsix.Locus{Sequence: 2, Offset: 1, Strand: sparsix.Reverse})
	fails(t, sparsix.ErrRange, errorFrom(dna.Locate(4, 2)), errorFrom(dna.Sequence(3)))
	fails(t, sparsix.ErrNegative, errorFrom(dna.Locate(0, -1)), errorFrom(dna.Sequence(-1)))

	text := closing(t, must(dna.Text()))
	ok(dna.Close())
	equal(t, "RecordCount", text.RecordCount(), 6)
	equal(t, "Symbols", must(text.Symbols(5, 7)), must(sparsix.EncodeDNA("GGATCCA")))
	fails(t, sparsix.ErrClosed, builder.Begin(), errorFrom(builder.Finish(true)), errorFrom(dna.Text()))
}

func TestDNAWritersTakeTurns(t *testing.T) {
	const writers, rounds = 4, 2000
	builder := closing(t, must(sparsix.NewDNABuilder()))
	var group sync.WaitGroup
	for range writers {
		group.Add(1)
		go func() {
			defer group.Done()
			for range rounds {
				must(builder.WriteString("ACN"))
			}
		}()
	}
	group.Wait()
	text := closing(t, must(closing(t, must(builder.Finish(false))).Text()))
	equal(t, "Len and RecordCount", []int{text.Len(), text.RecordCount()}, []int{3 * writers * rounds, writers * rounds})
}

func TestEncodeDNA(t *testing.T) {
	letters := []byte("AcgNU")
	codes := must(sparsix.EncodeDNA(letters))
	equal(t, "codes", codes, []byte{0, 1, 2, sparsix.NoBase, 3})
	equal(t, "letters", string(letters), "AcgNU")
	sparsix.ReverseComplement(codes)
	equal(t, "ReverseComplement", codes, must(sparsix.EncodeDNA("ANCGT")))
	sparsix.ReverseComplement(must(sparsix.EncodeDNA("")))
	fails(t, sparsix.ErrLetter, errorFrom(sparsix.EncodeDNA("A C")))
}
