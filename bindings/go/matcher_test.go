package sparsix_test

import (
	"context"
	"path/filepath"
	"slices"
	"testing"

	"sparsix"
)

func findAll[S sparsix.Symbol](t *testing.T, m *sparsix.Matcher[S], query []S, kind sparsix.MatchKind) (found []sparsix.MEM) {
	ok(m.Find(t.Context(), query, kind, nil, func(mem sparsix.MEM) bool { found = append(found, mem); return true }))
	return found
}

func TestMatcher(t *testing.T) {
	eachWidth(t, testMatcher[uint8], testMatcher[uint16], testMatcher[uint32], testMatcher[uint64])
}

func testMatcher[S sparsix.Symbol](t *testing.T) {
	const n, minLength = 1500, 9
	text, symbols := sampleText[S](t, n), sample[S](n)
	built := closing(t, must(sparsix.BuildMatcher(t.Context(), text, minLength, nil)))
	churn(n)
	query := slices.Concat(symbols[700:760], []S{2}, symbols[33:120])
	var want []sparsix.MEM
	for j := range query {
		for i := range n {
			length := commonPrefix(symbols[i:], query[j:], 0)
			if length >= minLength && commonSuffix(symbols[:i], query[:j]) == 0 {
				want = append(want, sparsix.MEM{Text: i, Query: j, Length: length})
			}
		}
	}
	path := filepath.Join(t.TempDir(), "matcher")
	ok(built.Save(path))
	for _, matcher := range []*sparsix.Matcher[S]{
		built,
		closing(t, must(sparsix.LoadMatcher(text, path, nil))),
		closing(t, must(sparsix.LoadMatcherBytes(text, must(built.MarshalBinary()), nil))),
	} {
		equal(t, "MinLength", matcher.MinLength(), minLength)
		equal(t, "Bytes is positive", matcher.Bytes() > 0, true)
		equal(t, "Find", findAll(t, matcher, query, sparsix.MatchMaximal), want)
	}
	fails(t, sparsix.ErrMinLength, errorFrom(sparsix.BuildMatcher(t.Context(), text, 0, nil)))
	fails(t, sparsix.ErrChoice, built.Find(t.Context(), query, 9, nil, nil))
	fails(t, sparsix.ErrTextMismatch, errorFrom(sparsix.LoadMatcher(sampleText[S](t, n-1), path, nil)))
}

func TestMatchKinds(t *testing.T) {
	text := closing(t, must(sparsix.Borrow([]byte("abcde.abc.xyz.xyz.uvw"))))
	matcher := closing(t, must(sparsix.BuildMatcher(t.Context(), text, 3, nil)))
	query := []byte("abcde-xyz-uvw-uvw")
	for kind, want := range map[sparsix.MatchKind][]int{
		sparsix.MatchMaximal:      {0, 6, 10, 14, 18, 18},
		sparsix.MatchSuperMaximal: {0, 10, 14, 18, 18},
		sparsix.MatchUniqueInText: {0, 18, 18},
		sparsix.MatchUnique:       {0},
	} {
		var got []int
		for _, mem := range findAll(t, matcher, query, kind) {
			got = append(got, mem.Text)
		}
		equal(t, "text positions", got, want)
	}

	calls := 0
	ok(matcher.Find(t.Context(), query, sparsix.MatchMaximal, nil, func(sparsix.MEM) bool { calls++; return false }))
	equal(t, "calls", calls, 1)

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options := &sparsix.Options{Progress: func(stage sparsix.Stage, _ float64) {
		equal(t, "stage", stage, sparsix.StageSearch)
		cancel()
	}}
	fails(t, context.Canceled, matcher.Find(ctx, query, sparsix.MatchMaximal, options, nil))
}
