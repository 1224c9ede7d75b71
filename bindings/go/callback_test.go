package sparsix_test

import (
	"context"
	"errors"
	"slices"
	"sync"
	"testing"
	"time"

	"sparsix"
)

// eachCallback runs test on a build and on both searches. Each calls back more than once, unless stopped.
func eachCallback(t *testing.T, test func(t *testing.T, run func(context.Context, func()) error)) {
	text, tree, symbols := sampleText[byte](t, 5000), stridedTree[byte](t, 5000, 2), sample[byte](100)
	for name, run := range map[string]func(context.Context, func()) error{
		"Progress": func(ctx context.Context, callback func()) error {
			options := &sparsix.Options{Progress: func(sparsix.Stage, float64) { callback() }}
			return errorFrom(sparsix.BuildLCE(ctx, text, 64, options))
		},
		"Occurrences": func(ctx context.Context, callback func()) error {
			return tree.Occurrences(ctx, symbols[:3], func(int) bool { callback(); return true })
		},
		"MEMs": func(ctx context.Context, callback func()) error {
			return tree.MEMs(ctx, symbols, 6, func(sparsix.MEM) bool { callback(); return true })
		},
	} {
		t.Run(name, func(t *testing.T) { test(t, run) })
	}
}

func TestCancel(t *testing.T) {
	eachCallback(t, func(t *testing.T, run func(context.Context, func()) error) {
		ctx, cancel := context.WithCancel(t.Context())
		calls := 0
		fails(t, context.Canceled, run(ctx, func() { calls++; cancel() }))
		fails(t, context.Canceled, run(ctx, func() { calls++ }))
		equal(t, "calls", calls, 1)
	})
}

func TestPanic(t *testing.T) {
	eachCallback(t, func(t *testing.T, run func(context.Context, func()) error) {
		thrown, calls := errors.New("thrown"), 0
		defer func() {
			equal[any](t, "panic", recover(), thrown)
			equal(t, "calls", calls, 1)
			ok(run(t.Context(), func() { calls++ }))
			equal(t, "a later call goes on", calls > 2, true)
		}()
		ok(run(t.Context(), func() { calls++; panic(thrown) }))
	})
}

func TestProgress(t *testing.T) {
	var stages []string
	options := &sparsix.Options{Progress: func(stage sparsix.Stage, fraction float64) {
		if stages = append(stages, stage.String()); fraction < 0 || fraction > 1 {
			t.Errorf("fraction %v", fraction)
		}
	}}
	closing(t, must(sparsix.BuildLCE(t.Context(), sampleText[byte](t, 50_000), 256, options)))
	equal(t, "stages", slices.Compact(stages), []string{"refine", "filter", "recompress", "rank"})
}

// The library reports only on the thread that called it, so a goroutine that blocks must not move to another.
func TestCallbackThatBlocks(t *testing.T) {
	text := sampleText[byte](t, 50_000)
	outcomes := make([]error, 16)
	var builds sync.WaitGroup
	for k := range outcomes {
		builds.Add(1)
		go func() {
			defer builds.Done()
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			options := &sparsix.Options{Progress: func(stage sparsix.Stage, _ float64) {
				time.Sleep(time.Millisecond)
				if stage == sparsix.StageRecompress {
					cancel()
				}
			}}
			outcomes[k] = errorFrom(sparsix.BuildLCE(ctx, text, 256, options))
		}()
	}
	builds.Wait()
	for _, outcome := range outcomes {
		fails(t, context.Canceled, outcome)
	}
}

func TestStop(t *testing.T) {
	calls := 0
	ok(stridedTree[byte](t, 1000, 1).Occurrences(t.Context(), []byte{0}, func(int) bool { calls++; return calls < 3 }))
	equal(t, "calls", calls, 3)
}

func TestCloseInsideSearch(t *testing.T) {
	const n = 1000
	text := sampleText[byte](t, n)
	tree, zeros := must(sparsix.BuildStridedTree(t.Context(), text, 1, nil)), 0
	want := must(tree.Find([]byte{0}))
	ok(tree.Occurrences(t.Context(), []byte{0}, func(int) bool {
		if zeros++; zeros == 1 {
			equal(t, "Find", must(tree.Find([]byte{0})), want)
			ok(errors.Join(tree.Close(), text.Close()))
			churn(n)
		}
		fails(t, sparsix.ErrClosed, errorFrom(tree.Root()))
		return true
	}))
	equal(t, "occurrences", zeros, want.Count)
}

func TestCloseInsideBuild(t *testing.T) {
	const n = 1000
	text := sampleText[byte](t, n)
	options := &sparsix.Options{Progress: func(sparsix.Stage, float64) { ok(text.Close()); churn(n) }}
	checkLCE[byte](t, closing(t, must(sparsix.BuildLCE(t.Context(), text, 16, options))), n)
}
