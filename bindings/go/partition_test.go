package sparsix_test

import (
	"math"
	"slices"
	"testing"

	"sparsix"
)

func TestPartition(t *testing.T) {
	const n, tau = 2000, 16
	set := closing(t, must(sparsix.BuildPartition(t.Context(), sampleText[uint32](t, n), tau, nil)))
	churn(4 * n)
	positions := must(set.Positions(0, set.Len()))
	equal(t, "Tau", set.Tau(), tau)
	equal(t, "ends", []int{positions[0], positions[set.Len()-1]}, []int{0, n - 1})
	equal(t, "some Positions", must(set.Positions(2, 3)), positions[2:5])
	equal(t, "LenAfter", must(set.LenAfter(sparsix.StageRecompress)), set.Len())

	symbols, chosen := sample[uint32](n), map[[2*tau + 1]uint32]bool{}
	for at := range n {
		k, member := slices.BinarySearch(positions, at)
		equal(t, "Successor", must(set.Successor(at)), positions[k])
		if at >= tau && at+tau < n {
			window := [2*tau + 1]uint32(symbols[at-tau:])
			if earlier, seen := chosen[window]; seen {
				equal(t, "choice in an equal window", member, earlier)
			}
			chosen[window] = member
		}
	}
	equal(t, "Successor of the end", must(set.Successor(n)), n)
	fails(t, sparsix.ErrRange, errorFrom(set.Positions(1, set.Len())), errorFrom(set.Positions(1, math.MaxInt)))
	fails(t, sparsix.ErrChoice, errorFrom(set.LenAfter(sparsix.StageRank)))
}
