package sparsix_test

import (
	"errors"
	"io/fs"
	"os"
	"sync"
	"syscall"
	"testing"

	"sparsix"
)

const sampleReads = "../../tests/samples/reads.fq"

// readerOf reads text through a pipe whose own descriptors are closed.
func readerOf(t *testing.T, text string, alphabet sparsix.Alphabet) *sparsix.Reader {
	out, in, err := os.Pipe()
	ok(err)
	must(in.WriteString(text))
	reader := closing(t, must(sparsix.NewReader(out, alphabet)))
	fails(t, nil, in.Close(), out.Close())
	return reader
}

func TestBatch(t *testing.T) {
	batch := must(sparsix.NewBatch())
	fails(t, nil, batch.Add("one", []byte("ACgt")), batch.Add("", nil))
	equal(t, "Len", batch.Len(), 2)
	equal(t, "Name", []string{must(batch.Name(0)), must(batch.Name(1))}, []string{"one", ""})
	equal(t, "Letters", must(batch.Letters(0)), []byte("ACgt"))
	fails(t, sparsix.ErrRange, errorFrom(batch.Name(2)), errorFrom(batch.Letters(2)))
	fails(t, sparsix.ErrNegative, errorFrom(batch.Name(-1)))
	ok(batch.Clear())
	equal(t, "Len", batch.Len(), 0)
	ok(batch.Close())
	fails(t, sparsix.ErrClosed, batch.Add("a", nil), errorFrom(batch.Name(0)))
}

func TestBatchIsNotChangedWhileItIsRead(t *testing.T) {
	batch := closing(t, must(sparsix.NewBatch()))
	ok(batch.Add("first", nil))
	var group sync.WaitGroup
	for range 4 {
		group.Add(1)
		go func() {
			defer group.Done()
			for range 2000 {
				if err := batch.Add("another", []byte("ACGT")); err != nil {
					fails(t, sparsix.ErrBusy, err)
				}
				if name, err := batch.Name(0); name != "first" {
					fails(t, sparsix.ErrBusy, err)
				}
			}
		}()
	}
	group.Wait()
}

func TestReaderGivesBatchesOfEachCompression(t *testing.T) {
	for _, ending := range []string{"", ".gz", ".bz2", ".xz", ".zst"} {
		reader := closing(t, must(sparsix.OpenReader(sampleReads+ending, sparsix.Nucleotides)))
		reader.BatchBytes = 300
		var firsts []string
		for batch, err := range reader.Batches() {
			ok(err)
			firsts = append(firsts, must(batch.Name(0)))
		}
		equal(t, "first names", firsts, []string{"read0", "read5", "read10"})
		equal(t, "Warnings", len(reader.Warnings()), 0)
	}
}

func TestReaderWarns(t *testing.T) {
	reader := readerOf(t, ">p\nMKVL\n>p\nE\n", sparsix.Letters)
	batch := closing(t, must(sparsix.NewBatch()))
	equal(t, "Next", must(reader.Next(batch)), true)
	equal(t, "Letters", must(batch.Letters(0)), []byte("MKVL"))
	equal(t, "Next", must(reader.Next(batch)), false)
	equal(t, "Warnings", reader.Warnings(), []string{"|0:3: the name 'p' is repeated"})
	ok(reader.Close())
	fails(t, sparsix.ErrClosed, errorFrom(reader.Next(batch)))
}

func TestFileErrorHasTheDetails(t *testing.T) {
	var failures []error
	for _, err := range readerOf(t, ">a\nAC\n>b\n?", sparsix.Nucleotides).Batches() {
		failures = append(failures, err)
	}
	want := &sparsix.FileError{Err: sparsix.ErrLetter, Path: "|0", Line: 4, Cause: "'?' cannot be part of a sequence"}
	equal(t, "failures", failures, []error{want})
	equal(t, "Error", want.Error(), "|0:4: '?' cannot be part of a sequence")

	_, err := sparsix.OpenReader("/no/such/file", sparsix.Nucleotides)
	for _, cause := range []error{sparsix.ErrNotFound, fs.ErrNotExist, syscall.ENOENT} {
		equal(t, "Is", errors.Is(err, cause), true)
	}
	equal(t, "Error", err.Error(), "/no/such/file: cannot open: No such file or directory")
	fails(t, syscall.EINVAL, errorFrom(sparsix.OpenReader("a\x00b", sparsix.Nucleotides)))
	fails(t, sparsix.ErrChoice, errorFrom(sparsix.OpenReader(sampleReads, 3)))
}
