//mmgen:file hasTasks && hasTrace

package suite

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"testing"
)

// A suiteTrace reads what WriteTrace writes, and checks each line's frame.
type suiteTrace struct {
	*suite
	next, lost int // events
	spec       string
	events     []string
}

func (r *suiteTrace) Write(p []byte) (int, error) {
	line := string(p)
	checked, _, _ := strings.Cut(line, " *")
	sum := uint16(0xffff)
	for _, b := range []byte(checked) {
		sum ^= uint16(b) << 8
		for range 8 {
			sum = sum<<1 ^ sum>>15*0x1021
		}
	}
	r.that("a Write is one line that ends in its checksum", line == fmt.Sprintf("%s *%04x\n", checked, sum))
	r.between("columns", len(line)-1, 1, 79)
	body, ok := strings.CutPrefix(checked, fmt.Sprintf("@mm1 %x ", r.next))
	r.that("a line starts with the marker and the count of events before it", ok)
	switch body[0] {
	case '=':
		place, text, _ := strings.Cut(body, " ")
		if strings.HasPrefix(place, "=0/") {
			r.spec = ""
		}
		r.that("a piece of the spec says where it goes", strings.HasPrefix(place, fmt.Sprintf("=%x/", len(r.spec))))
		r.spec += text
	case '!':
		n, err := strconv.ParseInt(body[1:], 16, 32)
		r.ok("the count of lost events", err)
		r.next, r.lost = r.next+int(n), r.lost+int(n)
	default:
		r.events = append(r.events, strings.Fields(body)...)
		r.next += len(strings.Fields(body))
	}
	return len(p), nil
}

// expect drains the ring, which must hold these events. In the format, # is the next number and @ is the slot of the first task.
func (r *suiteTrace) expect(format string, numbers ...uint32) {
	want := strings.ReplaceAll(format, "@", strconv.Itoa(firstTask))
	for _, n := range numbers {
		want = strings.Replace(want, "#", strconv.FormatUint(uint64(n), 16), 1)
	}
	r.events = nil
	r.ok("WriteTrace", WriteTrace(r))
	r.that(fmt.Sprintf("the events %q are %q", r.events, want), strings.Join(r.events, " ") == want)
}

// TestTraceHasEveryCall knows that System has slot 1.
func TestTraceHasEveryCall(t *testing.T) {
	suiteOnHost().watch(t, func(s *suite) {
		r := &suiteTrace{suite: s}
		r.expect("")
		task := s.task(7)
		r.expect("T@,0,7")
		s.that("the spec comes first", strings.HasPrefix(r.spec, "{version: ") && strings.HasSuffix(r.spec, "}"))
		b, err := s.ask(task, NoWait)
		s.ok("a request for which there is room", err)
		if s.pool != nil {
			r.expect("G@,#,#", uint32(b), uint32(s.pool.pool))
			s.ok("Free", task.Free(b))
			r.expect("F@,#", uint32(b))
			suiteTakeBack() // so that TryGet may have to build a chunk
			s.ok("WriteTrace", WriteTrace(r))
			b, err = task.TryGet(s.pool.pool)
			s.ok("TryGet", err)
			r.expect("Y@,#,#", uint32(b), uint32(s.pool.pool))
		} else if hasHeap {
			r.expect("A@,#,#", uint32(b), uint32(s.size()))
			s.ok("Resize", task.Resize(b, 1, NoWait))
			r.expect("Z@,#,1", uint32(b))
		}
		s.pin(task, b)
		r.expect("P@,#", uint32(b))
		s.pin(task, b)
		r.expect("P@,#", uint32(b))
		s.ok("Unpin", task.Unpin(b))
		r.expect("U@,#", uint32(b))
		s.returns("Free while pinned", task.Free(b), ErrPinned)
		r.expect("")
		s.ok("Unpin", task.Unpin(b))
		r.expect("U@,#", uint32(b))
		if hasSharing && suiteShares >= 2 {
			s.ok("Share", task.Share(b, System))
			r.expect("S@,#,1", uint32(b))
		}
		s.ok("Give", task.Give(b, System))
		r.expect("V@,#,1", uint32(b))
		s.ok("Free", System.Free(b))
		r.expect("F1,#", uint32(b))
		s.ok("Exit", task.Exit())
		r.expect("X@")
		if hasGarbageFree {
			Collect()
			r.expect("C")
		}
		if hasHeap {
			Reclaim()
			r.expect("L")
		}
		if s.pool != nil && suiteTraceEvents >= 2 {
			b, _, _ = System.Take(s.pool.pool, NoWait)
			r.expect("G1,#,# P1,#", uint32(b), uint32(s.pool.pool), uint32(b))
			s.ok("Release", System.Release(b))
			r.expect("U1,# F1,#", uint32(b), uint32(b))
			b, _, _ = System.TryTake(s.pool.pool)
			r.expect("Y1,#,# P1,#", uint32(b), uint32(s.pool.pool), uint32(b))
		}
	})
}

// TestTraceHasWhatWentShort looks for new pools, refusals and waits.
func TestTraceHasWhatWentShort(t *testing.T) {
	suiteOnHost().watch(t, func(s *suite) {
		r, task := &suiteTrace{suite: s}, s.task(0)
		if hasBlocks && suiteRoom >= 64 && suiteTraceEvents >= 2 {
			Reclaim()
			s.ok("WriteTrace", WriteTrace(r))
			b, _ := task.AllocAligned(1, 16, NoWait)
			r.expect("I@,#,10 A@,#,1", uint32(b), uint32(b))
			s.ok("Free", task.Free(b))
		}
		if hasTaskPools && suiteRoom >= 3*suiteSpan(5) && suiteTraceEvents >= 2 {
			s.ok("WriteTrace", WriteTrace(r))
			s.newPool(task, 5, 3)
			r.expect("K@,#,3 N@,#,5", uint32(len(suitePools)+1), uint32(len(suitePools)+1))
		}
		if !s.canRunOut() {
			return
		}
		bufs, _ := s.exhaust(System)
		var pool uint32
		if s.pool != nil {
			pool = uint32(s.pool.pool)
		}
		s.ok("WriteTrace", WriteTrace(r))
		s.returns("the refusal", suiteErr(s.ask(task, NoWait)), ErrNoMemory)
		r.expect("R@,#,#", pool, uint32(s.size()))
		if hasSleep && s.pool != nil && suiteTraceEvents >= 2 {
			w := s.park(task, s.askForever)
			r.expect("W@,#,#", pool, uint32(s.size()))
			s.ok("Free", System.Free(bufs[0]))
			r.expect("F1,# G@,#,#", uint32(bufs[0]), uint32(bufs[0]), pool)
			s.resume(w)
		} else {
			s.freeAll(System, bufs)
		}
	})
}

// TestTraceCountsWhatItLoses overfills the ring by one event.
func TestTraceCountsWhatItLoses(t *testing.T) {
	suiteOnHost().watch(t, func(s *suite) {
		r := &suiteTrace{suite: s}
		b, err := s.ask(System, NoWait)
		s.ok("a request for which there is room", err)
		use := func(times int) {
			for range times {
				s.pin(System, b)
				s.ok("Unpin", System.Unpin(b))
			}
		}
		use(suiteTraceEvents / 2)
		s.ok("WriteTrace", WriteTrace(r))
		s.equal("events lost from a ring that is one too short", r.lost, 1)
		s.equal("events kept", len(r.events), suiteTraceEvents)
		s.that("the newest are kept", r.events[len(r.events)-1][0] == 'U')

		use(suiteTraceEvents / 2)
		s.ok("WriteTrace", WriteTrace(r))
		s.equal("events lost once a ring was just full", r.lost, 1)

		r.spec = ""
		for range 4096/2 + 1 {
			use(1)
			s.ok("WriteTrace", WriteTrace(r))
		}
		s.that("the spec is repeated", r.spec != "")
		r.spec = ""
		use(1)
		s.ok("WriteTrace", WriteTrace(r))
		s.that("the spec is not repeated every time", r.spec == "")

		s.allocatesNothing("WriteTrace", func() {
			use(1)
			s.ok("WriteTrace", WriteTrace(io.Discard))
		})
		use(1)
		s.returns("WriteTrace to a broken line", WriteTrace(&suiteBrokenLine{}), io.ErrClosedPipe)
	})
}
