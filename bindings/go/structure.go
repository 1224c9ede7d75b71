package sparsix

// #include <sparsix.h>
import "C"

import (
	"context"
	"unsafe"
)

// A kind lists the C functions that sets, indexes, trees and matchers each have their own version of.
type kind[P any] struct {
	free         func(P)
	bytes        func(P) size
	savedSize    func(P) size
	save         func(P, *C.char) status
	saveToBuffer func(pointer P, buffer []byte, written *size) status
	load         func(cText, *C.char, cOptions, *P) status
	loadBuffer   func(cText, []byte, cOptions, *P) status
}

// A structure is a set, an index, a tree or a matcher.
type structure[P any] struct {
	handle[P]
	kind  *kind[P]
	bytes int
}

// over opens s over a text of which the caller is a user.
func (s *structure[P]) over(text *lifetime, borrowed *byte, create func(out *P) status) error {
	if err := s.open(text, borrowed, s.kind.free, create); err != nil {
		return err
	}
	s.bytes = int(s.kind.bytes(s.pointer))
	return nil
}

// buildOver is over for a build, which reports its progress and can be cancelled.
func (s *structure[P]) buildOver(
	ctx context.Context, text *lifetime, options *Options, create func(cOptions, *P) status,
) error {
	return options.withProgress(ctx, func(options cOptions) error {
		return s.over(text, nil, func(out *P) status { return create(options, out) })
	})
}

// build builds s from a text. It first refuses any of arguments that is negative.
func (s *structure[P]) build(
	ctx context.Context, text *handle[cText], options *Options, create func(cOptions, *P) status, arguments ...int,
) error {
	return text.hold(func() error { return s.buildOver(ctx, text.life, options, create) }, arguments...)
}

func (s *structure[P]) load(
	text *handle[cText], borrowed *byte, options *Options, create func(cOptions, *P) status,
) error {
	return text.hold(func() error {
		return options.with(func(options cOptions) error {
			return s.over(text.life, borrowed, func(out *P) status { return create(options, out) })
		})
	})
}

func (s *structure[P]) loadFile(text *handle[cText], path string, options *Options) error {
	return withPath("load", path, func(path *C.char) error {
		return s.load(text, nil, options, func(options cOptions, out *P) status {
			return s.kind.load(text.pointer, path, options, out)
		})
	})
}

func (s *structure[P]) loadBytes(text *handle[cText], data []byte, options *Options) error {
	if uintptr(unsafe.Pointer(unsafe.SliceData(data)))%8 != 0 {
		data = append(alignedBytes(len(data))[:0], data...)
	}
	return s.load(text, &head(data)[0], options, func(options cOptions, out *P) status {
		return s.kind.loadBuffer(text.pointer, data, options, out)
	})
}

// alignedBytes allocates a buffer that the library can load from.
func alignedBytes(length int) []byte {
	words := make([]uint64, length/8+1)
	return unsafe.Slice((*byte)(unsafe.Pointer(&words[0])), length)
}

// Bytes returns the memory that the structure takes, without the text.
func (s *structure[P]) Bytes() int { return s.bytes }

// Save writes the structure, without the text, to a file. An earlier file at path is replaced in one step,
// or else stays whole.
func (s *structure[P]) Save(path string) error {
	return withPath("save", path, func(path *C.char) error {
		return s.call(func() status { return s.kind.save(s.pointer, path) })
	})
}

// MarshalBinary returns the bytes that Save would write.
func (s *structure[P]) MarshalBinary() ([]byte, error) {
	var data []byte
	var written size
	err := s.call(func() status {
		data = alignedBytes(int(s.kind.savedSize(s.pointer)))
		return s.kind.saveToBuffer(s.pointer, data, &written)
	})
	return unlessFailed(data[:written], err)
}
