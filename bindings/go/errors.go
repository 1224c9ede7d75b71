package sparsix

// #include <sparsix.h>
import "C"

import (
	"errors"
	"io/fs"
)

// Errors that this package finds before it calls the library.
var (
	ErrClosed         = errors.New("sparsix: the handle is closed")
	ErrNegative       = errors.New("sparsix: an argument is negative")
	ErrLengthMismatch = errors.New("sparsix: the slices of a batch differ in length")
)

// Error is a failure that the library reports. Its value is the C status. Test for one with [errors.Is]:
// a call that takes a path wraps its errors in an [fs.PathError].
type Error int32

// The causes of failure. Later versions may add more.
const (
	ErrChoice          Error = C.SPARSIX_ERROR_CHOICE           // A Stage, SIMD, Bound or BitOrder is not among those allowed.
	ErrInternal        Error = C.SPARSIX_ERROR_INTERNAL         // A fault inside the library was caught.
	ErrTau             Error = C.SPARSIX_ERROR_TAU              // The value of tau is 1, 2 or 3.
	ErrLengthOverflow  Error = C.SPARSIX_ERROR_LENGTH_OVERFLOW  // A length does not fit in the address space.
	ErrPosition        Error = C.SPARSIX_ERROR_POSITION         // A position lies outside the text.
	ErrRange           Error = C.SPARSIX_ERROR_RANGE            // A rank, or a range of ranks or indices, is out of bounds.
	ErrNode            Error = C.SPARSIX_ERROR_NODE             // The node does not belong to this tree.
	ErrOutOfMemory     Error = C.SPARSIX_ERROR_OUT_OF_MEMORY    // An allocation failed.
	ErrNotIndexed      Error = C.SPARSIX_ERROR_NOT_INDEXED      // The tree has no leaf for this position.
	ErrNotALeaf        Error = C.SPARSIX_ERROR_NOT_A_LEAF       // The node is not a leaf.
	ErrStep            Error = C.SPARSIX_ERROR_STEP             // The step of a strided tree or selection is 0.
	ErrNotStrided      Error = C.SPARSIX_ERROR_NOT_STRIDED      // The search needs a tree from BuildStridedTree.
	ErrTooShort        Error = C.SPARSIX_ERROR_TOO_SHORT        // The pattern or the minimum match length is below the tree's step.
	ErrBudget          Error = C.SPARSIX_ERROR_BUDGET           // The memory budget is too small for any tau, or for a stream.
	ErrPartialSymbol   Error = C.SPARSIX_ERROR_PARTIAL_SYMBOL   // A file's size is not a multiple of the symbol size.
	ErrNotFound        Error = C.SPARSIX_ERROR_NOT_FOUND        // The file, or a folder on its path, does not exist.
	ErrPermission      Error = C.SPARSIX_ERROR_PERMISSION       // The path may not be read or written.
	ErrNotAFile        Error = C.SPARSIX_ERROR_NOT_A_FILE       // The path names something other than a regular file.
	ErrDiskFull        Error = C.SPARSIX_ERROR_DISK_FULL        // The disk is full, or a quota or file size limit was reached.
	ErrIO              Error = C.SPARSIX_ERROR_IO               // The operating system reported another failure to read or write.
	ErrNotOurFormat    Error = C.SPARSIX_ERROR_NOT_OUR_FORMAT   // The data was not written by this library.
	ErrNewerVersion    Error = C.SPARSIX_ERROR_NEWER_VERSION    // The data is in a newer format than this version reads.
	ErrWrongKind       Error = C.SPARSIX_ERROR_WRONG_KIND       // The data holds another kind of structure.
	ErrTruncated       Error = C.SPARSIX_ERROR_TRUNCATED        // The data ends early.
	ErrDamaged         Error = C.SPARSIX_ERROR_DAMAGED          // The data fails its checksum or contradicts itself.
	ErrTextMismatch    Error = C.SPARSIX_ERROR_TEXT_MISMATCH    // The text is not the one that the structure was built over.
	ErrSymbolBits      Error = C.SPARSIX_ERROR_SYMBOL_BITS      // A packed symbol has neither 2 nor 4 bits.
	ErrRecordOrder     Error = C.SPARSIX_ERROR_RECORD_ORDER     // A record ends before it starts, or starts before the one before it.
	ErrRecordOverlap   Error = C.SPARSIX_ERROR_RECORD_OVERLAP   // A record starts before the one before it ends.
	ErrNoRecord        Error = C.SPARSIX_ERROR_NO_RECORD        // The position lies in no record.
	ErrLetter          Error = C.SPARSIX_ERROR_LETTER           // A sequence holds a byte that is no letter of its alphabet.
	ErrNotPacked       Error = C.SPARSIX_ERROR_NOT_PACKED       // The text is not packed.
	ErrWordSize        Error = C.SPARSIX_ERROR_WORD_SIZE        // A word has neither 4 nor 8 bytes.
	ErrWordTooNarrow   Error = C.SPARSIX_ERROR_WORD_TOO_NARROW  // The text is too long for words of 4 bytes.
	ErrFlags           Error = C.SPARSIX_ERROR_FLAGS            // A flag is unknown.
	ErrBufferTooSmall  Error = C.SPARSIX_ERROR_BUFFER_TOO_SMALL // A slice is too short for the result.
	ErrOverlap         Error = C.SPARSIX_ERROR_OVERLAP          // An output overlaps an input, or another output.
	ErrMinLength       Error = C.SPARSIX_ERROR_MIN_LENGTH       // The least length of a matcher is 0.
	ErrSyntax          Error = C.SPARSIX_ERROR_SYNTAX           // The file breaks the rules of FASTA or FASTQ.
	ErrForeignFormat   Error = C.SPARSIX_ERROR_FOREIGN_FORMAT   // The file is in a format that is not read.
	ErrBelowIndex      Error = C.SPARSIX_ERROR_BELOW_INDEX      // The least length is below the one that the genome is indexed for.
	ErrOtherAlphabet   Error = C.SPARSIX_ERROR_OTHER_ALPHABET   // The genome was indexed with other rules for which letters match.
	ErrUnsupportedText Error = C.SPARSIX_ERROR_UNSUPPORTED_TEXT // The call takes no text with records, or with symbols of more than a byte.
)

// Error describes the cause.
func (e Error) Error() string {
	return "sparsix: " + C.GoString(C.sparsix_status_message(C.sparsix_status(e)))
}

// Is makes [ErrNotFound] match [fs.ErrNotExist], and [ErrPermission] match [fs.ErrPermission].
func (e Error) Is(target error) bool {
	return e == ErrNotFound && target == fs.ErrNotExist || e == ErrPermission && target == fs.ErrPermission
}

type status = C.sparsix_status

func errorOf(outcome status) error {
	if outcome == C.SPARSIX_OK {
		return nil
	}
	return Error(outcome)
}
