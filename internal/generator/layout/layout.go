// Package layout works out every size that follows from a spec. Code, tests,
// linker scripts and reports all read it, and none does such arithmetic itself.
package layout

import (
	"cmp"
	"errors"

	"github.com/mmgen/mmgen/spec"
)

const (
	// Granule is what blocks and chunks are aligned and rounded to.
	Granule = 8
	// CanaryBytes follow each buffer and block when guards are on.
	CanaryBytes = 8
	// SlabBytes is the least that a slab takes, unless the heap is nearly full.
	SlabBytes = 512
	// LeastGo is the oldest version of Go that builds a generated package and its suite.
	LeastGo = "1.22"
	// maxBytes keeps every offset and sum within a 32-bit int.
	maxBytes = 1 << 30
)

// Layout is a spec with everything that it implies.
type Layout struct {
	Spec *spec.Spec
	// Managed is false for a spec of raw pools alone, which has no tasks.
	Managed bool
	// Heap says that there is an arena. Without one, the managed pools are static.
	Heap bool

	Arena      int // bytes
	ArenaAlign int
	Regions    []Region // that the arena lies in
	Canary     int      // bytes after each buffer and block
	Buffers    int      // that may be in use at once
	SlotBits   int      // of a handle or a place, that pick a bit of a bitmap word
	Blocks     int      // that Alloc may have out at once
	Shares     int      // holds on shared buffers
	TaskChunks int      // chunks that all task pools may have together

	Pools []Pool // managed, in the spec's order; the first is Pool 1
	Raw   []Pool
	Runs  []Run // in the order that Init lays them out

	Sections  []Section
	Variables []Variable
	Tables    []Table // the parts of the bookkeeping; they add up to its section
	RAM       int     // all sections together
}

// New lays out a valid spec. Its errors are spec errors, for what does not fit.
func New(s *spec.Spec) (*Layout, error) {
	for i, p := range s.Pools {
		if p.Size == 0 && p.Type != "" {
			return nil, s.Errorf(Pool{Index: i}.TypeKey(), "the size of %s is not known; read the spec with spec.Load", p.Type)
		}
	}
	l := &Layout{Spec: s, ArenaAlign: Granule}
	if s.Features.Guards {
		l.Canary = CanaryBytes
	}
	l.sortPools()
	l.Managed = len(l.Pools) > 0 || s.Heap.Size > 0 || s.TaskPools > 0
	l.Heap = l.Managed && !s.Static
	var errs []error
	if l.Managed {
		l.sizeTables()
	}
	if l.Heap {
		l.cutChunks()
		errs = l.sizeArena()
	} else if l.Managed {
		l.numberStaticBuffers()
	}
	if err := errors.Join(append(errs, l.checkTotal())...); err != nil {
		return nil, err
	}
	if l.Managed {
		if err := l.measureState(); err != nil {
			return nil, err
		}
	}
	if len(l.Raw) > 0 {
		l.measureRawLists()
	}
	l.listSections()
	return l, nil
}

func (l *Layout) sizeTables() {
	s := l.Spec
	l.Blocks = s.Heap.Blocks
	counts := l.Blocks
	for _, p := range l.Pools {
		counts += p.Count
	}
	l.Buffers = cmp.Or(s.Buffers, max(counts, 1))
	if s.Features.Sharing {
		// Enough for a few buffers that every task shares, and many that two do.
		l.Shares = cmp.Or(s.Shares, int(min(int64(l.Buffers)*int64(s.Tasks+1), int64(256+4*s.Tasks))))
	}
	if s.TaskPools > 0 {
		// Each is cut in up to four, and into whole words beyond that.
		l.TaskChunks = 4*s.TaskPools + ceilDiv(max(l.Buffers, 128*s.TaskPools), s.BitmapWord)
	}
}

func (l *Layout) checkTotal() error {
	total := int64(l.Arena)
	for _, p := range l.Arrays() {
		total += p.bytes(p.Count)
		if total > maxBytes {
			return l.Spec.Errorf(p.key("count"), "the arena and the raw pools take %d bytes by here; the most is %d (1GiB), so lower a size or a count", total, maxBytes)
		}
	}
	return nil
}

func ceilDiv(n, by int) int { return (n + by - 1) / by }

func roundUp[T int | int64](n, to T) T { return (n + to - 1) / to * to }
