package sparsix

// #include <sparsix.h>
import "C"

// Interval stands for the positions from Start up to End, which is not one of them.
type Interval struct {
	Start, End int
}

// Location is an offset in the record with this number.
type Location struct {
	Record, Offset int
}

// cut opens a text that shares the symbols of t. It first refuses any of arguments that is negative.
func (t *Text[S]) cut(create func(out *cText) status, arguments ...int) (text *Text[S], err error) {
	err = t.hold(func() (err error) {
		text, err = newText[S](t.life, nil, create)
		return err
	}, arguments...)
	return text, err
}

// Split returns a text of the same symbols, whose records are the longest stretches without separator.
// A suffix ends where its record does, so no LCE, LCP, occurrence or match crosses a record's start or end.
// Positions stay those of the whole text. The new text keeps the symbols alive, as a structure does.
func (t *Text[S]) Split(separator S) (*Text[S], error) {
	return t.cut(func(out *cText) status { return C.sparsix_text_split(t.pointer, C.uint64_t(separator), out) })
}

// WithRecords is [Text.Split] for these records. They ascend, do not overlap, and may touch or be empty.
func (t *Text[S]) WithRecords(records []Interval) (*Text[S], error) {
	bounds := make([]int, 2*len(records))
	starts, ends := bounds[:len(records)], bounds[len(records):]
	for k, record := range records {
		starts[k], ends[k] = record.Start, record.End
	}
	return t.cut(func(out *cText) status {
		return C.sparsix_text_records(t.pointer, sizes(starts), sizes(ends), size(len(records)), out)
	}, bounds...)
}

// RecordCount returns the number of records. A text that was never cut is one record.
func (t *Text[S]) RecordCount() int { return t.records }

// Record returns the positions of the record with this number.
func (t *Text[S]) Record(record int) (Interval, error) {
	var start, end size
	err := t.call(func() status { return C.sparsix_text_record(t.pointer, size(record), &start, &end) }, record)
	return Interval{int(start), int(end)}, err
}

// Locate returns the record that holds position, and the offset in it. A position between records gives
// [ErrNoRecord].
func (t *Text[S]) Locate(position int) (Location, error) {
	var record, offset size
	err := t.call(func() status { return C.sparsix_text_locate(t.pointer, size(position), &record, &offset) }, position)
	return Location{int(record), int(offset)}, err
}

// Position is the inverse of [Text.Locate]. The offset may be the record's length.
func (t *Text[S]) Position(at Location) (int, error) {
	var position size
	err := t.call(func() status {
		return C.sparsix_text_position(t.pointer, size(at.Record), size(at.Offset), &position)
	}, at.Record, at.Offset)
	return int(position), err
}
