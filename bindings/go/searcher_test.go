package sparsix_test

import (
	"context"
	"slices"
	"sync"
	"testing"

	"sparsix"
)

var (
	superMaximal  = sparsix.SearchSettings{Kind: sparsix.MatchSuperMaximal}
	sampleQueries = sparsix.Sequences[string]{"GATTACAGGCTC", "", "ttGATTACAGGCTCAACG"}
	sampleSMEMs   = []sparsix.Hit{
		{Query: 0, QueryStart: 0, Length: 12, Sequence: 0, Start: 0, Count: 2, Strand: sparsix.Forward},
		{Query: 0, QueryStart: 0, Length: 12, Sequence: 1, Start: 6, Count: 2, Strand: sparsix.Reverse},
		{Query: 2, QueryStart: 2, Length: 16, Sequence: 1, Start: 2, Count: 1, Strand: sparsix.Reverse},
	}
	manyQueries = slices.Repeat(sampleQueries, 5000)
)

func collect(t *testing.T, genome *sparsix.Genome, settings sparsix.SearchSettings, queries sparsix.Queries) []sparsix.Hit {
	return must(closing(t, must(sparsix.NewSearcher(genome, settings))).Collect(t.Context(), queries, nil))
}

func TestSearchSettings(t *testing.T) {
	type settings = sparsix.SearchSettings
	genome, kind := sampleGenome(t), sparsix.MatchSuperMaximal
	with := func(chosen settings) []sparsix.Hit { return collect(t, genome, chosen, sampleQueries) }
	equal(t, "MEMs", len(with(settings{})), 4)
	equal(t, "MUMs", with(settings{Kind: sparsix.MatchUnique}), sampleSMEMs[2:])
	equal(t, "MinLength", with(settings{Kind: kind, MinLength: 13}), sampleSMEMs[2:])
	equal(t, "MaxPlaces", with(settings{Kind: kind, MaxPlaces: 1}), []sparsix.Hit{sampleSMEMs[0], sampleSMEMs[2]})
	equal(t, "each strand", len(with(settings{Kind: kind, Strands: sparsix.StrandsEach})), 4)
	equal(t, "forward", with(settings{Kind: kind, Strands: sparsix.StrandsForward})[1].Strand, sparsix.Forward)
	equal(t, "reverse", with(settings{Kind: kind, Strands: sparsix.StrandsReverse})[0].Strand, sparsix.Reverse)
	fails(t, sparsix.ErrBelowIndex, errorFrom(sparsix.NewSearcher(genome, settings{MinLength: 7})))
	fails(t, sparsix.ErrChoice, errorFrom(sparsix.NewSearcher(genome, settings{Strands: 9})))
	fails(t, sparsix.ErrNegative, errorFrom(sparsix.NewSearcher(genome, settings{MaxPlaces: -1})))
}

func TestFormsOfQueries(t *testing.T) {
	genome, batch := sampleGenome(t), closing(t, must(sparsix.NewBatch()))
	equal(t, "an empty batch", len(collect(t, genome, superMaximal, batch)), 0)
	equal(t, "no strings", len(collect(t, genome, superMaximal, sparsix.Sequences[string]{})), 0)
	var byteSlices sparsix.Sequences[[]byte]
	for _, query := range sampleQueries {
		ok(batch.Add("", []byte(query)))
		byteSlices = append(byteSlices, []byte(query))
	}
	equal(t, "a batch", collect(t, genome, superMaximal, batch), sampleSMEMs)
	equal(t, "slices", collect(t, genome, superMaximal, byteSlices), sampleSMEMs)

	searcher := closing(t, must(sparsix.NewSearcher(genome, superMaximal)))
	codes := sparsix.Sequences[[]byte]{must(sparsix.EncodeDNA(sampleQueries[0]))}
	fails(t, sparsix.ErrLetter, errorFrom(searcher.Collect(t.Context(), codes, nil)))
	ok(searcher.Find(t.Context(), batch, nil, func([]sparsix.Hit) bool {
		fails(t, sparsix.ErrBusy, batch.Clear())
		return true
	}))
}

func TestFindStreamsAndStops(t *testing.T) {
	searcher := closing(t, must(sparsix.NewSearcher(sampleGenome(t), superMaximal)))
	var all []sparsix.Hit
	calls := 0
	ok(searcher.Find(t.Context(), manyQueries, &sparsix.Options{Threads: 2}, func(hits []sparsix.Hit) bool {
		all, calls = append(all, hits...), calls+1
		return true
	}))
	equal(t, "several slices", calls > 1 && len(all) == 15000, true)
	equal(t, "Collect", slices.Equal(must(searcher.Collect(t.Context(), manyQueries, nil)), all), true)

	calls = 0
	ok(searcher.Find(t.Context(), manyQueries, nil, func([]sparsix.Hit) bool { calls++; return false }))
	equal(t, "calls until the stop", calls, 1)
	ctx, cancel := context.WithCancel(t.Context())
	fails(t, context.Canceled, searcher.Find(ctx, manyQueries, nil, func([]sparsix.Hit) bool { cancel(); return true }))
	func() {
		defer func() { equal(t, "the panic", recover(), any("mine")) }()
		ok(searcher.Find(t.Context(), manyQueries, nil, func([]sparsix.Hit) bool { panic("mine") }))
	}()
	equal(t, "afterward", must(searcher.Collect(t.Context(), sampleQueries, nil)), sampleSMEMs)
}

func TestSearcherOutlivesItsGenomeAndServesOverlappingCalls(t *testing.T) {
	genome := sampleGenome(t)
	searcher := must(sparsix.NewSearcher(genome, superMaximal))
	ok(genome.Close())
	churn(1000)
	want := must(searcher.Collect(t.Context(), manyQueries, nil))
	var group sync.WaitGroup
	for range 4 {
		group.Add(1)
		go func() {
			defer group.Done()
			if !slices.Equal(must(searcher.Collect(t.Context(), manyQueries, nil)), want) {
				t.Error("a goroutine got other hits")
			}
		}()
	}
	group.Wait()

	var outer, inner []sparsix.Hit
	ok(searcher.Find(t.Context(), manyQueries, nil, func(hits []sparsix.Hit) bool {
		if outer == nil {
			inner = must(searcher.Collect(t.Context(), sampleQueries, nil))
			ok(searcher.Close())
		}
		outer = append(outer, hits...)
		return true
	}))
	equal(t, "the inner call", inner, sampleSMEMs)
	equal(t, "the outer call", slices.Equal(outer, want), true)
	fails(t, sparsix.ErrClosed, errorFrom(searcher.Collect(t.Context(), sampleQueries, nil)))
}
