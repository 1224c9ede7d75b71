package sparsix

// #include <sparsix.h>
import "C"

import (
	"slices"
	"unsafe"
)

// BitOrder says where the first symbol of each byte of a packed text lies.
type BitOrder int32

// The two orders.
const (
	LowBitsFirst  BitOrder = C.SPARSIX_LOW_BITS_FIRST  // As in minimap2, bowtie2 and sdsl.
	HighBitsFirst BitOrder = C.SPARSIX_HIGH_BITS_FIRST // As in bwa's .pac, UCSC's .2bit and BAM.
)

// Packing says how bytes hold a packed text.
type Packing struct {
	First  int // The number of other symbols that come before the text.
	Length int // The number of symbols in the text.
	Bits   int // The bits in one symbol: 2 or 4.
	Order  BitOrder
}

// BorrowPacked is [Borrow] for symbols that are packed into the bytes of words. The text gives exactly the
// results of the same symbols held a byte each, and its patterns take a byte a symbol. Too few words give
// [ErrTruncated].
func BorrowPacked[W Symbol](words []W, p Packing) (*Text[byte], error) {
	if err := nonNegative(p.First, p.Length, p.Bits); err != nil {
		return nil, err
	}
	if p.Bits != 2 && p.Bits != 4 {
		return nil, ErrSymbolBits
	}
	if room := len(words) * int(symbolSize[W]()) * (8 / p.Bits); p.Length > max(room-p.First, 0) {
		return nil, ErrTruncated
	}
	return newText[byte](nil, &head(words)[0], func(out *cText) status {
		return C.sparsix_text_borrow_packed(unsafe.Pointer(&head(words)[0]),
			size(p.First), size(p.Length), size(p.Bits), C.sparsix_bit_order(p.Order), out)
	})
}

// MapPacked is [BorrowPacked] for the bytes of a file from offset on, which it maps as [Map] does.
func MapPacked(path string, offset int, p Packing) (text *Text[byte], err error) {
	err = withPath("map", path, func(path *C.char) (err error) {
		if err := nonNegative(offset, p.First, p.Length, p.Bits); err != nil {
			return err
		}
		text, err = newText[byte](nil, nil, func(out *cText) status {
			return C.sparsix_text_map_packed(path, size(offset),
				size(p.First), size(p.Length), size(p.Bits), C.sparsix_bit_order(p.Order), out)
		})
		return err
	})
	return text, err
}

// Packed returns a copy of the bytes that hold a packed text, and what [BorrowPacked] needs to read them.
// Any other text gives [ErrNotPacked].
func (t *Text[S]) Packed() (data []byte, p Packing, err error) {
	err = t.hold(func() error {
		var bytes unsafe.Pointer
		var first size
		var order C.sparsix_bit_order
		if err := errorOf(C.sparsix_text_packed(t.pointer, &bytes, &first, &order)); err != nil {
			return err
		}
		p = Packing{First: int(first), Length: t.length, Bits: t.bits, Order: BitOrder(order)}
		if bytes != nil {
			data = slices.Clone(unsafe.Slice((*byte)(bytes), ((p.First+p.Length)*p.Bits+7)/8))
		}
		return nil
	})
	return data, p, err
}
