package tune

import (
	"math"
	"math/bits"
	"slices"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

// prices are the bytes of RAM that one more of each thing takes. Laying out a
// spec is too slow to do for every pool set, so they are asked of the layout once.
type prices struct {
	pool, chunk int64
	// A block costs more as their number widens the links, and less in a heap without pools.
	blocks, blocksAlone blockPrices
	canary              int64
	strides             map[string]int64 // by pool name
	word                int
}

// leastGain is the fraction of the load that a pool must save to be worth its lines in the spec.
const leastGain = 2000

func (t *tuner) price(candidates poolSet) (p prices, err error) {
	// The sample is as large as the load, since that sets the width of indexes.
	sample := *t.base
	sample.Buffers, sample.Heap.Size = t.load.PeakBuffers, int(min(max(t.load.PeakBytes, 1<<10), largestArena))
	small := spec.Pool{Size: granule, Count: max(t.load.PeakBuffers/sample.BitmapWord, 1), Chunk: 1, Align: granule}
	const batch = 8 // evens out padding
	cost := func(change func(s *spec.Spec, n int)) int64 {
		var ram [3]int
		for i := range ram {
			s := sample
			s.Pools = []spec.Pool{small}
			change(&s, i*batch)
			l, failed := layout.New(&s)
			if failed != nil {
				err = failed
				return 0
			}
			ram[i] = l.RAM
		}
		return int64(min(ram[1]-ram[0], ram[2]-ram[1]) / batch) // one step may have widened an index
	}
	p = prices{word: sample.BitmapWord, strides: map[string]int64{}}
	for least := 1; least <= max(t.load.PeakBuffers, 1); least <<= 8 {
		p.blocks = append(p.blocks, cost(func(s *spec.Spec, n int) { s.Heap.Blocks, s.Pools[0].Count = least+n, 1 }))
		p.blocksAlone = append(p.blocksAlone, cost(func(s *spec.Spec, n int) { s.Heap.Blocks, s.Pools = least+n, nil }))
	}
	p.chunk = cost(func(s *spec.Spec, n int) { s.Pools[0].Count += n })
	p.pool = cost(func(s *spec.Spec, n int) {
		s.Pools = append(s.Pools, slices.Repeat([]spec.Pool{{Size: granule, Count: 1, Align: granule}}, n)...)
	}) - p.chunk + t.load.PeakBytes/leastGain
	if err != nil {
		return p, err
	}

	sample.Heap.Size, sample.Pools = largestArena, nil
	for _, c := range candidates {
		sample.Pools = append(sample.Pools, spec.Pool{Name: c.Name, Size: c.Size, Count: 1, Align: c.Align})
	}
	l, err := layout.New(&sample)
	if err != nil {
		return p, err
	}
	for _, pool := range l.Pools {
		p.strides[pool.Name] = int64(pool.Stride)
	}
	p.canary = int64(l.Canary)
	return p, nil
}

// blockPrices has one price for each byte that it takes to number the blocks.
type blockPrices []int64

func (p blockPrices) among(blocks int64) int64 {
	return p[min((bits.Len64(uint64(blocks))-1)/8, len(p)-1)]
}

// chunkLen minimises the chunks' bookkeeping plus the half chunk that is unused on average.
func (p prices) chunkLen(pool spec.Pool, count int) int {
	best := math.Sqrt(2 * float64(p.chunk) * float64(count) / float64(p.strides[pool.Name]))
	return max(min(int(math.Round(best)), p.word, count), 1)
}

// An outlook is a guess at how well pools will trade memory with each other.
type outlook int

const (
	pooled outlook = iota // what one pool gives up, another can use
	kept                  // each pool keeps the most that it ever had
)

// An estimate is what a pool set would take, going by the profile.
type estimate struct {
	set   poolSet
	arena int64
	ram   int64 // without what every set needs alike
}

func (t *tuner) estimate(set poolSet, view outlook) estimate {
	live, counts := make([][moments]int, len(set)), make([]int, len(set))
	var blocks, bytes [moments]int64
	for i := range t.profile.bins {
		b := &t.profile.bins[i]
		to := set.route(t.load, b.example)
		if to >= 0 {
			counts[to] = max(counts[to], b.peak)
		}
		for n := range b.live {
			a := &b.live[n]
			if to >= 0 {
				live[to][n] += a.buffers
				continue
			}
			bytes[n] += a.bytes + int64(a.buffers)*t.prices.canary
			if to == toHeap {
				blocks[n] += int64(a.buffers)
			}
		}
	}
	var tables, allChunks int64
	for i, p := range set {
		count := max(counts[i], slices.Max(live[i][:]), p.Reserve, 1)
		chunk, stride := t.prices.chunkLen(p, count), t.prices.strides[p.Name]
		chunks := func(buffers int) int { return (buffers + chunk - 1) / chunk }
		tables += t.prices.pool
		allChunks += int64(chunks(count))
		for n, buffers := range live[i] {
			if view == kept {
				buffers = count
			}
			bytes[n] += int64(min(chunks(max(buffers, p.Reserve))*chunk, count)) * stride
		}
	}
	arena, allBlocks := slices.Max(bytes[:]), slices.Max(blocks[:])
	block := t.prices.blocks
	if len(set) == 0 {
		block = t.prices.blocksAlone
	}
	tables += allChunks*t.prices.chunk + allBlocks*block.among(allBlocks+allChunks)
	return estimate{set, arena, arena + tables}
}
