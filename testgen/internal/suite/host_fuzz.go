//mmgen:file hasTasks

package suite

import (
	"fmt"
	"slices"
	"testing"
)

// FuzzGenerated holds any sequence of calls, four bytes each, against the model.
func FuzzGenerated(f *testing.F) {
	f.Add(suiteEncode(suiteSequence(2800, min(suiteLength, suiteSteps)/4)))
	f.Fuzz(func(t *testing.T, data []byte) {
		ops := make([]suiteOp, min(len(data)/4, 4*suiteLength))
		for i := range ops {
			ops[i] = suiteOp{suiteNames[int(data[4*i])%len(suiteNames)], data[4*i+1], data[4*i+2], data[4*i+3]}
		}
		s := suiteOnHost()
		if report, _ := s.play(ops); report != "" {
			t.Fatal(s.shorten(ops, report))
		}
	})
}

func suiteSequence(seed uint32, calls int) (ops []suiteOp) {
	source := suiteSourceOf(seed)
	for n := range calls {
		ops = append(ops, source.op(n))
	}
	return ops
}

func suiteEncode(ops []suiteOp) (data []byte) {
	for _, op := range ops {
		data = append(data, byte(slices.Index(suiteNames[:], op.name)), op.a, op.b, op.c)
	}
	return data
}

// play returns what goes wrong in a sequence, if anything does, and the calls that it made.
func (s *suite) play(ops []suiteOp) (report string, calls []suiteCall) {
	report = s.try(func(s *suite) {
		s.begin()
		for _, op := range ops {
			calls = append(calls, s.model.resolve(op))
			s.apply(calls[len(calls)-1])
		}
		s.windUp()
	})
	return report, calls
}

// shorten leaves out ever smaller runs of a failing sequence, as long as it still fails.
func (s *suite) shorten(ops []suiteOp, report string) string {
	budget := 8 * s.steps
	stillFails := func(shorter []suiteOp) bool {
		budget -= len(shorter)
		again, _ := s.play(shorter)
		if again != "" {
			ops, report = shorter, again
		}
		return again != ""
	}
	for run := len(ops) / 2; run > 0; run /= 2 {
		for at := len(ops) - run; at >= 0 && budget > 0; at -= run {
			stillFails(slices.Delete(slices.Clone(ops), at, at+run))
		}
	}
	// A call may be there only to make a later one pick the right buffer from a list.
	for at := len(ops) - 1; at >= 0 && budget > 0; at-- {
		for choice := range uint8(8) {
			shorter := slices.Delete(slices.Clone(ops), at, at+1)
			for i := at; i < len(shorter); i++ {
				shorter[i].a = choice
			}
			if stillFails(shorter) {
				break
			}
		}
	}
	report += fmt.Sprintf("\nshortened to %d calls, after which all let go or end:", len(ops))
	_, calls := s.play(ops)
	for _, c := range calls {
		report += "\n\t" + c.String()
	}
	return report + fmt.Sprintf("\nas input to FuzzGenerated: []byte(%q)", suiteEncode(ops))
}

func (c suiteCall) String() string {
	text := fmt.Sprintf("task %#x: %s", c.task, c.name)
	add := func(format string, value uint64) {
		if value != 0 {
			text += fmt.Sprintf(format, value)
		}
	}
	add(" %#x", uint64(c.buf))
	add(", other task %#x", uint64(c.other))
	if c.pool != nil {
		add(" from pool %#x", uint64(c.pool.pool))
	}
	if hasQueues && c.queue != nil {
		add(", queue %d", uint64(c.queue.queue))
	}
	add(", %d bytes", uint64(c.size))
	if hasHeap {
		add(", %d times", uint64(c.count))
		add(", aligned to %d", uint64(c.align))
	}
	return text
}
