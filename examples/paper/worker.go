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
	rounds int // that it is still kept for
}

// A worker runs one task, and its successors when it ends.
type worker struct {
	manager  manager
	task     task
	borrower *worker // the neighbour that it lends to, if any

	fresh    []buffer // got in this round
	old      []buffer // kept from earlier rounds: these are the ones that get moved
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

		w.verify(w.held())
		if turn.ends {
			w.end()
		} else {
			w.tidy()
		}
		meet(&schedule[i].done)
	}
	if w.task != nil {
		w.verify(w.old)
		for _, b := range w.old {
			w.free(b)
		}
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
	for i := range t.count {
		h, err := w.task.get(t.size)
		if w.manager.isRefusal(err) {
			w.refused++
		} else if w.note(err) {
			w.served++
			w.stamp++
			b := buffer{handle: h, size: t.size, stamp: w.stamp}
			if i == t.keeps {
				b.rounds = keptRounds
			}
			w.fresh = append(w.fresh, b)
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
	b.rounds = 1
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

// tidy frees the buffers whose time is up.
func (w *worker) tidy() {
	held := w.held()
	w.old, w.fresh, w.borrowed = held[:0], w.fresh[:0], w.borrowed[:0]
	for _, b := range held {
		if b.rounds == 0 {
			w.free(b)
			continue
		}
		b.rounds--
		w.old = append(w.old, b)
	}
}

func (w *worker) held() []buffer { return append(append(w.old, w.fresh...), w.borrowed...) }

func (w *worker) free(b buffer) {
	w.note(w.task.free(b.handle))
	afterRequest()
}

// end is the fault that the paper is about: the task goes, and frees nothing.
func (w *worker) end() {
	for _, b := range w.held() {
		w.abandoned += b.size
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
