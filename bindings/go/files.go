package sparsix

// #include <sparsix.h>
import "C"

import (
	"fmt"
	"iter"
	"os"
	"sync"
	"syscall"
	"unsafe"
)

// Alphabet says which letters a sequence can hold, and which of them match. Case never matters.
type Alphabet int32

// The alphabets.
const (
	Nucleotides Alphabet = C.SPARSIX_ALPHABET_NUCLEOTIDES // A, C, G and T or U match. Other nucleotide codes do not.
	ACGT        Alphabet = C.SPARSIX_ALPHABET_ACGT        // A, C, G and T match. Any other letter does not.
	Letters     Alphabet = C.SPARSIX_ALPHABET_LETTERS     // Every letter matches itself.
)

// FileError is a failure with a sequence file. [errors.Is] finds both its Err and its Errno.
type FileError struct {
	Err   Error
	Path  string
	Line  int           // From 1, or 0 if the failure has none.
	Cause string        // In words. It ends with the system's reason, if there is one.
	Errno syscall.Errno // 0 unless a system call failed.
}

// Error gives "FILE:LINE: cause".
func (e *FileError) Error() string {
	if e.Line == 0 {
		return e.Path + ": " + e.Cause
	}
	return fmt.Sprintf("%s:%d: %s", e.Path, e.Line, e.Cause)
}

// Unwrap returns the status, and the system's error if there is one.
func (e *FileError) Unwrap() []error {
	if e.Errno == 0 {
		return []error{e.Err}
	}
	return []error{e.Err, e.Errno}
}

// withDetails gives call the room for the details of a failure, and adds them to an error of the library.
func withDetails(path string, call func(details *C.sparsix_file_error) error) error {
	var details C.sparsix_file_error
	err := call(&details)
	if status, ok := err.(Error); ok {
		return &FileError{status, path, int(details.line), C.GoString(&details.cause[0]), syscall.Errno(details.os_error)}
	}
	return err
}

// withFile is withDetails for a call that also takes the path.
func withFile(path string, call func(path *C.char, details *C.sparsix_file_error) error) error {
	terminated, err := syscall.BytePtrFromString(path)
	if err != nil {
		return &FileError{Err: ErrIO, Path: path, Cause: "cannot open: " + err.Error(), Errno: syscall.EINVAL}
	}
	return withDetails(path, func(details *C.sparsix_file_error) error {
		return call((*C.char)(unsafe.Pointer(terminated)), details)
	})
}

// warningsOf collects the strings that warning gives for 0, 1 and so on, before its first nil.
func warningsOf(warning func(index size) *C.char) (all []string) {
	for message := warning(0); message != nil; message = warning(size(len(all))) {
		all = append(all, C.GoString(message))
	}
	return all
}

type cReader = *C.sparsix_reader

// Reader reads FASTA and FASTQ, compressed or not, in batches of whole records. Calls from several goroutines
// take turns.
type Reader struct {
	// A batch ends with the record that brings it to this many bytes. 0 means 256 KiB.
	BatchBytes int

	handle[cReader]
	turn sync.Mutex
	name string
}

func newReader(name string, create func(*C.char, *cReader, *C.sparsix_file_error) status) (*Reader, error) {
	r := &Reader{name: name}
	free := func(reader cReader) { C.sparsix_reader_free(reader) }
	return unlessFailed(r, withFile(name, func(name *C.char, details *C.sparsix_file_error) error {
		return r.open(nil, nil, free, func(out *cReader) status { return create(name, out, details) })
	}))
}

// OpenReader opens a file or a named pipe, and reads nothing yet.
func OpenReader(path string, alphabet Alphabet) (*Reader, error) {
	return newReader(path, func(path *C.char, out *cReader, details *C.sparsix_file_error) status {
		return C.sparsix_reader_open(path, C.sparsix_alphabet(alphabet), out, details)
	})
}

// NewReader reads an open file or pipe from its offset on. It has a descriptor of its own, so the caller can
// close file at once.
func NewReader(file *os.File, alphabet Alphabet) (r *Reader, err error) {
	// Unlike Fd, this leaves the descriptor's flags alone.
	connection, err := file.SyscallConn()
	if err != nil {
		return nil, err
	}
	closed := connection.Control(func(descriptor uintptr) {
		r, err = newReader(file.Name(), func(name *C.char, out *cReader, details *C.sparsix_file_error) status {
			return C.sparsix_reader_open_descriptor(C.int(descriptor), name, C.sparsix_alphabet(alphabet), out, details)
		})
	})
	if closed != nil {
		return nil, closed
	}
	return r, err
}

// Next replaces the records of batch by the next ones, and returns false if there are none. After a
// [FileError], batch has the whole records before it, and every later call fails alike.
func (r *Reader) Next(batch *Batch) (more bool, err error) {
	r.turn.Lock()
	defer r.turn.Unlock()
	err = r.hold(func() error {
		return batch.changing(func() error {
			return withDetails(r.name, func(details *C.sparsix_file_error) error {
				outcome := C.sparsix_reader_next(r.pointer, size(r.BatchBytes), batch.pointer, details)
				more = C.sparsix_batch_count(batch.pointer) > 0
				return errorOf(outcome)
			})
		})
	}, r.BatchBytes)
	return unlessFailed(more, err)
}

// Batches yields the rest of the file in one batch that it fills again and again, and closes at the end. A
// failure comes last, with a nil batch. To keep a batch, use [Reader.Next].
func (r *Reader) Batches() iter.Seq2[*Batch, error] {
	return func(yield func(*Batch, error) bool) {
		batch, err := NewBatch()
		if err != nil {
			yield(nil, err)
			return
		}
		defer batch.Close()
		for {
			more, err := r.Next(batch)
			if err != nil {
				yield(nil, err)
			}
			if !more || !yield(batch, nil) {
				return
			}
		}
	}
}

// Warnings returns all warnings so far, or none once the reader is closed. Those about the whole file come at
// its end.
func (r *Reader) Warnings() (all []string) {
	r.turn.Lock()
	defer r.turn.Unlock()
	r.hold(func() error {
		all = warningsOf(func(index size) *C.char { return C.sparsix_reader_warning(r.pointer, index) })
		return nil
	})
	return all
}
