package mem

import (
	"errors"
	"testing"
)

// A Get is preempted in its job. It comes back to a free slot, no handle, garbage, and a NewPool's job.
func TestJobs(t *testing.T) {
	Init()
	getter, _ := NewTask(1)
	ending, _ := NewTask(1)
	all, _ := System.Alloc(16<<10, NoWait)
	parked, resume, made := make(chan bool), make(chan bool), make(chan error)
	onPause = func() {
		if m.heap.serving.phase == phaseIdle {
			return
		}
		onPause = nil
		err := System.Free(all)
		for _, err = System.Get(PoolFrame, NoWait); err == nil; {
			_, err = System.Alloc(8, NoWait)
		}
		onPause = func() {
			if m.heap.serving.phase == phaseBuild {
				onPause = nil
				parked <- true
				<-resume
			}
		}
		go func() {
			_, err := System.NewPool(32, 8, NoWait)
			made <- err
		}()
		<-parked
		_ = ending.Exit()
	}
	if _, err := getter.Get(PoolFrame, NoWait); !errors.Is(err, ErrLimit) {
		t.Fatalf("Get: %v", err)
	}
	if state := poolIndex(firstTaskPool).made().state; state != poolMade && m.heap.serving.phase != phaseBuild {
		t.Fatal("the new pool has lost its job")
	}
	close(resume)
	if err := errors.Join(<-made, Check()); err != nil {
		t.Fatal(err)
	}
}
