package sparsix_test

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"sparsix"
)

// The second sequence holds the reverse complement of the first, and of four more bases.
const genomeFASTA = ">one x\nGATTACAGGCTC\n>two\nnnCGTTGAGCCTGTAAUC\n>one\n"

func genomeFile(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "genome.fa")
	ok(os.WriteFile(path, []byte(content), 0o600))
	return path
}

func openGenome(t *testing.T, path string, minLength int) (*sparsix.Genome, error) {
	return sparsix.OpenGenome(t.Context(), path, sparsix.Nucleotides, minLength, nil)
}

func sampleGenome(t *testing.T) *sparsix.Genome {
	return closing(t, must(openGenome(t, genomeFile(t, genomeFASTA), 8)))
}

func TestGenomeSources(t *testing.T) {
	path, index := genomeFile(t, genomeFASTA), filepath.Join(t.TempDir(), "index")
	opened := must(openGenome(t, path, 8))
	equal(t, "Warnings", opened.Warnings(), []string{path + ":5: the name 'one' is repeated"})
	ok(opened.Save(index))
	batch := closing(t, must(sparsix.NewBatch()))
	must(closing(t, must(sparsix.OpenReader(path, sparsix.Nucleotides))).Next(batch))
	reader := closing(t, must(sparsix.OpenReader(path, sparsix.Nucleotides)))

	for minLength, genome := range map[int]*sparsix.Genome{
		5:  must(opened.WithMinLength(t.Context(), 5, nil)),
		8:  must(openGenome(t, index, 0)),
		9:  must(sparsix.ReadGenome(t.Context(), reader, 9, nil)),
		10: must(sparsix.BuildGenome(t.Context(), batch, sparsix.Nucleotides, 10, &sparsix.Options{Threads: 2})),
		12: must(openGenome(t, index, 12)),
	} {
		ok(opened.Close())
		equal(t, "sizes", []int{genome.MinLength(), genome.SequenceCount(), must(genome.SequenceLength(1))}, []int{minLength, 3, 18})
		equal(t, "Name", must(genome.Name(1)), "two")
		equal(t, "Letters", string(must(genome.Letters(1, 1, 17))), "ncgttgagcctgtaatc")
		equal(t, "no Letters", len(must(genome.Letters(2, 0, 0))), 0)
		equal(t, "hits", collect(t, closing(t, genome), superMaximal, sampleQueries), sampleSMEMs)
	}
	equal(t, "the default", closing(t, must(openGenome(t, path, 0))).MinLength(), sparsix.DefaultMinLength)
}

func TestGenomeErrors(t *testing.T) {
	genome, index := sampleGenome(t), filepath.Join(t.TempDir(), "index")
	fails(t, fs.ErrNotExist, errorFrom(openGenome(t, index, 0)), genome.Save(index+"/index"))
	ok(genome.Save(index))
	fails(t, sparsix.ErrBelowIndex, errorFrom(openGenome(t, index, 7)))
	fails(t, sparsix.ErrOtherAlphabet, errorFrom(sparsix.OpenGenome(t.Context(), index, sparsix.Letters, 0, nil)))
	fails(t, sparsix.ErrRange, errorFrom(genome.Name(3)), errorFrom(genome.SequenceLength(3)), errorFrom(genome.Letters(3, 0, 0)))
	fails(t, sparsix.ErrPosition, errorFrom(genome.Letters(0, 1, 12)), errorFrom(genome.Letters(0, 0, 1<<60)))
	fails(t, sparsix.ErrNegative, errorFrom(openGenome(t, index, -1)), errorFrom(genome.Name(-1)), errorFrom(genome.Letters(0, 0, -1)))

	var details *sparsix.FileError
	path := genomeFile(t, ">a\nAC\nG?\n")
	equal(t, "a FileError", errors.As(errorFrom(openGenome(t, path, 0)), &details), true)
	equal(t, "its message", details.Error(), path+":3: '?' cannot be part of a sequence")

	ctx, cancel := context.WithCancel(t.Context())
	cancelling := &sparsix.Options{Progress: func(stage sparsix.Stage, _ float64) {
		if stage == sparsix.StageRead {
			cancel()
		}
	}}
	fails(t, context.Canceled, errorFrom(sparsix.OpenGenome(ctx, genomeFile(t, genomeFASTA), sparsix.ACGT, 0, cancelling)))
	ok(genome.Close())
	fails(t, sparsix.ErrClosed, genome.Save(index), errorFrom(genome.Name(0)), errorFrom(sparsix.NewSearcher(genome, superMaximal)))
}
