package sparsix_test

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"sparsix"
)

func pack(symbols []byte, p sparsix.Packing) []byte {
	perByte := 8 / p.Bits
	data := make([]byte, (p.First+len(symbols)+perByte-1)/perByte)
	for k, symbol := range symbols {
		slot := (p.First + k) % perByte
		if p.Order == sparsix.HighBitsFirst {
			slot = perByte - 1 - slot
		}
		data[(p.First+k)/perByte] |= symbol << (slot * p.Bits)
	}
	return data
}

func TestPacked(t *testing.T) {
	for _, bits := range []int{2, 4} {
		for _, order := range []sparsix.BitOrder{sparsix.LowBitsFirst, sparsix.HighBitsFirst} {
			for _, first := range []int{0, 1, 7} {
				testPacked(t, sparsix.Packing{First: first, Length: 300, Bits: bits, Order: order})
			}
		}
	}
}

func testPacked(t *testing.T, p sparsix.Packing) {
	symbols, path := sample[byte](p.Length), filepath.Join(t.TempDir(), "text")
	for k := range symbols {
		symbols[k] &= 1<<p.Bits - 1
	}
	data := pack(symbols, p)
	ok(os.WriteFile(path, append([]byte("head"), data...), 0o600))
	borrowed := closing(t, must(sparsix.BorrowPacked(data, p)))
	mapped := closing(t, must(sparsix.MapPacked(path, 4, p)))
	copied, packing, err := borrowed.Packed()
	ok(err)
	equal(t, "Packed", copied, data[p.First*p.Bits/8:])
	for _, text := range []*sparsix.Text[byte]{borrowed, mapped, closing(t, must(sparsix.BorrowPacked(copied, packing)))} {
		equal(t, "SymbolBits", text.SymbolBits(), p.Bits)
		equal(t, "Symbols", must(text.Symbols(7, text.Len()-7)), symbols[7:])
		tree := closing(t, must(sparsix.BuildStridedTree(t.Context(), text, 3, nil)))
		equal(t, "Suffixes", must(tree.Suffixes(0, tree.Len())), sortedSuffixes(symbols, 3))
	}
	fails(t, sparsix.ErrTruncated,
		errorFrom(sparsix.BorrowPacked(data[:len(data)-1], p)), errorFrom(sparsix.MapPacked(path, 5, p)))
}

func TestPackedErrors(t *testing.T) {
	words := []uint64{0x1B}
	borrow := func(p sparsix.Packing) error { return errorFrom(sparsix.BorrowPacked(words, p)) }
	text := closing(t, must(sparsix.BorrowPacked(words, sparsix.Packing{Length: 32, Bits: 2})))
	equal(t, "Symbols", must(text.Symbols(0, 5)), []byte{3, 2, 1, 0, 0})
	fails(t, sparsix.ErrTruncated, borrow(sparsix.Packing{First: 1, Length: 32, Bits: 2}),
		borrow(sparsix.Packing{First: math.MaxInt, Length: math.MaxInt, Bits: 2}))
	fails(t, sparsix.ErrSymbolBits, borrow(sparsix.Packing{}), borrow(sparsix.Packing{Bits: 8}))
	fails(t, sparsix.ErrChoice, borrow(sparsix.Packing{Bits: 2, Order: 2}))
	fails(t, sparsix.ErrNegative, borrow(sparsix.Packing{First: -1, Bits: 2}),
		errorFrom(sparsix.MapPacked("file", -1, sparsix.Packing{Bits: 2})))
	_, _, err := sampleText[uint16](t, 10).Packed()
	fails(t, sparsix.ErrNotPacked, err)

	data, _, err := closing(t, must(sparsix.BorrowPacked[byte](nil, sparsix.Packing{First: 1, Bits: 2}))).Packed()
	equal(t, "the bytes of an empty text", len(must(data, err)), 0)
}
