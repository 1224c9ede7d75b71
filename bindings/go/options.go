package sparsix

// #include <sparsix.h>
import "C"

import (
	"cmp"
	"context"
	"unsafe"
)

// Options are settings for builds, loads and estimates. None of them changes what a query answers. A nil
// pointer and the zero value both mean the defaults.
type Options struct {
	// Threads is the most threads to use, the calling one included; 0 means 1. An index or tree keeps the
	// number for its large batches.
	Threads int
	// SIMD limits the vector instructions of a build, and of the queries on what it builds.
	SIMD SIMD
	// SkipVerify makes loads skip the checksums of the stored arrays and of the text. Damage or a changed
	// text then gives wrong answers, though never a crash.
	SkipVerify bool
	// Progress, unless nil, is called as each stage of a build begins and about every 10 ms, with the
	// fraction of that stage that is done.
	Progress func(stage Stage, fraction float64)
}

// SIMD is a limit on the vector instructions in use.
type SIMD int32

// The limits on vector instructions.
const (
	SIMDBest     SIMD = C.SPARSIX_SIMD_BEST     // The best that the CPU has.
	SIMDPortable SIMD = C.SPARSIX_SIMD_PORTABLE // Only what every CPU of the platform has.
	SIMDAVX2     SIMD = C.SPARSIX_SIMD_AVX2     // Nothing beyond AVX2.
)

// Stage is a part of a build.
type Stage int32

// The stages, in order. A build skips those that it does not need.
const (
	StageSort       Stage = C.SPARSIX_STAGE_SORT       // A tree sorts its suffixes by direct comparison.
	StageRefine     Stage = C.SPARSIX_STAGE_REFINE     // Cole-Vishkin refinement thins the positions.
	StageFilter     Stage = C.SPARSIX_STAGE_FILTER     // Positions inside periodic stretches are dropped.
	StageRecompress Stage = C.SPARSIX_STAGE_RECOMPRESS // Recompression thins the positions further.
	StageRank       Stage = C.SPARSIX_STAGE_RANK       // The suffixes at the set's positions are ranked.
	StageResolve    Stage = C.SPARSIX_STAGE_RESOLVE    // A tree orders the suffixes that are still tied.
	StageSearch     Stage = C.SPARSIX_STAGE_SEARCH     // A matcher goes through a query. This is no part of a build.
	StageRead       Stage = C.SPARSIX_STAGE_READ       // A genome's sequences are read. This comes before the stages of its build.
)

// String names the stage in one word.
func (s Stage) String() string {
	return C.GoString(C.sparsix_stage_name(C.sparsix_stage(s)))
}

type cOptions = *C.sparsix_options

// with gives body the C form of the options, without progress reports.
func (o *Options) with(body func(cOptions) error) error {
	if o == nil {
		o = &Options{}
	}
	if err := nonNegative(o.Threads); err != nil {
		return err
	}
	var options cOptions
	if err := errorOf(C.sparsix_options_new(&options)); err != nil {
		return err
	}
	defer C.sparsix_options_free(options)
	if err := errorOf(cmp.Or(
		C.sparsix_options_set_threads(options, size(max(o.Threads, 1))),
		C.sparsix_options_set_simd(options, C.sparsix_simd(o.SIMD)),
		C.sparsix_options_set_verify(options, truth(!o.SkipVerify)),
	)); err != nil {
		return err
	}
	return body(options)
}

// withProgress is with for a build, whose reports go to Progress and let ctx cancel it.
func (o *Options) withProgress(ctx context.Context, build func(cOptions) error) error {
	report := func(event progress) bool {
		if o != nil && o.Progress != nil {
			o.Progress(event.stage, event.fraction)
		}
		return true
	}
	return o.with(func(options cOptions) error {
		return withRelay(ctx, report, func(id unsafe.Pointer) error {
			if err := errorOf(C.sparsix_options_set_progress(options, progressCallback, id)); err != nil {
				return err
			}
			return build(options)
		})
	})
}
