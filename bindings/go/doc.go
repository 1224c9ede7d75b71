// Package sparsix has string indexes in small space. A [Searcher] finds the exact matches of reads in a [Genome].
// Over a read-only [Text], [Text.Repeats] finds repeated ranges, [Sort], [SortStream] and [BWTStream] sort suffixes,
// and an [LCE] index compares them. [Partition], [Tree] and [Matcher] are the structures that these build on.
//
// A text may be packed to 2 or 4 bits a symbol and cut into records. A [DNABuilder] makes such a text from letters.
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
//
// A callback may block, but its goroutine is locked to its thread until the call ends. Go ends the program if a
// coroutine of [iter.Pull] switches in that state. So neither call its next in a callback, nor give it a sequence
// that yields from one. A channel does the same job.
package sparsix

// #cgo pkg-config: sparsix
// #include <sparsix.h>
import "C"

// Version returns the version of the linked library.
func Version() string {
	return C.GoString(C.sparsix_version())
}
