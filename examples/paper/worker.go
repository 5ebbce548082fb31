package main

import (
	"errors"
	"runtime"
)

var errWrongByte = errors.New("a buffer does not hold what was written to it")

// A buffer remembers what it was filled with.
type buffer struct {
	handle handle
	size   int
	stamp  uint32
}

// A worker runs one task, and its successors when it ends.
type worker struct {
	manager  manager
	task     task
	borrower *worker // the neighbour that it lends to, if any

	fresh    []buffer // got in this round
	old      []buffer // kept from the last round: these are the ones that get moved
	borrowed []buffer // lent by the neighbour in this round
	stamp    uint32   // of the last buffer filled

	result
	err error // the first thing that went wrong
}

func (w *worker) work(turns *[rounds]turn, schedule *[rounds]round) {
	for i, turn := range turns {
		if w.task == nil {
			w.start()
		}
		w.get(turn)
		meet(&schedule[i].got)

		w.fill()
		w.lend()
		meet(&schedule[i].lent)

		w.verify(w.old)
		w.verify(w.fresh)
		w.verify(w.borrowed)
		if turn.ends {
			w.end()
		} else {
			w.tidy()
		}
		meet(&schedule[i].done)
	}
	if w.task != nil {
		w.verify(w.old)
		w.free(w.old)
		w.note(w.task.exit())
	}
}

func (w *worker) start() {
	var err error
	w.task, err = w.manager.newTask()
	w.note(err)
}

// get never waits: a request is served, if need be by reclaiming, or it is refused.
func (w *worker) get(t turn) {
	for range t.count {
		h, err := w.task.get(t.size)
		if w.manager.isRefusal(err) {
			w.refused++
		} else if w.note(err) {
			w.served++
			w.stamp++
			w.fresh = append(w.fresh, buffer{handle: h, size: t.size, stamp: w.stamp})
		}
		afterRequest()
		runtime.Gosched() // TinyGo does not preempt, and the tasks' buffers should mingle
	}
}

func (w *worker) fill() {
	for _, b := range w.fresh {
		w.note(w.task.with(b.handle, func(data []byte) {
			for i := range data[:b.size] {
				data[i] = pattern(b.stamp, i)
			}
		}))
	}
}

func (w *worker) lend() {
	if w.borrower == nil || len(w.fresh) == 0 {
		return
	}
	b := w.fresh[0]
	if err := w.task.share(b.handle, w.borrower.task); !w.manager.isRefusal(err) && w.note(err) {
		w.borrower.borrowed = append(w.borrower.borrowed, b)
	}
}

func (w *worker) verify(buffers []buffer) {
	for _, b := range buffers {
		w.note(w.task.with(b.handle, func(data []byte) {
			for i, got := range data[:b.size] {
				if got != pattern(b.stamp, i) {
					w.note(errWrongByte)
					return
				}
			}
			w.verified += b.size
		}))
		afterRequest()
	}
}

// tidy frees all but the newest buffer and the borrowed one, which stay for a round.
func (w *worker) tidy() {
	w.free(w.old)
	newest := max(len(w.fresh)-1, 0)
	w.free(w.fresh[:newest])
	w.old = append(append(w.old[:0], w.fresh[newest:]...), w.borrowed...)
	w.fresh, w.borrowed = w.fresh[:0], w.borrowed[:0]
}

func (w *worker) free(buffers []buffer) {
	for _, b := range buffers {
		w.note(w.task.free(b.handle))
		afterRequest()
	}
}

// end is the fault that the paper is about: the task goes, and frees nothing.
func (w *worker) end() {
	for _, held := range [...][]buffer{w.old, w.fresh, w.borrowed} {
		for _, b := range held {
			w.abandoned += b.size
		}
	}
	w.note(w.task.exit())
	w.task, w.old, w.fresh, w.borrowed = nil, w.old[:0], w.fresh[:0], w.borrowed[:0]
}

// note keeps the first error and reports whether err is nil. The worker goes on
// regardless, because the others wait for it at every step.
func (w *worker) note(err error) bool {
	if w.err == nil {
		w.err = err
	}
	return err == nil
}

// pattern is byte i of the buffer with this stamp.
func pattern(stamp uint32, i int) byte {
	return byte((stamp + uint32(i)<<8) * 0x9E3779B1 >> 24)
}
