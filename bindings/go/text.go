package sparsix

// #include <sparsix.h>
import "C"

import "unsafe"

// Symbol is the type of a text's symbols. They compare by value, and every value is allowed.
type Symbol interface {
	~uint8 | ~uint16 | ~uint32 | ~uint64
}

type cText = *C.sparsix_text

// Text is a read-only sequence of symbols.
type Text[S Symbol] struct {
	handle[cText]
	length, bits, records int
}

// newText opens a text as [handle.open] does.
func newText[S Symbol](source *lifetime, borrowed *byte, create func(out *cText) status) (*Text[S], error) {
	t := new(Text[S])
	if err := t.open(source, borrowed, func(text cText) { C.sparsix_text_free(text) }, create); err != nil {
		return nil, err
	}
	t.length = int(C.sparsix_text_len(t.pointer))
	t.bits = int(C.sparsix_text_symbol_bits(t.pointer))
	t.records = int(C.sparsix_text_record_count(t.pointer))
	return t, nil
}

// Borrow makes a text of symbols without copying them. They stay pinned, and must not change, until the
// text and every structure over it are closed and their calls have returned.
func Borrow[S Symbol](symbols []S) (*Text[S], error) {
	return newText[S](nil, &head(symbols)[0], func(out *cText) status {
		return C.sparsix_text_borrow(unsafe.Pointer(&head(symbols)[0]), size(len(symbols)), symbolSize[S](), out)
	})
}

// BorrowString is [Borrow] for the bytes of a string.
func BorrowString(s string) (*Text[byte], error) {
	return Borrow(unsafe.Slice(unsafe.StringData(s), len(s)))
}

// Copy makes a text that owns a copy of symbols.
func Copy[S Symbol](symbols []S) (*Text[S], error) {
	return newText[S](nil, nil, func(out *cText) status {
		return C.sparsix_text_copy(unsafe.Pointer(&head(symbols)[0]), size(len(symbols)), symbolSize[S](), out)
	})
}

// Map maps a whole file of symbols, in the machine's byte order. The file must not be rewritten or
// shortened in place until the text and every structure over it are closed.
func Map[S Symbol](path string) (text *Text[S], err error) {
	err = withPath("map", path, func(path *C.char) (err error) {
		text, err = newText[S](nil, nil, func(out *cText) status {
			return C.sparsix_text_map(path, symbolSize[S](), out)
		})
		return err
	})
	return text, err
}

// Len returns the number of symbols.
func (t *Text[S]) Len() int { return t.length }

// SymbolBits returns the bits in one symbol as it is stored: 2, 4, 8, 16, 32 or 64.
func (t *Text[S]) SymbolBits() int { return t.bits }

// Symbols returns a copy of the length symbols from position on, whatever the storage and the records.
func (t *Text[S]) Symbols(position, length int) (symbols []S, err error) {
	err = t.hold(func() error {
		if length > t.length-position {
			return ErrPosition
		}
		symbols = make([]S, length)
		return errorOf(C.sparsix_text_read(t.pointer, size(position), size(length), unsafe.Pointer(&head(symbols)[0])))
	}, position, length)
	return unlessFailed(symbols, err)
}

// MatchRight returns how many symbols from position on agree with the start of symbols.
func (t *Text[S]) MatchRight(position int, symbols []S) (int, error) {
	var matched size
	err := t.call(func() status {
		return C.sparsix_text_match_right(t.pointer, size(position),
			unsafe.Pointer(&head(symbols)[0]), size(len(symbols)), &matched)
	}, position)
	return int(matched), err
}

// MatchLeft returns how many symbols before position agree with the end of symbols.
func (t *Text[S]) MatchLeft(position int, symbols []S) (int, error) {
	var matched size
	err := t.call(func() status {
		return C.sparsix_text_match_left(t.pointer, size(position),
			unsafe.Pointer(&head(symbols)[0]), size(len(symbols)), &matched)
	}, position)
	return int(matched), err
}
