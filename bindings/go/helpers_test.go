package sparsix_test

import (
	"errors"
	"io"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"sparsix"
)

// must unwraps a result that has no reason to fail.
func must[T any](result T, err error) T {
	ok(err)
	return result
}

func ok(err error) {
	if err != nil {
		panic(err)
	}
}

func errorFrom[T any](_ T, err error) error { return err }

// closing closes a handle at the end of the test.
func closing[H io.Closer](t *testing.T, handle H) H {
	t.Cleanup(func() { ok(handle.Close()) })
	return handle
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

func fails(t *testing.T, want error, got ...error) {
	t.Helper()
	for k, err := range got {
		if !errors.Is(err, want) {
			t.Errorf("call %d: got error %v, want %v", k, err, want)
		}
	}
}

// eachWidth runs one instance of a generic test for each symbol size.
func eachWidth(t *testing.T, one, two, four, eight func(*testing.T)) {
	t.Run("1", one)
	t.Run("2", two)
	t.Run("4", four)
	t.Run("8", eight)
}

// sample returns the same symbols each time: random ones, repeats and runs, with the highest bit in use.
func sample[S sparsix.Symbol](length int) []S {
	random := rand.New(rand.NewPCG(1, 2))
	alphabet := []S{0, 1, ^S(0) / 2, ^S(0)}
	symbols := []S{1}
	for len(symbols) < length {
		from, repeat := random.IntN(len(symbols)), random.IntN(16) == 0
		symbols = append(symbols, alphabet[random.IntN(len(alphabet))])
		for k := 0; repeat && k < 60; k++ {
			symbols = append(symbols, symbols[from+k])
		}
	}
	return symbols[:length]
}

// churn collects garbage, and overwrites freed blocks of this many bytes.
func churn(bytes int) {
	for range 3 {
		runtime.GC()
		blocks := make([][]byte, 64)
		for k := range blocks {
			blocks[k] = slices.Repeat([]byte{0xA5}, bytes)
		}
		runtime.KeepAlive(blocks)
	}
}

// sampleText borrows a sample that nothing else refers to.
func sampleText[S sparsix.Symbol](t *testing.T, length int) *sparsix.Text[S] {
	return closing(t, must(sparsix.Borrow(sample[S](length))))
}

func stridedTree[S sparsix.Symbol](t *testing.T, length, step int) *sparsix.Tree[S] {
	return closing(t, must(sparsix.BuildStridedTree(t.Context(), sampleText[S](t, length), step, nil)))
}

// commonPrefix returns the greatest length for which a and b differ in at most mismatches places.
func commonPrefix[S comparable](a, b []S, mismatches int) int {
	for k := range min(len(a), len(b)) {
		if a[k] != b[k] {
			if mismatches--; mismatches < 0 {
				return k
			}
		}
	}
	return min(len(a), len(b))
}

func commonSuffix[S comparable](a, b []S) (length int) {
	for length < min(len(a), len(b)) && a[len(a)-1-length] == b[len(b)-1-length] {
		length++
	}
	return length
}

// sortedSuffixes returns every step-th position, in the order of their suffixes.
func sortedSuffixes[S sparsix.Symbol](symbols []S, step int) (positions []int) {
	for position := 0; position < len(symbols); position += step {
		positions = append(positions, position)
	}
	slices.SortFunc(positions, func(a, b int) int { return slices.Compare(symbols[a:], symbols[b:]) })
	return positions
}

// checkLCE compares an index over sample[S](length) with naive answers.
func checkLCE[S sparsix.Symbol](t *testing.T, index *sparsix.LCE, length int) {
	t.Helper()
	symbols := sample[S](length)
	var is, js, want []int
	for i := 0; i <= length; i += 125 {
		for j := range length + 1 {
			is, js, want = append(is, i), append(js, j), append(want, commonPrefix(symbols[i:], symbols[j:], 0))
		}
	}
	equal(t, "QueryBatch", must(index.QueryBatch(is, js)), want)
}
