//mmgen:file hasBlocks && hasSleep

package suite

import "slices"

// expectStill runs the threads that are at least so urgent, and looks at those of them that still sleep.
func (d *suiteSchedule) expectStill(least uint8) {
	d.settle(least)
	d.ok("Check", Check())
	allAtRest := !slices.ContainsFunc(d.threads, (*suiteThread).ready)
	if allAtRest {
		d.takeStock()
	}
	for _, w := range d.threads {
		switch {
		case w.done:
			d.expectOutcome(w)
		case d.wishes[w].canceled:
			d.that("a canceled task does not sleep", w.ready())
		case w.ready() || w.priority < least:
		case allAtRest:
			d.expectNoRoom(w)
		case hasStats && !d.isHeldUp(w):
			d.expectNoGap(w)
		}
	}
}

// isHeldUp reports whether the order keeps the heap from w.
func (d *suiteSchedule) isHeldUp(w *suiteThread) bool {
	return strictOrder && slices.ContainsFunc(d.threads, func(other *suiteThread) bool {
		return !other.done && other.priority > w.priority
	})
}

// expectOutcome is for a call that has returned while its task was alive.
func (d *suiteSchedule) expectOutcome(w *suiteThread) {
	wish := d.wishes[w]
	excused := slices.ContainsFunc(wish.excuses, func(err error) bool { return suiteIs(w.err, err) })
	if !hasGarbageFree {
		excused = excused || len(d.orphans) != 0 && suiteIs(w.err, ErrLimit)
	}
	if !excused {
		d.ok("a call that waits for ever", w.err)
	}
	held := 0
	if w.buf != 0 {
		held = d.sizeOf(w.task, w.buf)
		d.equal("Size of what it got", held, d.bytesOf(wish))
	}
	for _, tile := range d.tiles {
		if tile.holder != w.task {
			continue
		}
		size := d.sizeOf(w.task, tile.buf)
		held += size
		if tile.buf == wish.grows {
			d.that("a block has its new size just if Resize succeeded", (size == wish.size) == (w.err == nil))
		}
	}
	if hasQuotas && wish.quota != 0 {
		d.between("bytes that a task with a quota holds", held, 0, wish.quota)
	}
}

// takeStock tells the model what is in use. Garbage is left out, since it must be collected for a sleeper.
func (d *suiteSchedule) takeStock() {
	model := &d.model
	model.reset()
	note := func(t Task, b Buf, size int, pooled bool) *suiteModelHold {
		buffer := suiteModelBuffer{id: b, size: size}
		if pooled {
			buffer.pool = &suiteModelPool{suitePool: *d.pool}
		}
		model.buffers = append(model.buffers, buffer)
		model.addHold(t, b)
		return model.hold(t, b)
	}
	for _, tile := range d.tiles {
		if tile.buf == 0 {
			continue
		}
		hold := note(tile.holder, tile.buf, d.sizeOf(tile.holder, tile.buf), false)
		if tile.pinned {
			hold.pins = 1
		}
	}
	for _, w := range d.threads {
		if w.buf != 0 {
			note(w.task, w.buf, d.bytesOf(d.wishes[w]), d.wishes[w].size == 0)
		}
	}
	if !hasGarbageFree {
		for _, leak := range d.orphans {
			note(0, leak.Buf, leak.Size, leak.Pool != 0)
		}
	}
}

// expectNoRoom holds a sleeper against the model, which says when a request must succeed.
func (d *suiteSchedule) expectNoRoom(w *suiteThread) {
	model, wish := &d.model, d.wishes[w]
	blocks := 0
	for _, b := range model.buffers {
		if b.pool == nil {
			blocks++
		}
	}
	d.that("a Resize ends when its block is freed", wish.grows == 0 || model.buffer(wish.grows) != nil)
	switch {
	case d.isHeldUp(w) || blocks == suiteMostBlocks:
	case wish.grows != 0:
		d.cannotGrow(model.buffer(wish.grows), wish.size)
	case wish.size != 0:
		d.noStretchHolds(suiteSpan(wish.size))
	case d.pool.reserve+len(model.buffers)-blocks < d.pool.count:
		d.noStretchHolds(d.pool.chunkNeed())
	}
	if hasStats && !d.isHeldUp(w) {
		d.expectNoGap(w)
	}
}

// expectNoGap asks less, so it also holds while less urgent calls are under way.
//
//mmgen:if hasStats
func (d *suiteSchedule) expectNoGap(w *suiteThread) {
	switch wish := d.wishes[w]; {
	case wish.grows != 0:
	case wish.size != 0:
		d.between("room for the block that a sleeper lacks", HeapStats().Largest, 0, suiteSpan(wish.size)-1)
	default:
		pool := d.pool.pool.Stats()
		d.equal("buffers with memory in a sleeper's pool", pool.Capacity, pool.InUse)
		d.that("the pool cannot grow", pool.InUse == pool.Count || HeapStats().Largest < d.pool.chunkRoom())
	}
}
