package tune

import (
	"math/bits"

	"github.com/mmgen/mmgen/internal/tuning/replay/op"
	"github.com/mmgen/mmgen/internal/tuning/trace"
)

// powerPools is the usual RTOS design, which a tuned spec is held against: a
// pool for each power of two, each as large as its own peak.
type powerPools struct {
	live, peak [33]int64
}

// powerOverhead is the bytes that such a pool spends on each buffer.
const powerOverhead = 4

func powerOf(o op.Op) int { return bits.Len64(uint64(roundUp(o.Size) - 1)) }

func (s *powerPools) restart() { clear(s.live[:]) }

func (s *powerPools) change(_ int, o op.Op, by int) {
	p := powerOf(o)
	s.live[p] += int64(by)
	s.peak[p] = max(s.peak[p], s.live[p])
}

// baselineRAM gives those pools the benefit of losing nothing to leaks.
func baselineRAM(load *trace.Load) (bytes int64, err error) {
	var s powerPools
	err = follow(load, true, func(old, resized op.Op) bool { return powerOf(old) == powerOf(resized) }, &s)
	for p, count := range s.peak {
		bytes += count * (1<<p + powerOverhead)
	}
	return bytes, err
}
