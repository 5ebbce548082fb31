//mmgen:file hasTasks && hasSleep

package suite

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"testing"
)

// TestGeneratedConcurrently is for -race. Tasks come and go, wait, hand buffers
// to each other and leave some behind, while another goroutine reclaims.
func TestGeneratedConcurrently(t *testing.T) {
	suiteOnHost().test(t, func(s *suite) {
		OnLeak(nil)
		OnLowMemory(nil)
		mail := make(chan Buf, 2) // held by System
		failures := make([]error, min(suiteTasks, 4)+1)
		var workers, idler sync.WaitGroup
		for i := range len(failures) - 1 {
			w := suiteWorker{mail: mail, random: rand.New(rand.NewPCG(2800, uint64(i)))}
			workers.Add(1)
			go func() {
				defer workers.Done()
				for life := 0; life <= s.steps/1000 && failures[i] == nil; life++ {
					failures[i] = Run(uint8(w.random.IntN(3)), w.live)
				}
			}()
		}
		stop := make(chan struct{})
		idler.Add(1)
		go func() {
			defer idler.Done()
			failures[len(failures)-1] = suiteIdle(stop)
		}()
		workers.Wait()
		close(stop)
		idler.Wait()
		s.ok("the tasks", errors.Join(failures...))
		for close(mail); len(mail) > 0; {
			s.free(System, <-mail)
		}
		s.whole()
	})
}

func suiteIdle(stop chan struct{}) error {
	for round := 0; ; round++ {
		select {
		case <-stop:
			return nil
		default:
		}
		if hasHeap {
			Step()
		} else {
			suiteTakeBack()
		}
		if round%(64+suiteBuffers) == 0 {
			if err := Check(); err != nil {
				return err
			}
		}
		runtime.Gosched()
	}
}

type suiteWorker struct {
	mail   chan Buf
	random *rand.Rand
	task   Task
	held   []Buf
}

func (w *suiteWorker) live(t Task) error {
	w.task, w.held = t, nil
	for range 60 {
		if err := w.act(); err != nil {
			return err
		}
		if w.random.IntN(4) == 0 {
			runtime.Gosched()
		}
	}
	if hasGarbageFree && w.random.IntN(2) == 0 {
		return nil // what it holds is garbage
	}
	for _, b := range w.held {
		if err := t.Free(b); err != nil {
			return fmt.Errorf("Free: %w", err)
		}
	}
	return nil
}

func (w *suiteWorker) act() error {
	if len(w.held) == 0 || w.random.IntN(5) < 2 {
		return w.obtain()
	}
	i := w.random.IntN(len(w.held))
	b := w.held[i]
	if err := w.verify(b); err != nil {
		return err
	}
	w.held = slices.Delete(w.held, i, i+1)
	if w.random.IntN(3) != 0 {
		return w.task.Free(b)
	}
	// Both holders of a shared buffer let go at about the same time.
	if hasSharing && w.task.Share(b, System) == nil {
		if err := w.post(b); err != nil {
			return err
		}
		runtime.Gosched()
		return errors.Join(w.verify(b), w.task.Free(b))
	}
	if err := w.task.Give(b, System); err != nil {
		return fmt.Errorf("Give: %w", err)
	}
	return w.post(b)
}

// post leaves System's b in the mail, and frees what was there.
func (w *suiteWorker) post(b Buf) error {
	for {
		select {
		case w.mail <- b:
			return nil
		case old := <-w.mail:
			if err := System.Free(old); err != nil {
				return fmt.Errorf("Free by System: %w", err)
			}
		}
	}
}

func (w *suiteWorker) obtain() error {
	wait := Wait(w.random.IntN(8) / 7)
	var b Buf
	var err error
	if i := w.random.IntN(len(suitePools) + 2); hasStatic || i < len(suitePools) {
		b, err = w.task.Get(suitePools[:][i%max(len(suitePools), 1)].pool, wait)
	} else {
		b, err = w.task.Alloc(1+w.random.IntN(min(suiteLargest/4+1, 1<<16)), wait)
	}
	switch {
	case hasHeap && suiteIs(err, ErrSize) && suiteLargest < suiteArena-suiteCanary+min(suiteCanary, 1):
		return nil // the reserves may leave no room
	case suiteIs(err, ErrNoMemory) && wait == NoWait, suiteIs(err, ErrTimeout) && wait != NoWait, suiteIs(err, ErrLimit):
		return nil
	case err != nil:
		return fmt.Errorf("a request: %w", err)
	}
	w.held = append(w.held, b)
	return w.task.With(b, func(data []byte) { suiteFill(data, suiteSeed(b)) })
}

func (w *suiteWorker) verify(b Buf) error {
	var wrong error
	err := w.task.With(b, func(data []byte) {
		if at := suiteMismatch(data, suiteSeed(b)); at < len(data) {
			wrong = fmt.Errorf("byte %d of buffer %#x has changed", at, b)
		}
	})
	return errors.Join(err, wrong)
}
