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

// pads returns the bytes that alignment leaves before each chunk of the reserves, which Init lays out first.
func pads(l *layout.Layout) (bytes []int) {
	end := 0
	for _, run := range l.Runs {
		if p := l.Pools[run.Pool]; run.Kept {
			for left := run.Buffers; left > 0; left -= p.ChunkLen {
				pad := -end & (p.Align - 1)
				bytes, end = append(bytes, pad), end+pad+p.ChunkBytes(min(left, p.ChunkLen))
			}
		}
	}
	return bytes
}

func padding(l *layout.Layout) (bytes int) {
	for _, pad := range pads(l) {
		bytes += pad
	}
	return bytes
}

// largest returns the largest block that fits beside the reserves, or between them.
func largest(l *layout.Layout) int {
	size := max(room(l), 0)
	for _, pad := range pads(l) {
		size = max(size, pad-l.Canary)
	}
	return size
}

// room returns the largest block that an idle manager can give.
func room(l *layout.Layout) int { return l.Arena - reservedBytes(l) - padding(l) - l.Canary }

// sure returns how many buffers p must be able to give while nothing else is in use.
func sure(l *layout.Layout, p layout.Pool) int {
	if !l.Heap {
		return p.Count
	}
	end := reservedBytes(l) + padding(l)
	start := end + -end&(p.Align-1)
	spare := int64(l.Arena-start) + chunkBytes(p, p.Reserve)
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
	if buffers == 0 && l.Arena-start >= p.ChunkBytes(p.Chunks[0]) {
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
