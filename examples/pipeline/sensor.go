package main

import (
	"sync/atomic"

	"github.com/mmgen/mmgen/examples/pipeline/mem"
)

const frameCount = 200

// A sensor has a frame to send at each tick of a timer, until it has sent frameCount.
type sensor struct {
	ticks, sent atomic.Uint32
}

// onTick is the interrupt handler. It acts as the task System, and never waits.
// If the gateway has no room for the frame, it tries again at the next tick.
func (s *sensor) onTick() {
	s.ticks.Add(1)
	number := s.sent.Load()
	if number == frameCount {
		return
	}
	buf, data, err := mem.System.TryTake(mem.PoolFrame)
	if err != nil {
		return
	}
	f := writeFrame(data, byte(number))
	if mem.System.TrySend(mem.QueueRx, buf, len(f)) != nil {
		check(mem.System.Release(buf))
		return
	}
	s.sent.Add(1)
}

// A frame starts with its number. Its length and its other bytes follow from that.
type frame []byte

func frameLength(number byte) int { return 8 + int(number)%50 }

func writeFrame(data []byte, number byte) frame {
	f := data[:frameLength(number)]
	for i := range f {
		f[i] = number + byte(i)
	}
	return f
}

func (f frame) isForModem() bool { return f[0]%40 == 20 }

func (f frame) isIntact() bool {
	for i, b := range f {
		if b != f[0]+byte(i) {
			return false
		}
	}
	return len(f) == frameLength(f[0])
}
