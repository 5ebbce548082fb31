//mmgen:file hasBlocks && hasSleep

package suite

import (
	"context"
	"slices"
)

// A suiteSchedule has tasks ask, resize, sleep, give up, change priority, be canceled and die in an order that a
// seed decides, while blocks are freed, pinned and given. Whenever all is still, no sleeper may lack what is there.
type suiteSchedule struct {
	*suiteKernel
	random suiteSource
	tiles  [7]suiteScheduledTile
	wishes map[*suiteThread]*suiteWish
	//mmgen:if !hasGarbageFree
	orphans []Leak
}

// A suiteScheduledTile is a block that starts as System's.
type suiteScheduledTile struct {
	buf    Buf // zero while it is free
	holder Task
	marked int // the bytes that have its pattern
	pinned bool
}

// A suiteWish is what a thread has asked for.
type suiteWish struct {
	size  int // of a block; zero for a buffer of the pool under test
	grows Buf // the block that is to get that size, or zero for a new one
	//mmgen:if hasQuotas
	quota int
	//mmgen:if hasGoroutines
	cancel   context.CancelFunc // nil if the call has no context
	canceled bool               // its task has been
	excuses  []error            // what it may end in, after what has been done to it
}

func (s *suite) nobodyOversleeps() {
	for seed := range uint32(max(s.steps/100/(1+len(suitePools)), 1)) {
		s.inKernel(func(c *suiteKernel) {
			d := suiteSchedule{suiteKernel: c, random: suiteSourceOf(seed + 1), wishes: map[*suiteThread]*suiteWish{}}
			d.begin()
			if seed%4 == 0 {
				d.playInTurn()
			} else {
				d.playInterleaved()
			}
		})
	}
}

func (d *suiteSchedule) begin() {
	if hasPools && d.pool != nil {
		d.nextChunkBytes()
	}
	for i, b := range d.tile() {
		d.tiles[i] = suiteScheduledTile{buf: b, holder: System, marked: d.sizeOf(System, b)}
	}
	if !hasGarbageFree {
		OnLeak(func(leak Leak) { d.orphans = append(d.orphans, leak) })
	}
}

// playInTurn lets all come to rest after every call, so no later change can make up for a lost wake-up.
func (d *suiteSchedule) playInTurn() {
	for range 48 {
		d.meddle()
		d.expectStill(0)
	}
}

// playInterleaved makes its calls between the critical sections of the threads' own.
func (d *suiteSchedule) playInterleaved() {
	for range 8 {
		for range d.random.draw(16) {
			d.meddle()
			if len(d.threads) != 0 {
				d.step(d.anyThread(), 1<<d.random.draw(6))
			}
		}
		d.expectStill(0)
		d.change() // which the urgent must not need the others for
		d.expectStill(uint8(d.random.draw(4)))
	}
}

func (d *suiteSchedule) anyThread() *suiteThread { return d.threads[d.random.draw(len(d.threads))] }

func (d *suiteSchedule) anyTile() *suiteScheduledTile { return &d.tiles[d.random.draw(len(d.tiles))] }

func (d *suiteSchedule) sizeOf(t Task, b Buf) int {
	size, err := t.Size(b)
	d.ok("Size", err)
	return size
}

func (d *suiteSchedule) meddle() {
	d.ownPauses = 0
	dice := d.random.draw(14)
	switch {
	case dice < 4 && len(d.threads) < min(suiteTasks, suiteMostBlocks-len(d.tiles), 6):
		d.request()
	case dice < 8 || len(d.threads) == 0:
		d.change()
	case dice == 8:
		Step()
	case dice == 9:
		d.give(d.anyTile(), d.anyThread())
	default:
		d.disturb(d.anyThread())
	}
	d.between("critical sections of one call", d.ownPauses+1, 1, d.mostSections())
}

// request makes a thread that asks for a buffer, a block or a larger block. Sizes are
// in halves of a unit, so that some blocks must slide by less than their length.
func (d *suiteSchedule) request() {
	priority := uint8(d.random.draw(4))
	t, tile := d.task(priority), d.anyTile()
	wish := &suiteWish{size: (1+d.random.draw(6))*(suiteUnit/2&^7) - suiteCanary}
	call := func(t Task) (Buf, error) { return t.Alloc(wish.size, Forever) }
	switch dice := d.random.draw(6); {
	case dice < 2 && tile.isSystemsToGive():
		d.ok("Give", System.Give(tile.buf, t))
		tile.holder, wish.grows = t, tile.buf
		wish.size = min(d.sizeOf(t, tile.buf)+suiteSpan(wish.size), suiteRoom)
		call = func(t Task) (Buf, error) { return 0, t.Resize(wish.grows, wish.size, Forever) }
	case hasPools && dice < 4 && d.pool != nil:
		wish.size, call = 0, d.askForever
	}
	if hasGoroutines && wish.grows == 0 && d.random.draw(3) == 0 {
		call = d.underContext(wish)
	}
	if hasQuotas && d.random.draw(2) == 0 {
		wish.quota = d.bytesOf(wish) + suiteTile/2 // so it cannot have a tile as well
		d.ok("SetQuota", t.SetQuota(wish.quota))
	}
	d.wishes[d.spawn(t, priority, call)] = wish
}

func (tile *suiteScheduledTile) isSystemsToGive() bool {
	return tile.buf != 0 && tile.holder == System && !tile.pinned
}

func (d *suiteSchedule) bytesOf(wish *suiteWish) int {
	if wish.size == 0 {
		return d.pool.size
	}
	return wish.size
}

//mmgen:if hasGoroutines
func (d *suiteSchedule) underContext(wish *suiteWish) func(Task) (Buf, error) {
	ctx, cancel := context.WithCancel(context.Background())
	wish.cancel = cancel
	return func(t Task) (Buf, error) {
		if wish.size == 0 {
			return t.GetContext(ctx, d.pool.pool)
		}
		return t.AllocContext(ctx, wish.size)
	}
}

// change takes, pins, unpins or frees a tile, even one that a thread is resizing.
func (d *suiteSchedule) change() {
	switch tile := d.anyTile(); {
	case tile.buf == 0:
		b, err := System.Alloc(suiteTile, NoWait)
		d.mayBeRefused(err)
		if err == nil {
			*tile = suiteScheduledTile{buf: d.marked(System, b), holder: System, marked: suiteTile}
		}
	case tile.pinned:
		tile.pinned = false
		d.ok("Unpin", tile.holder.Unpin(tile.buf))
	case d.random.draw(3) == 0:
		d.pinTile(tile)
	default:
		d.freeTile(tile)
	}
}

func (d *suiteSchedule) pinTile(tile *suiteScheduledTile) {
	d.hasPattern(d.pin(tile.holder, tile.buf)[:tile.marked], suiteSeed(tile.buf))
	tile.pinned = true
}

func (d *suiteSchedule) freeTile(tile *suiteScheduledTile) {
	if !tile.pinned {
		d.pinTile(tile)
	}
	d.ok("Release", tile.holder.Release(tile.buf))
	for _, wish := range d.wishes {
		if wish.grows == tile.buf {
			wish.excuses = append(wish.excuses, ErrStale)
		}
	}
	*tile = suiteScheduledTile{}
}

// give passes a tile to a thread's task. With a quota, either that or the thread's own call must fail.
func (d *suiteSchedule) give(tile *suiteScheduledTile, w *suiteThread) {
	if !tile.isSystemsToGive() {
		return
	}
	err := System.Give(tile.buf, w.task)
	if hasQuotas && d.wishes[w].quota != 0 {
		if suiteIs(err, ErrQuota) {
			return
		}
		d.wishes[w].excuses = append(d.wishes[w].excuses, ErrQuota)
	}
	d.ok("Give", err)
	tile.holder = w.task
}

func (d *suiteSchedule) disturb(w *suiteThread) {
	switch dice := d.random.draw(5); {
	case w.done || dice == 0:
		d.end(w)
	case dice == 4:
		d.ok("Cancel", w.task.Cancel())
		d.wishes[w].canceled, d.wishes[w].excuses = true, append(d.wishes[w].excuses, ErrCanceled)
	case hasGoroutines && dice < 3 && d.wishes[w].cancel != nil:
		wish := d.wishes[w]
		wish.cancel()
		w.cancelled, wish.excuses = true, append(wish.excuses, context.Canceled)
	default:
		w.priority = uint8(d.random.draw(4))
		d.ok("SetPriority", w.task.SetPriority(w.priority))
	}
}

// end kills a thread's task, wherever its call has got to. What it holds is freed first, or left as garbage.
func (d *suiteSchedule) end(w *suiteThread) {
	tidy := !hasGarbageFree || d.random.draw(2) == 0
	if w.done {
		d.expectOutcome(w)
	}
	if tidy && w.buf != 0 {
		d.ok("Free", w.task.Free(w.buf))
	}
	for i := range d.tiles {
		switch tile := &d.tiles[i]; {
		case tile.holder != w.task:
		case tidy:
			d.freeTile(tile)
		default:
			*tile = suiteScheduledTile{}
		}
	}
	d.ok("Exit", w.task.Exit())
	d.run(w)
	d.that("the call of a killed task returns", w.done)
	d.threads = slices.DeleteFunc(d.threads, func(other *suiteThread) bool { return other == w })
	delete(d.wishes, w)
}
