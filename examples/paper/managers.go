package main

import (
	"errors"

	"github.com/mmgen/mmgen/examples/paper/plain"
	"github.com/mmgen/mmgen/examples/paper/reclaiming"
)

// A product calls its one generated package directly. The experiment has two, each
// with types of its own, so this file gives them one face.

type manager struct {
	init      func()
	newTask   func() (task, error)
	isRefusal func(error) bool
	finish    func() (usage, error) // once every task has ended
}

type usage struct {
	moved    int // buffers and chunks
	returned int // bytes that pools gave back to the heap
	leaked   int // bytes that are still in use after a last Reclaim
}

// sumOverPools counts a pool once, even if it serves two of the sizes.
func sumOverPools[P ~uint32](fit func(int) (P, error), figure func(P) int) (sum int) {
	var last P
	for _, size := range sizes {
		if p, err := fit(size); err == nil && p != last {
			sum, last = sum+figure(p), p
		}
	}
	return sum
}

type handle uint64

type task interface {
	get(size int) (handle, error)
	with(h handle, f func([]byte)) error
	share(h handle, with task) error
	free(h handle) error
	exit() error
}

func reclaimingManager() manager {
	return manager{
		init: reclaiming.Init,
		newTask: func() (task, error) {
			t, err := reclaiming.NewTask(0)
			return adapt(t, reclaiming.Fit, reclaiming.NoWait, reclaiming.Buf(0)), err
		},
		isRefusal: func(err error) bool {
			return errors.Is(err, reclaiming.ErrNoMemory) || errors.Is(err, reclaiming.ErrLimit)
		},
		finish: func() (usage, error) {
			run := reclaiming.HeapStats()
			reclaiming.Reclaim()
			return usage{
				moved: run.Moves, returned: run.BytesReturned,
				leaked: sumOverPools(reclaiming.Fit, func(p reclaiming.Pool) int { return p.Stats().InUse * p.Stats().Size }),
			}, reclaiming.Check()
		},
	}
}

func plainManager() manager {
	return manager{
		init: plain.Init,
		newTask: func() (task, error) {
			t, err := plain.NewTask(0)
			return adapt(t, plain.Fit, plain.NoWait, plain.Buf(0)), err
		},
		isRefusal: func(err error) bool {
			return errors.Is(err, plain.ErrNoMemory) || errors.Is(err, plain.ErrLimit)
		},
		finish: func() (usage, error) {
			run := plain.HeapStats()
			plain.Reclaim()
			return usage{
				moved: run.Moves, returned: run.BytesReturned,
				leaked: sumOverPools(plain.Fit, func(p plain.Pool) int { return p.Stats().InUse * p.Stats().Size }),
			}, plain.Check()
		},
	}
}

// generatedTask is the Task of either package.
type generatedTask[Task, Pool, Wait ~uint32, Buf ~uint64] interface {
	~uint32
	Get(Pool, Wait) (Buf, error)
	With(Buf, func([]byte)) error
	Share(Buf, Task) error
	Free(Buf) error
	Exit() error
}

type adapter[T generatedTask[T, P, W, B], P, W ~uint32, B ~uint64] struct {
	task   T
	fit    func(int) (P, error)
	noWait W
}

func adapt[T generatedTask[T, P, W, B], P, W ~uint32, B ~uint64](t T, fit func(int) (P, error), noWait W, _ B) task {
	return &adapter[T, P, W, B]{t, fit, noWait}
}

func (a *adapter[T, P, W, B]) get(size int) (handle, error) {
	pool, err := a.fit(size)
	if err != nil {
		return 0, err
	}
	b, err := a.task.Get(pool, a.noWait)
	return handle(b), err
}

func (a *adapter[T, P, W, B]) share(h handle, with task) error {
	return a.task.Share(B(h), with.(*adapter[T, P, W, B]).task)
}

func (a *adapter[T, P, W, B]) with(h handle, f func([]byte)) error { return a.task.With(B(h), f) }
func (a *adapter[T, P, W, B]) free(h handle) error                 { return a.task.Free(B(h)) }
func (a *adapter[T, P, W, B]) exit() error                         { return a.task.Exit() }
