package sparsix_test

import (
	"encoding/binary"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"sparsix"
)

func TestText(t *testing.T) {
	type base uint16
	eachWidth(t, testText[uint8], testText[base], testText[uint32], testText[uint64])
}

func testText[S sparsix.Symbol](t *testing.T) {
	const n = 300
	symbols, original, path := sample[S](n), sample[S](n), filepath.Join(t.TempDir(), "text")
	ok(os.WriteFile(path, must(binary.Append(nil, binary.NativeEndian, symbols)), 0o600))
	copied, mapped := closing(t, must(sparsix.Copy(original))), closing(t, must(sparsix.Map[S](path)))
	clear(original)
	for _, text := range []*sparsix.Text[S]{sampleText[S](t, n), copied, mapped} {
		equal(t, "Len", text.Len(), n)
		equal(t, "Symbols", must(text.Symbols(7, n-7)), symbols[7:])
		other := symbols[100:150]
		for at := range n + 1 {
			equal(t, "MatchRight", must(text.MatchRight(at, other)), commonPrefix(symbols[at:], other, 0))
			equal(t, "MatchLeft", must(text.MatchLeft(at, other)), commonSuffix(symbols[:at], other))
		}
		fails(t, sparsix.ErrPosition, errorFrom(text.Symbols(n, 1)), errorFrom(text.MatchRight(n+1, nil)))
	}
	empty := closing(t, must(sparsix.Borrow[S](nil)))
	equal(t, "empty Symbols", len(must(empty.Symbols(0, 0))), 0)
	equal(t, "empty tree", closing(t, must(sparsix.BuildTree(t.Context(), empty, nil, nil))).Len(), 0)
}

func TestBorrowString(t *testing.T) {
	for _, s := range []string{"", "literal", t.TempDir()} {
		text := closing(t, must(sparsix.BorrowString(s)))
		equal(t, "Symbols", string(must(text.Symbols(0, text.Len()))), s)
	}
}

func TestSymbolsBesidePointers(t *testing.T) {
	record := &struct {
		pointer *int
		symbols [6]byte
	}{new(int), [6]byte([]byte("banana"))}
	text := closing(t, must(sparsix.Borrow(record.symbols[:])))
	tree := closing(t, must(sparsix.BuildStridedTree(t.Context(), text, 1, nil)))
	ana := sparsix.Ranks{First: 1, Count: 2}
	equal(t, "Find", must(tree.Find(record.symbols[3:])), ana)
	equal(t, "FindBatch", must(tree.FindBatch([][]byte{record.symbols[3:]})), []sparsix.Ranks{ana})
}

func TestMapErrors(t *testing.T) {
	path := filepath.Join(t.TempDir(), "text")
	missing := errorFrom(sparsix.Map[byte](path))
	fails(t, sparsix.ErrNotFound, missing)
	fails(t, fs.ErrNotExist, missing)
	equal(t, "path", missing.(*fs.PathError).Path, path)
	ok(os.WriteFile(path, []byte("odd"), 0o600))
	fails(t, sparsix.ErrPartialSymbol, errorFrom(sparsix.Map[uint16](path)))
	fails(t, fs.ErrInvalid, errorFrom(sparsix.Map[byte](path+"\x00more")))
	fails(t, sparsix.ErrNotAFile, errorFrom(sparsix.Map[byte](t.TempDir())))
}
