package sparsix_test

import (
	"runtime"
	"sync"
	"testing"
	"time"
	"weak"

	"sparsix"
)

// watchedText borrows a sample, and gives a weak pointer that shows whether that is still in memory.
func watchedText(length int) (*sparsix.Text[byte], weak.Pointer[byte]) {
	symbols := sample[byte](length)
	return must(sparsix.Borrow(symbols)), weak.Make(&symbols[0])
}

func awaitCollection(t *testing.T, watched weak.Pointer[byte]) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); watched.Value() != nil; runtime.GC() {
		if time.Now().After(deadline) {
			t.Fatal("the memory is still pinned")
		}
	}
}

func TestPinnedUntilTheLastClose(t *testing.T) {
	const n = 1000
	text, symbols := watchedText(n)
	built := must(sparsix.BuildPartition(t.Context(), text, 16, nil))
	data := must(built.MarshalBinary())
	set, buffer := must(sparsix.LoadPartitionBytes(text, data, nil)), weak.Make(&data[0])
	ok(built.Close())
	ok(text.Close())
	churn(n)
	equal(t, "the buffer is kept", buffer.Value() != nil, true)

	index := must(sparsix.BuildLCEFromPartition(t.Context(), set, nil))
	ok(set.Close())
	awaitCollection(t, buffer)
	equal(t, "the text is kept", symbols.Value() != nil, true)
	checkLCE[byte](t, index, n)

	ok(index.Close())
	awaitCollection(t, symbols)
	runtime.KeepAlive([]any{text, built, set, index})
}

func TestForgottenHandles(t *testing.T) {
	text, symbols := watchedText(1000)
	data := must(must(sparsix.BuildLCE(t.Context(), text, 16, nil)).MarshalBinary())
	must(sparsix.LoadLCEBytes(text, data, nil))
	fails(t, sparsix.ErrWrongKind, errorFrom(sparsix.LoadTreeBytes(text, data, nil)))
	buffer := weak.Make(&data[0])
	awaitCollection(t, symbols)
	awaitCollection(t, buffer)
}

func TestCloseDuringQueries(t *testing.T) {
	const n = 1000
	symbols := sample[byte](n)
	for range 20 {
		text := must(sparsix.Copy(symbols))
		index := must(sparsix.BuildLCE(t.Context(), text, 16, nil))
		ok(text.Close())
		var group sync.WaitGroup
		for worker := range 4 {
			group.Add(1)
			go func() {
				defer group.Done()
				for j := 0; ; j++ {
					length, err := index.Query(worker, j)
					if err != nil {
						fails(t, sparsix.ErrClosed, err)
						return
					}
					if length != commonPrefix(symbols[worker:], symbols[j:], 0) {
						t.Errorf("Query(%d, %d) = %d", worker, j, length)
					}
					if runtime.Gosched(); j == n/2 {
						ok(index.Close())
					}
				}
			}()
		}
		group.Wait()
	}
}

// callsWith passes value to each method and function in place of a position, a length or a count.
func callsWith(
	t *testing.T, value int, text *sparsix.Text[byte], set *sparsix.Partition, index *sparsix.LCE, tree *sparsix.Tree[byte],
) []error {
	return []error{
		errorFrom(text.Symbols(value, 0)),
		errorFrom(text.Symbols(0, value)),
		errorFrom(text.MatchRight(value, nil)),
		errorFrom(text.MatchLeft(value, nil)),
		errorFrom(text.WithRecords([]sparsix.Interval{{Start: 0, End: value}})),
		errorFrom(text.Record(value)),
		errorFrom(text.Locate(value)),
		errorFrom(text.Position(sparsix.Location{Offset: value})),
		errorFrom(sparsix.BuildPartition(t.Context(), text, value, nil)),
		errorFrom(sparsix.BuildLCE(t.Context(), text, value, nil)),
		errorFrom(sparsix.BuildLCEFromPartition(t.Context(), set, &sparsix.Options{Threads: value})),
		errorFrom(sparsix.BuildTree(t.Context(), text, []int{0, value}, nil)),
		errorFrom(sparsix.BuildStridedTree(t.Context(), text, value, nil)),
		errorFrom(set.Positions(0, value)),
		errorFrom(set.Successor(value)),
		errorFrom(index.Query(0, value)),
		errorFrom(index.QueryBatch([]int{0}, []int{value})),
		errorFrom(index.QueryCapped(0, 0, value)),
		errorFrom(index.QueryLeft(value, 0)),
		errorFrom(index.QueryWithMismatches(0, 0, value)),
		errorFrom(index.Compare(0, 0, 0, value)),
		errorFrom(tree.Suffixes(value, 0)),
		errorFrom(tree.LCPs(0, value)),
		errorFrom(tree.Leaf(value)),
		errorFrom(tree.PositionLeaf(value)),
		tree.MEMs(t.Context(), nil, value, nil),
	}
}

func TestNegativeAndClosed(t *testing.T) {
	text, tree := sampleText[byte](t, 100), stridedTree[byte](t, 100, 1)
	set, index := must(sparsix.BuildPartition(t.Context(), text, 0, nil)), must(sparsix.BuildLCE(t.Context(), text, 0, nil))
	fails(t, sparsix.ErrNegative, callsWith(t, -1, text, set, index, tree)...)
	fails(t, sparsix.ErrNegative, errorFrom(sparsix.LCEPeakBytes(-1, 0, sparsix.Typical, nil)))
	for range 2 {
		fails(t, nil, text.Close(), set.Close(), index.Close(), tree.Close(), new(sparsix.LCE).Close())
	}
	fails(t, sparsix.ErrClosed, callsWith(t, 4, text, set, index, tree)...)
	fails(t, sparsix.ErrClosed, index.Save(t.TempDir()), errorFrom(set.MarshalBinary()), errorFrom(tree.FindBatch(nil)),
		errorFrom(sparsix.LoadLCEBytes(text, nil, nil)), errorFrom(new(sparsix.LCE).Query(0, 0)))
}
