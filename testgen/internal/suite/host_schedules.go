//mmgen:file hasBlocks && hasSleep && hasStats

package suite

import "slices"

// A suiteSchedule has tasks ask, sleep, change priority and die in an order that a seed decides,
// while System frees and pins. Whenever all is still, no sleeper may lack what is there.
type suiteSchedule struct {
	*suiteKernel
	random suiteSource
	tiles  []Buf
	pinned [7]bool
	wants  map[*suiteThread]int // bytes; zero for a buffer of the pool under test
}

func (s *suite) nobodyOversleeps() {
	for seed := range uint32(s.steps / 100 / (1 + len(suitePools))) {
		s.inKernel(func(c *suiteKernel) {
			d := suiteSchedule{suiteKernel: c, random: suiteSourceOf(seed + 1), wants: map[*suiteThread]int{}}
			if hasPools && c.pool != nil {
				c.nextChunkBytes()
			}
			d.tiles = slices.Clone(c.tile())
			for range 8 {
				for range d.random.draw(16) {
					d.meddle()
					if len(c.threads) != 0 {
						c.step(c.threads[d.random.draw(len(c.threads))], 1<<d.random.draw(6))
					}
				}
				d.expectStill(0)
				d.change() // which the urgent must not need the others for
				d.expectStill(uint8(d.random.draw(4)))
			}
		})
	}
}

func (d *suiteSchedule) meddle() {
	dice := d.random.draw(12)
	switch {
	case dice < 4 && len(d.threads) < min(suiteTasks, suiteMostBlocks-7, 6):
		d.request()
	case dice < 7 || len(d.threads) == 0:
		d.change()
	case dice == 7:
		Step()
	default:
		d.disturb(d.threads[d.random.draw(len(d.threads))], dice)
	}
}

func (d *suiteSchedule) request() {
	priority, size := uint8(d.random.draw(4)), suiteUnits(1+d.random.draw(3))
	if hasPools && d.pool != nil && d.random.draw(2) == 0 {
		d.spawn(d.task(priority), priority, d.askForever)
	} else {
		d.wants[d.asks(priority, size)] = size
	}
}

// change has System free, take, pin or unpin one of its blocks.
func (d *suiteSchedule) change() {
	switch i := d.random.draw(len(d.tiles)); {
	case d.tiles[i] == 0:
		if b, err := System.Alloc(suiteTile, NoWait); err == nil {
			d.tiles[i] = d.marked(System, b)
		}
	case d.pinned[i]:
		d.pinned[i] = false
		d.ok("Unpin", System.Unpin(d.tiles[i]))
	case d.random.draw(3) == 0:
		d.pinned[i] = d.pin(System, d.tiles[i]) != nil
	default:
		d.drop(d.tiles, i)
	}
}

func (d *suiteSchedule) disturb(w *suiteThread, dice int) {
	if !w.done && dice < 11 {
		w.priority = uint8(d.random.draw(4))
		d.ok("SetPriority", w.task.SetPriority(w.priority))
		return
	}
	if w.done {
		d.ok("a call that waits for ever", w.err)
	}
	if w.done && (dice < 10 || !hasGarbageFree) {
		d.ok("Free", w.task.Free(w.buf))
	}
	d.ok("Exit", w.task.Exit())
	d.run(w)
	d.that("the call of a killed task returns", w.done)
	d.threads = slices.DeleteFunc(d.threads, func(other *suiteThread) bool { return other == w })
}

// expectStill runs the threads that are at least so urgent, and looks at those of them that still sleep.
func (d *suiteSchedule) expectStill(least uint8) {
	d.settle(least)
	d.ok("Check", Check())
	if strictOrder {
		for _, w := range d.threads {
			if w.asleep() {
				least = max(least, w.priority)
			}
		}
	}
	heap := HeapStats()
	if hasCompaction && mayOverlap && d.pool == nil && d.pinned == [7]bool{} && suitePadding == 0 {
		heap.Largest = heap.Free
	}
	for _, w := range d.threads {
		switch size := d.wants[w]; {
		case !w.asleep() || w.priority < least:
		case size != 0:
			d.between("room for the block that a sleeper lacks", heap.Largest, 0, suiteSpan(size)-1)
		default:
			pool := d.pool.pool.Stats()
			d.equal("buffers with memory in a sleeper's pool", pool.Capacity, pool.InUse)
			d.that("the pool cannot grow", pool.InUse == pool.Count || heap.Largest < d.pool.chunkRoom())
		}
	}
}
