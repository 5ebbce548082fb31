package testgen

import (
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

// The suite's expectations are worked out here from the layout's chunks. They
// do not come from the manager's constants, which are what is under test.

// chunkBytes returns the bytes of the chunks that hold a pool's first so many buffers.
func chunkBytes(p layout.Pool, buffers int) (bytes int64) {
	for _, n := range p.Chunks {
		if buffers -= n; buffers < 0 {
			break
		}
		bytes += int64(p.ChunkBytes(n))
	}
	return bytes
}

// total adds up chunkBytes over the pools.
func total(l *layout.Layout, buffers func(layout.Pool) int) (bytes int64) {
	for _, p := range l.Pools {
		bytes += chunkBytes(p, buffers(p))
	}
	return bytes
}

func reservedBytes(l *layout.Layout) int {
	return int(total(l, func(p layout.Pool) int { return p.Reserve }))
}

func initialBytes(l *layout.Layout) int {
	return int(total(l, func(p layout.Pool) int { return p.Initial }))
}

// A placement is an idle heap, which has nothing in it but the chunks of the reserves.
type placement struct {
	used []int // bytes at the bottom of each region
	pads []int // bytes that alignment leaves before each chunk
}

// placeReserves puts each chunk in the first region that has room, as Init does.
func placeReserves(l *layout.Layout) placement {
	at := placement{used: make([]int, len(l.Regions))}
	for _, run := range l.Runs {
		p := l.Pools[run.Pool]
		for left := run.Buffers; run.Kept && left > 0; left -= p.ChunkLen {
			bytes := p.ChunkBytes(min(left, p.ChunkLen))
			for i, r := range l.Regions {
				if pad := -at.used[i] & (p.Align - 1); at.used[i]+pad+bytes <= r.Size {
					at.pads, at.used[i] = append(at.pads, pad), at.used[i]+pad+bytes
					break
				}
			}
		}
	}
	return at
}

// roomFor returns the most bytes of some alignment that any region has above its reserves.
func roomFor(l *layout.Layout, align int) (bytes int) {
	for i, used := range placeReserves(l).used {
		bytes = max(bytes, l.Regions[i].Size-used-(-used&(align-1)))
	}
	return bytes
}

func padding(l *layout.Layout) (bytes int) {
	for _, pad := range placeReserves(l).pads {
		bytes += pad
	}
	return bytes
}

// largest returns the largest block that fits beside the reserves, or between them.
func largest(l *layout.Layout) int {
	size := max(room(l), 0)
	for _, pad := range placeReserves(l).pads {
		size = max(size, pad-l.Canary)
	}
	return size
}

// room returns the largest block that an idle manager can give.
func room(l *layout.Layout) int { return roomFor(l, layout.Granule) - l.Canary }

// sure returns how many buffers p must be able to give while nothing else is in use.
func sure(l *layout.Layout, p layout.Pool) int {
	if !l.Heap {
		return p.Count
	}
	free := roomFor(l, p.Align)
	spare := int64(free) + chunkBytes(p, p.Reserve)
	if !l.Flags()["mayOverlap"] || p.Kind != spec.KindMovable {
		// What does not slide may leave a gap, too small for a chunk, beside each chunk.
		if total(l, func(p layout.Pool) int { return p.Count }) <= int64(l.Arena) && l.Spec.Heap.Size == 0 {
			return p.Count
		}
		spare -= int64(p.ChunkBytes(p.ChunkLen)+p.Align) * int64(len(p.Chunks))
	}
	buffers := 0
	for _, n := range p.Chunks {
		if spare -= int64(p.ChunkBytes(n)); spare < 0 {
			break
		}
		buffers += n
	}
	if buffers == 0 && free >= p.ChunkBytes(p.Chunks[0]) {
		buffers = p.Chunks[0]
	}
	return max(buffers, p.Initial)
}

// byteStep keeps the time that patterns take within bounds on a large spec.
func byteStep(l *layout.Layout) int {
	const everyByteUpTo = 2 << 20
	return l.RAM/everyByteUpTo*2 + 1
}

// steps returns the calls of a short random run. Check follows each, so a spec
// with large tables gets fewer.
func steps(l *layout.Layout) int {
	const budget, least, most = 12 << 20, 40, 16_000
	cost := 2*l.Buffers + l.Shares + l.Blocks + 2*l.Spec.Tasks + 4*l.TaskChunks + l.Arena/byteStep(l)/512 + l.Arena/8192
	for _, p := range l.Pools {
		cost += p.Count + 4*len(p.Chunks) + 16
	}
	for _, p := range l.Raw {
		cost += p.Count
	}
	if l.Spec.Features.Guards {
		cost += l.RAM / 16
	}
	return min(max(budget/max(cost, 1), least), most)
}
