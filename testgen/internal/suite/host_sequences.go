//mmgen:file hasTasks

package suite

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// FuzzGenerated holds any sequence of calls, four bytes each, against the model.
func FuzzGenerated(f *testing.F) {
	f.Add(suiteEncode(suiteSequence(2800, min(suiteLength, suiteSteps)/4)))
	f.Fuzz(func(t *testing.T, data []byte) {
		ops := make([]suiteOp, min(len(data)/4, 4*suiteLength))
		for i := range ops {
			ops[i] = suiteOp{suiteKind(data[4*i]), data[4*i+1], data[4*i+2], data[4*i+3]}
		}
		s := suiteOnHost()
		if report := s.play(ops); report != "" {
			t.Fatal(s.shorten(ops, report))
		}
	})
}

func suiteSequence(seed uint32, calls int) []suiteOp {
	source := suiteSourceOf(seed)
	ops := make([]suiteOp, calls)
	for n := range ops {
		ops[n] = source.op(n)
	}
	return ops
}

func suiteEncode(ops []suiteOp) (data []byte) {
	for _, op := range ops {
		data = append(data, byte(op.kind), op.a, op.b, op.c)
	}
	return data
}

// play returns what goes wrong in a sequence, if anything does.
func (s *suite) play(ops []suiteOp) string {
	return s.try(func(s *suite) {
		s.begin()
		for _, op := range ops {
			s.apply(op)
		}
		s.windUp()
	})
}

func (s *suite) shortenSeed(report string) string {
	seed, calls := s.seed, min(s.calls+1, suiteLength, s.steps)
	return fmt.Sprintf("seed %d: %s", seed, s.shorten(suiteSequence(seed, calls), report))
}

// shorten leaves out ever smaller runs of a failing sequence, as long as it still fails.
func (s *suite) shorten(ops []suiteOp, report string) string {
	budget := 8 * s.steps
	try := func(shorter []suiteOp) bool {
		budget -= len(shorter)
		again := s.play(shorter)
		if again != "" {
			ops, report = shorter, again
		}
		return again != ""
	}
	for run := len(ops) / 2; run > 0; run /= 2 {
		for at := len(ops) - run; at >= 0 && budget > 0; at -= run {
			try(slices.Delete(slices.Clone(ops), at, at+run))
		}
	}
	// A call may be there only to make a later one pick the right buffer from a list.
	for at := len(ops) - 1; at >= 0 && budget > 0; at-- {
		for choice := range uint8(8) {
			shorter := slices.Delete(slices.Clone(ops), at, at+1)
			for i := at; i < len(shorter); i++ {
				shorter[i].a = choice
			}
			if try(shorter) {
				break
			}
		}
	}
	return fmt.Sprintf("%s\nshortened to %d calls, after which all let go or end:\n%s\nas input to FuzzGenerated: []byte(%q)",
		report, len(ops), s.narrate(ops), suiteEncode(ops))
}

// narrate plays a sequence once more, to spell out what each call was given.
func (s *suite) narrate(ops []suiteOp) string {
	var lines []string
	s.try(func(s *suite) {
		s.begin()
		for _, op := range ops {
			lines = append(lines, "\t"+s.model.resolve(op).String())
			s.apply(op)
		}
	})
	return strings.Join(lines, "\n")
}

func (c suiteCall) String() string {
	name := [suiteKinds]string{
		"Get", "TryGet", "Alloc", "Free", "Pin, write and Unpin", "Pin", "Unpin", "Release", "Give", "Share", "Resize", "Step",
		"Pin, write and Unpin everything", "NewTask", "Exit", "NewPool", "Collect", "Reclaim", "Size", "SetQuota",
	}[c.kind]
	switch c.kind {
	case suiteGet, suiteTryGet:
		return fmt.Sprintf("task %#x: %s from pool %#x, of %d bytes", c.task, name, c.pool.pool, c.pool.size)
	case suiteAlloc, suiteSetQuota:
		return fmt.Sprintf("task %#x: %s of %d bytes", c.task, name, c.size)
	case suiteNewPool:
		return fmt.Sprintf("task %#x: %s of %d times %d bytes", c.task, name, c.count, c.size)
	case suiteFree, suiteTouch, suitePin, suiteUnpin, suiteRelease, suiteSize:
		return fmt.Sprintf("task %#x: %s %#x", c.task, name, c.buf)
	case suiteResize:
		return fmt.Sprintf("task %#x: %s %#x to %d bytes", c.task, name, c.buf, c.size)
	case suiteGive, suiteShare:
		return fmt.Sprintf("task %#x: %s %#x, other task %#x", c.task, name, c.buf, c.other)
	case suiteExit:
		return fmt.Sprintf("task %#x: %s", c.task, name)
	case suiteStep:
		return fmt.Sprintf("%s, %d times", name, c.count)
	default:
		return name
	}
}
