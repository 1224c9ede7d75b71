package sparsix

import (
	"runtime"
	"sync/atomic"
)

// A lifetime decides when a C handle is freed. It counts users and never blocks, so that Close can race
// with queries, or come from inside a callback.
type lifetime struct {
	// The users are the owner until it closes, each call under way and, for a text or a genome, each handle over it.
	users  atomic.Int64
	closed atomic.Bool
	free   func()
	// What the C handle borrows: Go memory of its own, and the text or genome that it was made from, if any.
	pinner runtime.Pinner
	source *lifetime
}

// retain adds a user, unless the last one has left.
func (l *lifetime) retain() bool {
	for users := l.users.Load(); users > 0; users = l.users.Load() {
		if l.users.CompareAndSwap(users, users+1) {
			return true
		}
	}
	return false
}

func (l *lifetime) release() {
	if l.users.Add(-1) > 0 {
		return
	}
	l.free()
	l.pinner.Unpin()
	if l.source != nil {
		l.source.release()
	}
}

func (l *lifetime) close() {
	if l.closed.CompareAndSwap(false, true) {
		l.release()
	}
}

// A handle owns a C pointer of type P. Its zero value is closed.
type handle[P any] struct {
	pointer P
	life    *lifetime
}

// open makes h own the C handle that create writes. That may borrow the Go memory at borrowed, and a source
// of which the caller is a user. Either can be nil.
func (h *handle[P]) open(source *lifetime, borrowed *byte, free func(P), create func(out *P) status) error {
	life := &lifetime{source: source}
	if borrowed != nil {
		life.pinner.Pin(borrowed)
	}
	var pointer P
	if err := errorOf(create(&pointer)); err != nil {
		life.pinner.Unpin()
		return err
	}
	if source != nil {
		source.retain()
	}
	life.free = func() { free(pointer) }
	life.users.Store(1)
	h.pointer, h.life = pointer, life
	// The cleanup also keeps the pinner reachable. Collecting one that still pins would end the program.
	runtime.AddCleanup(h, (*lifetime).close, life)
	return nil
}

// hold keeps the C handle alive while body runs. It first refuses any of arguments that is negative.
func (h *handle[P]) hold(body func() error, arguments ...int) error {
	life := h.life
	if life == nil || life.closed.Load() || !life.retain() {
		return ErrClosed
	}
	defer life.release()
	// Up to here, the cleanup must not close a handle whose last use is this call.
	runtime.KeepAlive(h)
	if err := nonNegative(arguments...); err != nil {
		return err
	}
	return body()
}

// call is hold for a body that is one call to the library.
func (h *handle[P]) call(body func() status, arguments ...int) error {
	return h.hold(func() error { return errorOf(body()) }, arguments...)
}

// entries returns count of a structure's total entries from first on, as read writes them.
func (h *handle[P]) entries(first, count, total int, read func(out *size) status) (values []int, err error) {
	err = h.hold(func() error {
		if count > total-first {
			return ErrRange
		}
		values = make([]int, count)
		return errorOf(read(sizes(values)))
	}, first, count)
	return unlessFailed(values, err)
}

// Close gives up the handle. It never waits: calls under way run to their end, and the memory is freed
// after the last of them. Closing again does nothing. The error is always nil.
func (h *handle[P]) Close() error {
	if h.life != nil {
		h.life.close()
	}
	return nil
}

// unlessFailed drops a result that comes with an error.
func unlessFailed[T any](result T, err error) (T, error) {
	if err != nil {
		var none T
		return none, err
	}
	return result, nil
}
