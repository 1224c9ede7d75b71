package sparsix

// #include <stddef.h>
import "C"

import (
	"io/fs"
	"strings"
	"unsafe"
)

type size = C.size_t

func nonNegative(values ...int) error {
	for _, value := range values {
		if value < 0 {
			return ErrNegative
		}
	}
	return nil
}

func truth(value bool) C.int {
	if value {
		return 1
	}
	return 0
}

// sizes views ints as size_t, which is as wide on every platform of the library.
func sizes(values []int) *size {
	return (*size)(unsafe.Pointer(unsafe.SliceData(values)))
}

// ints views an array of the library, or gives nil for NULL.
func ints(values *size, count size) []int {
	if values == nil {
		return nil
	}
	return unsafe.Slice((*int)(unsafe.Pointer(values)), count)
}

// noSymbols is aligned for words of every size.
var noSymbols uint64

// head returns the first byte of symbols, or a stand-in if there are none. Pass it to C as
// unsafe.Pointer(&head(symbols)[0]). Given any other form, cgo inspects the whole allocation, and panics
// if the symbols are an array in a struct that also holds pointers.
func head[S Symbol | Word](symbols []S) []byte {
	if len(symbols) == 0 {
		return unsafe.Slice((*byte)(unsafe.Pointer(&noSymbols)), 1)
	}
	return unsafe.Slice((*byte)(unsafe.Pointer(&symbols[0])), 1)
}

func symbolSize[S Symbol | Word]() size {
	return size(unsafe.Sizeof(S(0)))
}

// withPath gives call the path as a C string, and adds the path to its error.
func withPath(op, path string, call func(*C.char) error) error {
	err := fs.ErrInvalid
	if !strings.Contains(path, "\x00") {
		terminated := []byte(path + "\x00")
		err = call((*C.char)(unsafe.Pointer(&terminated[0])))
	}
	if err != nil {
		return &fs.PathError{Op: op, Path: path, Err: err}
	}
	return nil
}
