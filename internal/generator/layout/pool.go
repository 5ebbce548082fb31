package layout

import (
	"cmp"
	"fmt"
	"iter"
	"math/bits"
	"slices"

	"github.com/mmgen/mmgen/spec"
)

// Pool is a pool of the spec, with its place in memory.
type Pool struct {
	spec.Pool
	Index    int   // in the spec's list
	Stride   int   // bytes from one buffer to the next
	ChunkLen int   // buffers in a whole chunk; zero for a pool outside the heap
	First    int   // the handle of a static pool's first buffer
	Chunks   []int // buffers in each chunk: the reserve's, the rest of initial's, then the others
}

// A Run is some of one pool's buffers, which Init cuts into chunks.
type Run struct {
	Pool    int // index in Layout.Pools
	Buffers int
	Kept    bool // never given back
	Built   bool // has memory after Init
}

func (p Pool) key(name string) string { return fmt.Sprintf("pools[%d].%s", p.Index, name) }

func (p Pool) bytes(buffers int) int64 { return int64(buffers) * int64(p.Stride) }

// ChunkBytes returns what a chunk of so many buffers takes from the heap.
func (p Pool) ChunkBytes(buffers int) int { return int(roundUp(p.bytes(buffers), Granule)) }

// Divider returns the constants that divide exactly by the stride: the inverse
// of its odd part in 32 bits, and the power of two that is left.
func (p Pool) Divider() (inverse uint32, shift int) {
	shift = bits.TrailingZeros(uint(p.Stride))
	odd := uint32(p.Stride >> shift)
	inverse = odd
	for inverse*odd != 1 {
		inverse *= 2 - inverse*odd // Newton's method doubles the right bits
	}
	return inverse, shift
}

// cut yields the lengths of the chunks that hold so many buffers.
func (p Pool) cut(buffers int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for left := buffers; left > 0 && yield(min(left, p.ChunkLen)); {
			left -= p.ChunkLen
		}
	}
}

func (l *Layout) sortPools() {
	for i, from := range l.Spec.Pools {
		p := Pool{Pool: from, Index: i}
		p.Stride = roundUp(l.canaryOffset(from)+l.Canary, p.Align)
		if p.Kind == spec.KindRaw {
			l.Raw = append(l.Raw, p)
			continue
		}
		if !l.Spec.Static {
			p.Stride = roundUp(p.Stride, 4) // moves copy whole words
			l.ArenaAlign = max(l.ArenaAlign, p.Align)
		}
		l.Pools = append(l.Pools, p)
	}
}

// canaryOffset returns how far from a buffer's start its canary lies. A pool that is aligned to cache lines
// may be for a device, which then owns each line that has any of a buffer's bytes. A canary there would be
// lost when the line is invalidated, and reading it would bring the line back into the cache too early.
func (l *Layout) canaryOffset(p spec.Pool) int {
	if l.Spec.Target != spec.TargetHost && p.Align >= cacheLine {
		return roundUp(p.Size, cacheLine)
	}
	return p.Size
}

// cutChunks chooses each pool's chunks. Larger chunks need less bookkeeping, but
// a pool can waste almost one. So they are kept to an eighth of the heap across
// all pools, and to a quarter of their pool.
func (l *Layout) cutChunks() {
	heap := int64(l.Spec.Heap.Size)
	if heap == 0 {
		for _, p := range l.Pools {
			heap += p.bytes(p.Count)
		}
	}
	for i := range l.Pools {
		p := &l.Pools[i]
		share := min(heap, maxBytes) / int64(8*len(l.Pools)) / int64(p.Stride)
		n := max(min(l.Spec.BitmapWord, int(share), ceilDiv(p.Count, 4)), 1)
		if n > 1 && p.Stride%Granule != 0 {
			n &^= 1 // two such strides make whole granules
		}
		p.ChunkLen = min(cmp.Or(p.Chunk, n), p.Count)
		l.SlotBits = max(l.SlotBits, bitsFor(p.ChunkLen-1))
		p.Chunks = make([]int, 0, p.Count/p.ChunkLen+3) // there may be millions; each run can end in a short one
		for _, run := range []Run{
			{Pool: i, Buffers: p.Reserve, Kept: true, Built: true},
			{Pool: i, Buffers: p.Initial - p.Reserve, Built: true},
			{Pool: i, Buffers: p.Count - p.Initial},
		} {
			if run.Buffers > 0 {
				l.Runs = append(l.Runs, run)
				p.Chunks = slices.AppendSeq(p.Chunks, p.cut(run.Buffers))
			}
		}
	}
	if l.Spec.TaskPools > 0 {
		l.SlotBits = bitsFor(l.Spec.BitmapWord - 1)
	}
	slices.SortStableFunc(l.Runs, func(a, b Run) int {
		return cmp.Or(l.rank(a)-l.rank(b), l.Pools[b.Pool].Align-l.Pools[a.Pool].Align)
	})
}

// rank puts what stays longest, and what cannot move, lowest in the arena, where it splits no gap.
func (l *Layout) rank(r Run) int {
	rank := 4
	if r.Kept {
		rank = 0
	} else if r.Built {
		rank = 2
	}
	if l.Pools[r.Pool].Kind != spec.KindFixed {
		rank++
	}
	return rank
}
