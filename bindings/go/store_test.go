package sparsix_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"sparsix"
)

type stored interface {
	Bytes() int
	Save(path string) error
	MarshalBinary() ([]byte, error)
	Close() error
}

const storedLength = 1000

func testStore[H stored](
	t *testing.T,
	built H,
	load func(*sparsix.Text[uint16], string, *sparsix.Options) (H, error),
	loadBytes func(*sparsix.Text[uint16], []byte, *sparsix.Options) (H, error),
	check func(H),
) {
	path, text := filepath.Join(t.TempDir(), "saved"), sampleText[uint16](t, storedLength)
	ok(closing(t, built).Save(path))
	data := must(built.MarshalBinary())
	equal(t, "file", must(os.ReadFile(path)), data)
	equal(t, "Bytes is positive", built.Bytes() > 0, true)

	damaged, other := slices.Clone(data), closing(t, must(sparsix.Borrow(make([]uint16, storedLength))))
	damaged[len(data)/2] ^= 1
	fails(t, sparsix.ErrDamaged, errorFrom(loadBytes(text, damaged, nil)))
	fails(t, sparsix.ErrTruncated, errorFrom(loadBytes(text, data[:len(data)-8], nil)))
	fails(t, sparsix.ErrTextMismatch, errorFrom(load(other, path, nil)))
	fails(t, os.ErrNotExist, errorFrom(load(text, path+"2", nil)), built.Save(path+"2/saved"))
	closing(t, must(load(other, path, &sparsix.Options{SkipVerify: true})))

	misaligned := append([]byte{0}, data...)[1:]
	loaded := []H{
		must(load(text, path, nil)),
		must(loadBytes(text, slices.Clone(data), nil)),
		must(loadBytes(text, misaligned, nil)),
	}
	ok(text.Close())
	churn(len(data))
	for _, handle := range loaded {
		check(closing(t, handle))
	}
}

func TestStorePartition(t *testing.T) {
	set := must(sparsix.BuildPartition(t.Context(), sampleText[uint16](t, storedLength), 16, nil))
	testStore(t, set, sparsix.LoadPartition, sparsix.LoadPartitionBytes, func(loaded *sparsix.Partition) {
		equal(t, "Positions", must(loaded.Positions(0, loaded.Len())), must(set.Positions(0, set.Len())))
	})
}

func TestStoreLCE(t *testing.T) {
	text := sampleText[uint16](t, storedLength)
	index := must(sparsix.BuildLCE(t.Context(), text, 16, nil))
	testStore(t, index, sparsix.LoadLCE, sparsix.LoadLCEBytes, func(loaded *sparsix.LCE) {
		checkLCE[uint16](t, loaded, storedLength)
	})
	fails(t, sparsix.ErrWrongKind, errorFrom(sparsix.LoadTreeBytes(text, must(index.MarshalBinary()), nil)))
}

func TestStoreTree(t *testing.T) {
	tree := stridedTree[uint16](t, storedLength, 5)
	testStore(t, tree, sparsix.LoadTree, sparsix.LoadTreeBytes, func(loaded *sparsix.Tree[uint16]) {
		equal(t, "Step", loaded.Step(), 5)
		equal(t, "Suffixes", must(loaded.Suffixes(0, loaded.Len())), sortedSuffixes(sample[uint16](storedLength), 5))
	})
}
