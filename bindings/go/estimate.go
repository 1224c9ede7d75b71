package sparsix

// #include <sparsix.h>
import "C"

import "math"

// Bound says which texts an estimate holds for.
type Bound int32

// The kinds of estimate.
const (
	WorstCase Bound = C.SPARSIX_BOUND_WORST_CASE // Every text: a guarantee.
	Typical   Bound = C.SPARSIX_BOUND_TYPICAL    // Texts like DNA, prose and source code: a forecast.
)

func estimate(options *Options, call func(cOptions, *size) status, arguments ...int) (int, error) {
	if err := nonNegative(arguments...); err != nil {
		return 0, err
	}
	var result size
	err := options.with(func(options cOptions) error { return errorOf(call(options, &result)) })
	return int(min(result, math.MaxInt)), err
}

// PartitionPeakBytes returns the most heap memory that [BuildPartition] holds at once for a text of length
// symbols, the result included.
func PartitionPeakBytes(length, tau int, bound Bound, options *Options) (int, error) {
	return estimate(options, func(options cOptions, out *size) status {
		return C.sparsix_partition_peak_bytes(size(length), size(tau), C.sparsix_bound(bound), options, out)
	}, length, tau)
}

// PartitionTauForBudget returns the least tau for which [PartitionPeakBytes] is at most budget.
func PartitionTauForBudget(length, budget int, bound Bound, options *Options) (int, error) {
	return estimate(options, func(options cOptions, out *size) status {
		return C.sparsix_partition_tau_for_budget(size(length), size(budget), C.sparsix_bound(bound), options, out)
	}, length, budget)
}

// LCEPeakBytes is [PartitionPeakBytes] for [BuildLCE].
func LCEPeakBytes(length, tau int, bound Bound, options *Options) (int, error) {
	return estimate(options, func(options cOptions, out *size) status {
		return C.sparsix_lce_peak_bytes(size(length), size(tau), C.sparsix_bound(bound), options, out)
	}, length, tau)
}

// LCETauForBudget returns the least tau for which [LCEPeakBytes] is at most budget.
func LCETauForBudget(length, budget int, bound Bound, options *Options) (int, error) {
	return estimate(options, func(options cOptions, out *size) status {
		return C.sparsix_lce_tau_for_budget(size(length), size(budget), C.sparsix_bound(bound), options, out)
	}, length, budget)
}

// TreePeakBytes is [PartitionPeakBytes] for [BuildTree] with count positions.
func TreePeakBytes(length, count int, bound Bound, options *Options) (int, error) {
	return estimate(options, func(options cOptions, out *size) status {
		return C.sparsix_sst_peak_bytes(size(length), size(count), C.sparsix_bound(bound), options, out)
	}, length, count)
}

// MatcherPeakBytes is [PartitionPeakBytes] for [BuildMatcher].
func MatcherPeakBytes(length, minLength int, bound Bound, options *Options) (int, error) {
	return estimate(options, func(options cOptions, out *size) status {
		return C.sparsix_matcher_peak_bytes(size(length), size(minLength), C.sparsix_bound(bound), options, out)
	}, length, minLength)
}
