package specyaml

import (
	"slices"

	"github.com/mmgen/mmgen/spec"
)

func hasTasks(s *spec.Spec) bool {
	return s.Heap.Size > 0 || slices.ContainsFunc(s.Pools, func(p spec.Pool) bool { return p.Kind != spec.KindRaw })
}

func hasHeap(s *spec.Spec) bool { return s.Heap.Size > 0 || hasTasks(s) && !s.Static }

// withoutIdleKeys returns a copy of s in which each key that lacks its layer has
// the default of d. Version 2 refuses such a key, and s may have come from
// version 1 or been changed since it was read.
func withoutIdleKeys(from, d *spec.Spec) *spec.Spec {
	s := *from
	on := &s.Features
	if !hasTasks(&s) {
		s.Tasks, s.GenerationBits, s.Queues = d.Tasks, d.GenerationBits, nil
		*on = spec.Features{GarbageFree: on.GarbageFree, Guards: on.Guards, Wipe: on.Wipe}
	}
	if !hasHeap(&s) {
		s.Heap, s.Regions, s.Buffers, s.TaskPools, on.Compaction = d.Heap, nil, 0, 0, false
	}
	on.Overlap, on.NoOverlap = on.Overlap && on.Compaction, on.NoOverlap && on.Compaction
	on.MoveShared = on.MoveShared && on.Compaction && on.Sharing
	on.ShareCollects = on.ShareCollects && on.Sharing && on.GarbageFree
	on.Slabs = on.Slabs && hasHeap(&s) && s.Kernel == spec.KernelC
	if !on.Sharing {
		s.Shares = 0
	}
	if !on.Trace {
		s.TraceEvents = d.TraceEvents
	}
	if s.Kernel == spec.KernelNone {
		s.Heap.Order = d.Heap.Order
	}
	return &s
}
