package sparsix

// #include <sparsix.h>
import "C"

import (
	"context"
	"unsafe"
)

// Matcher finds the exact matches of at least a fixed length between its text and any query.
type Matcher[S Symbol] struct {
	structure[cMatcher]
	minLength int
}

// MatchKind says which matches [Matcher.Find] reports.
type MatchKind int32

// The kinds of matches. Each is a part of the one before.
const (
	MatchMaximal      MatchKind = C.SPARSIX_MATCH_MAXIMAL        // They extend at neither end (MEMs).
	MatchSuperMaximal MatchKind = C.SPARSIX_MATCH_SUPER_MAXIMAL  // They lie inside no longer one in the query (SMEMs).
	MatchUniqueInText MatchKind = C.SPARSIX_MATCH_UNIQUE_IN_TEXT // They occur once in the text.
	MatchUnique       MatchKind = C.SPARSIX_MATCH_UNIQUE         // They occur once in the query too (MUMs).
)

func newMatcher[S Symbol](open func(*structure[cMatcher]) error) (*Matcher[S], error) {
	m := &Matcher[S]{structure: structure[cMatcher]{kind: &matcherKind}}
	err := open(&m.structure)
	if err == nil {
		m.minLength = int(C.sparsix_matcher_min_length(m.pointer))
	}
	return unlessFailed(m, err)
}

// BuildMatcher builds the matcher for matches of at least minLength symbols. If ctx ends first, the error is
// that of ctx.
func BuildMatcher[S Symbol](ctx context.Context, text *Text[S], minLength int, options *Options) (*Matcher[S], error) {
	return newMatcher[S](func(s *structure[cMatcher]) error {
		return s.build(ctx, &text.handle, options, func(options cOptions, out *cMatcher) status {
			return C.sparsix_matcher_build(text.pointer, size(minLength), options, out)
		}, minLength)
	})
}

// LoadMatcher is [LoadLCE] for a matcher.
func LoadMatcher[S Symbol](text *Text[S], path string, options *Options) (*Matcher[S], error) {
	return newMatcher[S](func(s *structure[cMatcher]) error { return s.loadFile(&text.handle, path, options) })
}

// LoadMatcherBytes is [LoadLCEBytes] for a matcher.
func LoadMatcherBytes[S Symbol](text *Text[S], data []byte, options *Options) (*Matcher[S], error) {
	return newMatcher[S](func(s *structure[cMatcher]) error { return s.loadBytes(&text.handle, data, options) })
}

// MinLength returns the least length of the matches that the matcher finds.
func (m *Matcher[S]) MinLength() int { return m.minLength }

// Find calls yield with each match of this kind between the text and query, by query position and then by
// text position, until yield returns false. The options give the threads and the progress reports of this call.
// Letters find nothing in a DNA text, which needs [EncodeDNA]. A [Searcher] takes letters, and both strands.
//
// It checks ctx before each match and about every 10 ms, and returns the error of ctx if that has ended.
func (m *Matcher[S]) Find(
	ctx context.Context, query []S, kind MatchKind, options *Options, yield func(MEM) bool,
) error {
	return options.withProgress(ctx, func(options cOptions) error {
		return withRelay(ctx, yield, func(id unsafe.Pointer) error {
			return m.call(func() status {
				return C.sparsix_matcher_find(m.pointer, unsafe.Pointer(&head(query)[0]), size(len(query)),
					C.sparsix_match_kind(kind), options, memCallback, id)
			})
		})
	})
}
