package tune

import (
	"math/bits"

	"github.com/mmgen/mmgen/internal/loads/replay/op"
	"github.com/mmgen/mmgen/internal/loads/trace"
)

// staticPools is the usual RTOS design, which a tuned spec is held against: a
// pool for each power of two, each as large as its own peak.
type staticPools struct {
	live, peak [33]int64
}

// staticOverhead is the bytes that such a pool spends on each buffer.
const staticOverhead = 4

func powerOf(o op.Op) int { return bits.Len64(uint64(roundUp(o.Size) - 1)) }

func (s *staticPools) restart() { clear(s.live[:]) }

func (s *staticPools) change(_ int, o op.Op, by int) {
	p := powerOf(o)
	s.live[p] += int64(by)
	s.peak[p] = max(s.peak[p], s.live[p])
}

// staticRAM gives the static pools the benefit of losing nothing to leaks.
func staticRAM(load *trace.Load) (bytes int64, err error) {
	var s staticPools
	err = follow(load, true, func(old, resized op.Op) bool { return powerOf(old) == powerOf(resized) }, &s)
	for p, count := range s.peak {
		bytes += count * (1<<p + staticOverhead)
	}
	return bytes, err
}
