package sparsix_test

import (
	"testing"

	"sparsix"
)

func TestTauForBudget(t *testing.T) {
	type estimate = func(int, int, sparsix.Bound, *sparsix.Options) (int, error)
	const n, budget = 1 << 30, 1 << 26
	for _, pair := range [][2]estimate{
		{sparsix.PartitionTauForBudget, sparsix.PartitionPeakBytes},
		{sparsix.LCETauForBudget, sparsix.LCEPeakBytes},
	} {
		tauFor, peak := pair[0], pair[1]
		for _, bound := range []sparsix.Bound{sparsix.WorstCase, sparsix.Typical} {
			tau := must(tauFor(n, budget, bound, nil))
			equal(t, "tau fits", must(peak(n, tau, bound, nil)) <= budget, true)
			equal(t, "tau-1 fits", must(peak(n, tau-1, bound, nil)) <= budget, false)
		}
		fails(t, sparsix.ErrBudget, errorFrom(tauFor(n, 1, sparsix.Typical, nil)))
		fails(t, sparsix.ErrChoice, errorFrom(peak(n, 0, 9, nil)), errorFrom(peak(n, 0, 0, &sparsix.Options{SIMD: 9})))
	}
}

func TestTreePeakBytes(t *testing.T) {
	const n = 50_000
	tree := stridedTree[byte](t, n, 2)
	equal(t, "the tree fits", tree.Bytes() <= must(sparsix.TreePeakBytes(n, n/2, sparsix.WorstCase, nil)), true)
}

func TestMatcherPeakBytes(t *testing.T) {
	const n = 50_000
	matcher := closing(t, must(sparsix.BuildMatcher(t.Context(), sampleText[byte](t, n), 20, nil)))
	worst := must(sparsix.MatcherPeakBytes(n, 20, sparsix.WorstCase, nil))
	equal(t, "the matcher fits", matcher.Bytes() <= worst, true)
	equal(t, "a typical text takes less", must(sparsix.MatcherPeakBytes(n, 20, sparsix.Typical, nil)) < worst, true)
	fails(t, sparsix.ErrMinLength, errorFrom(sparsix.MatcherPeakBytes(n, 0, sparsix.Typical, nil)))
}
