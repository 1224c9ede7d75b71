package sparsix

// #include <sparsix.h>
import "C"

import "unsafe"

// Word is the type of the positions in a list, and of the outputs of [Sort]. One of 4 bytes serves texts of
// fewer than 2^32 symbols.
type Word interface {
	~uint32 | ~uint64 | ~int
}

// SymbolRange stands for the symbols from Least to Greatest, both included.
type SymbolRange struct {
	Least, Greatest uint64
}

type cSelection = *C.sparsix_selection

// Selection says which suffixes of a text are meant. It skips positions outside the text's records, and keeps
// the text alive, as a structure does.
type Selection struct {
	handle[cSelection]
}

// newSelection opens a selection as [handle.open] does. Its filters are set here, so that it never changes
// once other goroutines can see it.
func newSelection(text *lifetime, list *byte, keep []SymbolRange, create func(out *cSelection) status) (*Selection, error) {
	s := new(Selection)
	if err := s.open(text, list, func(p cSelection) { C.sparsix_selection_free(p) }, create); err != nil {
		return nil, err
	}
	for _, symbols := range keep {
		if err := s.call(func() status {
			return C.sparsix_selection_keep_symbols(s.pointer, C.uint64_t(symbols.Least), C.uint64_t(symbols.Greatest))
		}); err != nil {
			s.Close()
			return nil, err
		}
	}
	return s, nil
}

// SelectStrided selects the suffixes at first, first+step and so on. With keep, it takes only those whose first
// symbol lies in each of the ranges.
func SelectStrided[S Symbol](text *Text[S], first, step int, keep ...SymbolRange) (s *Selection, err error) {
	err = text.hold(func() (err error) {
		s, err = newSelection(text.life, nil, keep, func(out *cSelection) status {
			return C.sparsix_selection_strided(text.pointer, size(first), size(step), out)
		})
		return err
	}, first, step)
	return s, err
}

// SelectList is [SelectStrided] for positions, which come in any order. Repeated ones count once. The slice is
// pinned, not copied, and must not change while a call uses the selection. A position that is negative or
// past the end gives [ErrPosition] in such a call.
func SelectList[S Symbol, W Word](text *Text[S], positions []W, keep ...SymbolRange) (s *Selection, err error) {
	err = text.hold(func() (err error) {
		s, err = newSelection(text.life, &head(positions)[0], keep, func(out *cSelection) status {
			return C.sparsix_selection_list(text.pointer,
				unsafe.Pointer(&head(positions)[0]), symbolSize[W](), size(len(positions)), out)
		})
		return err
	})
	return s, err
}

// SelectPartition is [SelectStrided] for a copy of the positions of a set.
func SelectPartition(set *Partition, keep ...SymbolRange) (s *Selection, err error) {
	err = set.hold(func() (err error) {
		s, err = newSelection(set.life.source, nil, keep, func(out *cSelection) status {
			return C.sparsix_selection_partition(set.pointer, out)
		})
		return err
	})
	return s, err
}

// Count returns the number of suffixes that a sort gives.
func (s *Selection) Count() (int, error) {
	var count size
	err := s.call(func() status { return C.sparsix_selection_count(s.pointer, &count) })
	return int(count), err
}
