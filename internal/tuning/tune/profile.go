package tune

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/tuning/replay/op"
	"github.com/mmgen/mmgen/internal/tuning/trace"
)

// A profile is a load boiled down to how many buffers of each size were in use
// at its fullest moments. It is small enough to try thousands of pool sets on.
type profile struct {
	bins []bin
}

// A bin is the requests that go to the same place under every pool set.
type bin struct {
	example op.Op // with the largest size in the bin
	peak    int
	live    [moments]amount
}

type amount struct {
	buffers int
	bytes   int64 // rounded as blocks are
}

// moments is how many stretches a load is cut into. Each gives its fullest moment.
const moments = 48

// granule is what the manager rounds sizes up to.
const granule = layout.Granule

func roundUp(size uint32) int64 { return (int64(max(size, 1)) + granule - 1) / granule * granule }

// binKey is exact for small sizes, and within 3% for large ones.
type binKey struct {
	source op.Source
	class  uint32
}

func keyOf(o op.Op) binKey {
	switch o.Source {
	case op.Anywhere:
		last := uint32(roundUp(o.Size) - 1)
		return binKey{o.Source, last | (1<<max(bits.Len32(last)-6, 0) - 1)}
	case op.NamedPool:
		return binKey{o.Source, uint32(o.Pool)}
	}
	return binKey{source: o.Source}
}

// A follower is told of each buffer that comes (+1) or goes (-1), and of each new run.
type follower interface {
	change(index int, o op.Op, by int)
	restart()
}

// follow streams a load. A realloc's new buffer comes before its old one goes,
// unless it is a recorded Resize, or stays says that one buffer serves both sizes.
func follow(load *trace.Load, collects bool, stays func(old, resized op.Op) bool, f follower) error {
	return load.Each(func(i int, o op.Op) {
		switch {
		case o.Kind == op.Start:
			f.restart()
		case o.Kind == op.Take:
			f.change(i, o, +1)
		case o.Kind == op.Free, o.Kind == op.Leak && collects:
			f.change(i, o, -1)
		case o.Kind == op.Resize:
			old := o
			old.Size = o.Arg
			if o.Source == op.Heap || o.Source == op.Pointer || stays(old, o) {
				f.change(i, old, -1)
				f.change(i, o, +1)
			} else {
				f.change(i, o, +1)
				f.change(i, old, -1)
			}
		}
	})
}

func neverStays(_, _ op.Op) bool { return false }

// A scout finds the op after which each stretch was fullest.
type scout struct {
	ops     int
	bytes   int64
	most    [moments]int64
	fullest [moments]int
}

func (s *scout) stretch(index int) int { return int(int64(index) * moments / int64(s.ops)) }

func (s *scout) restart() { s.bytes = 0 }

func (s *scout) change(index int, o op.Op, by int) {
	s.bytes += int64(by) * roundUp(o.Size)
	if n := s.stretch(index); by > 0 && s.bytes > s.most[n] {
		s.most[n], s.fullest[n] = s.bytes, index
	}
}

// A census fills the bins at those ops.
type census struct {
	*scout
	places map[binKey]int
	bins   []bin
	now    []amount
}

func (c *census) restart() { clear(c.now) }

func (c *census) change(index int, o op.Op, by int) {
	place, ok := c.places[keyOf(o)]
	if !ok {
		place = len(c.bins)
		c.places[keyOf(o)], c.bins, c.now = place, append(c.bins, bin{example: o}), append(c.now, amount{})
	}
	b, now := &c.bins[place], &c.now[place]
	now.buffers += by
	now.bytes += int64(by) * roundUp(o.Size)
	b.example.Size, b.peak = max(b.example.Size, o.Size), max(b.peak, now.buffers)
	if n := c.stretch(index); by > 0 && c.fullest[n] == index {
		for i := range c.bins {
			c.bins[i].live[n] = c.now[i]
		}
	}
}

func newProfile(load *trace.Load, collects bool) (*profile, error) {
	c := &census{scout: &scout{ops: load.Ops}, places: map[binKey]int{}}
	if err := follow(load, collects, neverStays, c.scout); err != nil {
		return nil, err
	}
	if err := follow(load, collects, neverStays, c); err != nil {
		return nil, err
	}
	slices.SortStableFunc(c.bins, func(a, b bin) int { return cmp.Compare(b.peak, a.peak) })
	return &profile{c.bins}, nil
}
