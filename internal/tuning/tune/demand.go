package tune

import (
	"slices"

	"github.com/mmgen/mmgen/internal/tuning/replay"
	"github.com/mmgen/mmgen/internal/tuning/replay/op"
	"github.com/mmgen/mmgen/internal/tuning/trace"
	"github.com/mmgen/mmgen/spec"
)

// A poolSet is a choice of managed pools, whose counts are still open.
type poolSet []spec.Pool

// The places, beside a pool's index, where a request can go.
const (
	toHeap     = -1
	toTaskPool = -2
)

// route says where a replay will put a request.
func (set poolSet) route(load *trace.Load, o op.Op) int {
	switch o.Source {
	case op.Heap, op.Pointer:
		return toHeap
	case op.TaskPool:
		return toTaskPool
	case op.NamedPool:
		if i := slices.IndexFunc(set, func(p spec.Pool) bool { return replay.StandsFor(p, load.Pools[o.Pool]) }); i >= 0 {
			return i
		}
	}
	best := toHeap
	for i := range set {
		if set[i].Size >= int(o.Size) && (best == toHeap || set[i].Size < set[best].Size) {
			best = i
		}
	}
	return best
}

// demand is the most that a load asks of a pool set, each figure at its own worst moment.
type demand struct {
	counts          []int
	blocks, buffers int
	pointers        int   // which are in neither
	bytes           int64 // in buffers and blocks: no smaller arena can serve the load
}

// A meter measures demand exactly.
type meter struct {
	load      *trace.Load
	set       poolSet
	now, peak demand
}

func (m *meter) restart() { m.now = demand{counts: make([]int, len(m.set))} }

func (m *meter) change(_ int, o op.Op, by int) {
	now, peak, size := &m.now, &m.peak, o.Size
	switch to := m.set.route(m.load, o); {
	case o.Source == op.Pointer:
		now.pointers, now.buffers = now.pointers+by, now.buffers-by
		peak.pointers = max(peak.pointers, now.pointers)
	case to >= 0:
		now.counts[to] += by
		peak.counts[to] = max(peak.counts[to], now.counts[to])
		size = uint32(m.set[to].Size)
	case to == toHeap:
		now.blocks += by
	}
	now.buffers += by
	now.bytes += int64(by) * roundUp(size)
	peak.blocks, peak.buffers, peak.bytes = max(peak.blocks, now.blocks), max(peak.buffers, now.buffers), max(peak.bytes, now.bytes)
}

func measure(load *trace.Load, set poolSet, collects bool) (demand, error) {
	m := &meter{load: load, set: set, peak: demand{counts: make([]int, len(set))}}
	err := follow(load, collects, func(old, resized op.Op) bool {
		to := set.route(load, old)
		return to >= 0 && to == set.route(load, resized)
	}, m)
	return m.peak, err
}
