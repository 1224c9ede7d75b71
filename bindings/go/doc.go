// Package sparsix builds partitioning sets ([Partition]), indexes for longest common extensions ([LCE])
// and sparse suffix trees ([Tree]) in small space, over a read-only [Text]. A text may be packed to 2 or
// 4 bits a symbol and cut into records, and a [DNABuilder] makes such a one from letters.
// [Sort] and [SortStream] order a [Selection] of suffixes without building a tree. A [Genome] holds named
// sequences, in which a [Searcher] finds batches of reads on both strands.
//
// Lengths and positions count symbols, from 0. A negative one gives [ErrNegative].
//
// # Handles
//
// Texts, sets, indexes and trees are immutable, and any number of goroutines can use one at once. Close
// each when it is no longer needed, in any order: a structure keeps its text alive. After Close, every
// method that returns an error returns [ErrClosed]. A forgotten handle is closed after the garbage
// collector finds it, which may be late, because the collector does not see the library's memory.
//
// # Callbacks
//
// A callback runs on the calling goroutine, and may call any method of any handle, Close included. If it
// panics, the library's call ends in good order, and the panic then goes on with the same value. It must
// not call [runtime.Goexit].
package sparsix

// #cgo pkg-config: sparsix
// #include <sparsix.h>
import "C"

// Version returns the version of the linked library.
func Version() string {
	return C.GoString(C.sparsix_version())
}
