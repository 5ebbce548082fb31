package tune

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/mmgen/mmgen/spec"
)

// A gauge cannot try regions, so pools are chosen for an arena in one piece. That
// arena is then laid over the regions, and grown until the very manager serves the load.

// regions are the pieces of RAM that the base gives the heap. Their sizes are the most that they may have.
type regions []spec.Region

func (all regions) bytes() (total int64) {
	for _, r := range all {
		total += int64(r.Size)
	}
	return total
}

// cut lays the arena of s over the regions. Earlier ones are faster, so they stay whole and
// the later ones shrink. None goes, because a linker script or a call of RegionStats may name it.
func (all regions) cut(s *spec.Spec, strides map[string]int64) {
	align := leastRegion(s)
	left, largest := s.Heap.Size, 0
	s.Regions, s.Heap.Size = slices.Clone(all), 0
	for i := range s.Regions {
		r := &s.Regions[i]
		forLater := align * (len(all) - 1 - i)
		r.Size = min(r.Size, (max(left-forLater, 1)+align-1)/align*align)
		left, largest, s.Heap.Size = left-r.Size, max(largest, r.Size), s.Heap.Size+r.Size
	}
	s.Pools = slices.Clone(s.Pools)
	for i, p := range s.Pools {
		if !isRaw(p) {
			s.Pools[i].Chunk = max(min(p.Chunk, largest/int(strides[p.Name])), 1)
		}
	}
}

// leastRegion is the smallest size that a region of s can have, which is the strictest alignment in its heap.
func leastRegion(s *spec.Spec) int {
	align := granule
	for _, p := range s.Pools {
		if !isRaw(p) {
			align = max(align, p.Align)
		}
	}
	return align
}

// finishInRegions is finish for a base with regions. Pools that save bookkeeping can take more of
// the arena than blocks would, so if they do not fit, it tries without those that are optional.
func (tr *trial) finishInRegions(ctx context.Context, arena int64) (*Tuned, error) {
	tr.inRegions = true
	tuned, err := tr.finish(ctx, arena)
	if !errors.Is(err, ErrNoSpec) || len(tr.demand.counts) == len(tr.required) {
		return tuned, err
	}
	plain, err := tr.newTrial(tr.inOrder(tr.required))
	if err != nil {
		return nil, err
	}
	return plain.finishInRegions(ctx, plain.demand.bytes)
}

// errRegionsFull is for a trial whose latest test failed with every region whole.
func (tr *trial) errRegionsFull() error {
	return fmt.Errorf("%w in the %d bytes of heap.regions, which tune never makes larger: %s", ErrNoSpec, tr.regions.bytes(), tr.shortfall)
}

func (t *Tuned) regionNotes() (notes []string) {
	s := t.Layout.Spec
	if len(t.regions) == 0 {
		return nil
	}
	if raise(int64(t.leastArena), t.Headroom) > t.regions.bytes() {
		notes = append(notes, fmt.Sprintf("the regions have too little room for %d%% headroom: the load needs %d of their %d bytes", t.Headroom, t.leastArena, t.Layout.Arena))
	}
	for i, r := range s.Regions {
		if r.Size == leastRegion(s) && r.Size < t.regions[i].Size {
			notes = append(notes, fmt.Sprintf("the load hardly needs region %d, which keeps its place with %d bytes; deleting it saves its bookkeeping", i, r.Size))
		}
	}
	return notes
}
