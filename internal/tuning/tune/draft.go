package tune

import (
	"slices"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/tuning/replay"
	"github.com/mmgen/mmgen/internal/tuning/replay/op"
	"github.com/mmgen/mmgen/spec"
)

// A draft is a spec in the making. Its managed pools come first.
type draft struct {
	spec.Spec
	pointers int        // at once; the blocks that they need are added to the spec's
	kept     keptLimits // the spec gets at least these, with no headroom on top
}

func (t *tuner) rawPools() poolSet {
	return slices.DeleteFunc(slices.Clone(t.base.Pools), func(p spec.Pool) bool { return !isRaw(p) })
}

func isRaw(p spec.Pool) bool { return p.Kind == spec.KindRaw }

// draft sets every limit to what a demand needs. Pools start at their reserve,
// and grow as they are used.
func (t *tuner) draft(set poolSet, d demand) *draft {
	s := *t.base
	s.Tasks, s.Buffers, s.Heap.Blocks = max(t.load.PeakTasks, 1), max(d.buffers, 1), d.blocks
	if t.kept.tasks > 0 {
		s.Tasks = t.load.PeakTasks
	}
	s.Shares = 0
	if s.Features.Sharing {
		s.Shares = max(t.load.PeakShares, 2)
	}
	s.Pools = slices.Concat(set, t.rawPools())
	for i := range set {
		p := &s.Pools[i]
		p.Count = max(d.counts[i], p.Reserve, 1)
		p.Initial, p.Chunk = p.Reserve, t.prices.chunkLen(*p, p.Count)
	}
	return &draft{s, d.pointers, t.kept}
}

func (d *draft) withSlabs(on bool) *draft {
	other := *d
	other.Pools, other.Features.Slabs = slices.Clone(d.Pools), on
	return &other
}

// withArena returns the spec. Static pools ignore the size, and all else that is for a heap.
func (d *draft) withArena(bytes int64) *spec.Spec {
	s := d.Spec
	s.Tasks, s.Shares = max(s.Tasks, d.kept.tasks), max(s.Shares, d.kept.shares)
	if s.Static {
		s.Heap.Size, s.Pools = 0, slices.Clone(s.Pools)
		for i := range s.Pools {
			p := &s.Pools[i]
			p.Initial, p.Reserve, p.Chunk = p.Count, 0, 0
		}
		return &s
	}
	s.Heap.Size = int((max(bytes, 1) + granule - 1) / granule * granule)
	blocks := d.pointers
	if s.Features.Slabs && !s.Features.Guards {
		blocks = min(blocks, s.Heap.Size/layout.SlabBytes+1)
	}
	s.Heap.Blocks, s.Buffers = s.Heap.Blocks+blocks, s.Buffers+blocks
	return &s
}

// withHeadroom returns a copy with every limit raised by a percentage.
func (d *draft) withHeadroom(percent int) *draft {
	s := d.Spec
	s.Pools = slices.Clone(s.Pools)
	for _, limit := range []*int{&s.Tasks, &s.Buffers, &s.Shares, &s.Heap.Blocks} {
		*limit = int(raise(int64(*limit), percent))
	}
	for i := range s.Pools {
		if p := &s.Pools[i]; p.Kind != spec.KindRaw {
			all := p.Reserve == p.Count
			if p.Count = int(raise(int64(p.Count), percent)); all {
				p.Initial, p.Reserve = p.Count, p.Count
			}
		}
	}
	return &draft{s, int(raise(int64(d.pointers), percent)), d.kept}
}

// withEvenChunks returns a copy whose chunks all reach the largest, where they can. A
// chunk that is a little too small for the next pool's makes compaction slide others.
func (d *draft) withEvenChunks() *draft {
	s := d.Spec
	s.Pools = slices.Clone(s.Pools)
	largest := 0
	for _, p := range s.Pools {
		largest = max(largest, p.Chunk*p.Size)
	}
	for i := range s.Pools {
		if p := &s.Pools[i]; !isRaw(*p) {
			p.Chunk = min((largest+p.Size-1)/p.Size, s.BitmapWord, p.Count)
		}
	}
	return &draft{s, d.pointers, d.kept}
}

func raise(n int64, percent int) int64 { return (n*int64(100+percent) + 99) / 100 }

// mend raises the limit behind a refusal, and reports whether there is one.
// Limits start at the load's own peaks, which fall short when garbage lingers.
func (d *draft) mend(r *replay.Result) bool {
	grow := func(limit *int) { *limit += *limit/4 + 1 }
	switch r.Cause() {
	case replay.CauseCount:
		p := &d.Pools[r.First.Owner]
		if grow(&p.Count); r.First.Call.Try && p.Reserve > 0 {
			p.Initial, p.Reserve = p.Count, p.Count
		}
	case replay.CauseReserve:
		p := &d.Pools[r.First.Owner]
		p.Initial, p.Reserve = p.Count, p.Count
	case replay.CauseBlocks:
		if r.First.Call.Source == op.Pointer {
			grow(&d.Buffers) // a realloc may need two blocks at once
		}
		grow(&d.Heap.Blocks)
	case replay.CauseBuffers:
		grow(&d.Buffers)
	case replay.CauseTasks:
		grow(&d.Tasks)
	case replay.CauseShares:
		grow(&d.Shares)
	case replay.CauseTaskPools:
		grow(&d.TaskPools)
	default:
		return false
	}
	return true
}
