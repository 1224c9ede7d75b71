package sparsix

// #include <sparsix.h>
import "C"

import "context"

// DefaultTau is the tau that 0 stands for.
const DefaultTau = C.SPARSIX_DEFAULT_TAU

// Partition is a tau-partitioning set: positions that are chosen alike wherever the text is alike for tau
// symbols on both sides. Neighbours are at most tau apart, except across a stretch with a period of at
// most tau/4. The set holds the first and the last position of the text.
type Partition struct {
	structure[cPartition]
	length, tau int
}

func newPartition(open func(*structure[cPartition]) error) (*Partition, error) {
	p := &Partition{structure: structure[cPartition]{kind: &partitionKind}}
	err := open(&p.structure)
	if err == nil {
		p.length, p.tau = int(C.sparsix_partition_len(p.pointer)), int(C.sparsix_partition_tau(p.pointer))
	}
	return unlessFailed(p, err)
}

// BuildPartition builds a set. tau is 0 for [DefaultTau], or at least 4. If ctx ends first, the error is
// that of ctx.
func BuildPartition[S Symbol](ctx context.Context, text *Text[S], tau int, options *Options) (*Partition, error) {
	return newPartition(func(s *structure[cPartition]) error {
		return s.build(ctx, &text.handle, options, func(options cOptions, out *cPartition) status {
			return C.sparsix_partition_build(text.pointer, size(tau), options, out)
		}, tau)
	})
}

// LoadPartition is [LoadLCE] for a set.
func LoadPartition[S Symbol](text *Text[S], path string, options *Options) (*Partition, error) {
	return newPartition(func(s *structure[cPartition]) error { return s.loadFile(&text.handle, path, options) })
}

// LoadPartitionBytes is [LoadLCEBytes] for a set.
func LoadPartitionBytes[S Symbol](text *Text[S], data []byte, options *Options) (*Partition, error) {
	return newPartition(func(s *structure[cPartition]) error { return s.loadBytes(&text.handle, data, options) })
}

// Len returns the number of positions.
func (p *Partition) Len() int { return p.length }

// Tau returns the tau of the set.
func (p *Partition) Tau() int { return p.tau }

// LenAfter returns the number of positions that [StageRefine], [StageFilter] or [StageRecompress] left.
func (p *Partition) LenAfter(stage Stage) (int, error) {
	var count size
	err := p.call(func() status { return C.sparsix_partition_len_after(p.pointer, C.sparsix_stage(stage), &count) })
	return int(count), err
}

// Positions returns count positions, in ascending order from index first on.
func (p *Partition) Positions(first, count int) ([]int, error) {
	return p.entries(first, count, p.length, func(out *size) status {
		return C.sparsix_partition_positions(p.pointer, size(first), size(count), out)
	})
}

// Successor returns the first position of the set at or after position. For the length of the text there
// is none, and it returns that length.
func (p *Partition) Successor(position int) (int, error) {
	var next size
	err := p.call(func() status { return C.sparsix_partition_successor(p.pointer, size(position), &next) }, position)
	return int(next), err
}
