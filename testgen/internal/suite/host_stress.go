//mmgen:file hasTasks && hasSleep

package suite

import (
	"runtime"
	"slices"
	"testing"
)

// TestGeneratedConcurrently is for -race. Tasks come and go, wait, hand buffers
// to each other and leave some behind, while another goroutine reclaims and checks.
func TestGeneratedConcurrently(t *testing.T) {
	suiteOnHost().test(t, func(s *suite) {
		OnLeak(nil)
		OnLowMemory(nil)
		mail, reports, workers := make(chan Buf, 2), make(chan string, 4), min(suiteTasks, 4)
		for i := range workers {
			w := &suiteWorker{suite: s, mail: mail, random: suiteSourceOf(uint32(i + 1))}
			go func() { reports <- w.work() }()
		}
		var damage error
		for round := 0; len(reports) < workers; round++ {
			if hasHeap {
				Step()
			} else if hasGarbageFree {
				Collect()
			}
			if damage == nil && round%(64+suiteBuffers) == 0 {
				damage = Check()
			}
			runtime.Gosched()
		}
		for range workers {
			report := <-reports
			s.that("a task succeeds: "+report, report == "")
		}
		s.ok("Check", damage)
		for len(mail) > 0 {
			s.free(System, <-mail)
		}
		if hasQueues {
			suiteQueues[0].queue.Drain()
		}
		s.whole()
	})
}

type suiteWorker struct {
	*suite
	mail   chan Buf // what is in it is System's
	random suiteSource
}

func (w *suiteWorker) work() (report string) {
	defer w.catch(&report)
	for range 1 + w.steps/1000 {
		w.ok("Run", Run(uint8(w.random.draw(3)), w.live))
	}
	return ""
}

func (w *suiteWorker) live(t Task) error {
	var held []Buf
	for range 60 {
		if len(held) == 0 || w.random.draw(5) < 2 {
			held = w.addTo(held, t)
		} else {
			i := w.random.draw(len(held))
			w.passOn(t, held[i])
			held = slices.Delete(held, i, i+1)
		}
		if w.random.draw(4) == 0 {
			runtime.Gosched()
		}
	}
	if !hasGarbageFree || w.random.draw(2) == 0 {
		w.freeAll(t, held)
	}
	return nil
}

// addTo makes a request, which now and then waits for a millisecond.
func (w *suiteWorker) addTo(held []Buf, t Task) []Buf {
	wait, refusal := NoWait, ErrNoMemory
	if w.random.draw(8) == 0 {
		wait, refusal = 1, ErrTimeout
	}
	b, err := w.request(t, wait)
	// {hasHeap} A table may be full, or the reserves may leave no room at all.
	if suiteIs(err, refusal) || hasHeap && (suiteIs(err, ErrLimit) || suiteIs(err, ErrSize) && suiteLargest < suiteArena-suiteCanary+min(suiteCanary, 1)) {
		return held
	}
	w.ok("a request", err)
	w.ok("With", t.With(b, func(data []byte) { suiteFill(data, suiteSeed(b)) }))
	return append(held, b)
}

func (w *suiteWorker) request(t Task, wait Wait) (Buf, error) {
	i := w.random.draw(len(suitePools) + 2)
	if hasStatic || i < len(suitePools) {
		return t.Get(suitePools[:][i%max(len(suitePools), 1)].pool, wait)
	}
	return t.Alloc(1+w.random.draw(min(suiteLargest/4+1, 1<<16)), wait)
}

func (w *suiteWorker) passOn(t Task, b Buf) {
	if w.random.draw(3) != 0 {
		w.free(t, b)
		return
	}
	if hasQueues && w.random.draw(2) == 0 {
		w.exchange(t, b)
		return
	}
	if hasSharing && t.Share(b, System) == nil {
		defer w.free(t, b) // Both holders let go at about the same time.
	} else {
		w.ok("Give", t.Give(b, System))
	}
	for {
		select {
		case w.mail <- b:
			return
		case old := <-w.mail:
			w.free(System, old)
		}
	}
}

// exchange sends b, and may receive another. Each call waits for a millisecond at most.
//
//mmgen:if hasQueues
func (w *suiteWorker) exchange(t Task, b Buf) {
	if err := t.Send(suiteQueues[0].queue, b, 1, 1); err != nil {
		w.returns("Send", err, ErrTimeout)
		w.free(t, b)
	}
	for range w.random.draw(3) {
		if got, _, err := t.Receive(suiteQueues[0].queue, 1); !suiteIs(err, ErrTimeout) {
			w.ok("Receive", err)
			w.intact(t, got)
			w.ok("Release", t.Release(got))
		}
	}
}
