package sparsix

// #include <sparsix.h>
import "C"

import (
	"errors"
	"sync/atomic"
	"unsafe"
)

// ErrBusy is the error of a call that would change a batch while another uses it, or the reverse.
var ErrBusy = errors.New("sparsix: the batch is in use by another call")

type cBatch = *C.sparsix_batch

// The value of Batch.readers while it is being changed.
const beingChanged = -1

// Batch holds named sequences in the library's memory, so it goes from a [Reader] to a search without a copy.
// Any number of calls can read it at once. A call that would overlap with a change gives [ErrBusy]: waiting
// would never end if the change came from a search's own callback.
type Batch struct {
	handle[cBatch]
	// The calls that read the batch, or beingChanged.
	readers atomic.Int64
	count   atomic.Int64
}

// NewBatch makes a batch with no record.
func NewBatch() (*Batch, error) {
	b := new(Batch)
	free := func(batch cBatch) { C.sparsix_batch_free(batch) }
	return unlessFailed(b, b.open(nil, nil, free, func(out *cBatch) status { return C.sparsix_batch_new(out) }))
}

// reading is hold for a body that needs the batch to stay as it is.
func (b *Batch) reading(body func() error, arguments ...int) error {
	for {
		readers := b.readers.Load()
		if readers == beingChanged {
			return ErrBusy
		}
		if b.readers.CompareAndSwap(readers, readers+1) {
			defer b.readers.Add(-1)
			return b.hold(body, arguments...)
		}
	}
}

// changing is hold for a body that must be the only one to use the batch.
func (b *Batch) changing(body func() error) error {
	if !b.readers.CompareAndSwap(0, beingChanged) {
		return ErrBusy
	}
	defer b.readers.Store(0)
	return b.hold(func() error {
		err := body()
		b.count.Store(int64(C.sparsix_batch_count(b.pointer)))
		return err
	})
}

// Add appends a copy of a record. Its letters are checked by the call that uses them.
func (b *Batch) Add(name string, letters []byte) error {
	nameBytes := unsafe.Slice(unsafe.StringData(name), len(name))
	return b.changing(func() error {
		return errorOf(C.sparsix_batch_push(b.pointer, (*C.char)(unsafe.Pointer(&head(nameBytes)[0])), size(len(name)),
			(*C.char)(unsafe.Pointer(&head(letters)[0])), size(len(letters))))
	})
}

// Clear drops the records, and keeps their memory for the next ones.
func (b *Batch) Clear() error {
	return b.changing(func() error { return errorOf(C.sparsix_batch_clear(b.pointer)) })
}

// Len returns the number of records.
func (b *Batch) Len() int { return int(b.count.Load()) }

// copyOf returns a copy of the bytes whose address and length span writes.
func copyOf(span func(start **C.char, length *size) status) ([]byte, error) {
	var start *C.char
	var length size
	if err := errorOf(span(&start, &length)); err != nil {
		return nil, err
	}
	return append([]byte{}, unsafe.Slice((*byte)(unsafe.Pointer(start)), length)...), nil
}

// Name returns the name of a record.
func (b *Batch) Name(record int) (string, error) {
	var name []byte
	err := b.reading(func() (err error) {
		name, err = copyOf(func(start **C.char, length *size) status {
			return C.sparsix_batch_name(b.pointer, size(record), start, length)
		})
		return err
	}, record)
	return string(name), err
}

// Letters returns a copy of the letters of a record.
func (b *Batch) Letters(record int) (letters []byte, err error) {
	err = b.reading(func() (err error) {
		letters, err = copyOf(func(start **C.char, length *size) status {
			return C.sparsix_batch_letters(b.pointer, size(record), start, length)
		})
		return err
	}, record)
	return letters, err
}
