//mmgen:file hasBlocks && hasSleep

package suite

import "time"

// These cases look at which sleeper is woken, and at how much it then does.

func (s *suite) sleeperCases() {
	run := func(name string, scene func(*suiteKernel)) {
		s.runCase("sleepers", name, func(s *suite) { s.inKernel(scene) })
	}
	run("most_urgent_is_woken", (*suiteKernel).mostUrgentIsWoken)
	run("server_leaves_when_it_can", (*suiteKernel).serverLeavesWhenItCan)
	run("newcomer_queues_up", (*suiteKernel).newcomerQueuesUp)
	run("urgent_newcomer_goes_on", (*suiteKernel).urgentNewcomerGoesOn)
	run("resize_joins_the_wait_list", (*suiteKernel).resizeJoinsTheWaitList)
	if suiteMostBlocks <= min(300, 7+suiteUnit/suiteSpan(1)/2) {
		run("full_table_is_not_waited_on", (*suiteKernel).fullTableIsNotWaitedOn)
	}
	if suiteTasks >= 6 && !strictOrder {
		run("server_reaches_the_last", (*suiteKernel).serverReachesTheLast)
	}
	s.runCase("sleepers", "server_is_killed", (*suite).serverIsKilled)
	s.runCase("sleepers", "changes_never_cease", (*suite).changesNeverCease)
	if hasCompaction && !hasGuards && !hasWipe {
		s.runCase("sleepers", "wait_bounds_reclaiming", (*suite).waitBoundsReclaiming)
	}
	if hasCompaction && !mayOverlap && suiteUnit >= 512 && suitePadding == 0 {
		run("needs_no_reclaim", (*suiteKernel).sleeperNeedsNoReclaim)
	}
	if hasCompaction && hasGarbageFree && !hasWipe {
		s.runCase("sleepers", "exits_never_cease", (*suite).exitsNeverCease)
	}
	if strictOrder {
		s.strictCases()
	}
	if hasStats {
		s.runCase("sleepers", "urgent_sees_each_change_first", (*suite).urgentSeesEachChangeFirst)
	}
	if hasQuotas {
		s.runCase("sleepers", "keep_to_their_quotas", (*suite).heapSleeperKeepsToItsQuota)
	}
	if hasCompaction && suitePadding == 0 && suiteRoom >= 3072 {
		s.runCase("sleepers", "get_what_others_leave", (*suite).sleeperGetsWhatOthersLeave)
	}
	if hasTaskPools {
		run("largest_chunk_is_waited_for", (*suiteKernel).largestChunkIsWaitedFor)
	}
	s.endingCases()
	s.runCase("sleepers", "random_schedules", (*suite).nobodyOversleeps)
}

//mmgen:if hasPools
func (s *suite) poolSleeperCases(group string) {
	s.runCase(group, "random_schedules", (*suite).nobodyOversleeps)
	if strictOrder && s.pool.align <= 8 {
		s.runCase(group, "busy_pool_starves_nobody", (*suite).busyPoolStarvesNobody)
	}
	// The first chunk beyond the reserve must hold two buffers, and it ends at initial.
	if s.pool.chunk > 1 && s.pool.count-s.pool.reserve > s.pool.chunk && s.pool.initial != s.pool.reserve+1 {
		s.runCase(group, "free_slot_needs_no_heap", (*suite).freeSlotNeedsNoHeap)
	}
}

// A Free wakes only the most urgent sleeper, which serves whoever fits.
func (c *suiteKernel) mostUrgentIsWoken() {
	tiles := c.tile()
	large, small, last := c.sleeps(c.asks(5, suiteUnits(3))), c.sleeps(c.asks(5, suiteTile)), c.sleeps(c.asks(1, suiteUnits(4)))
	c.drop(tiles, 0)
	c.that("a Free wakes the most urgent sleeper, and no other", large.ready() && small.asleep() && last.asleep())
	c.run(large)
	c.that("which wakes only the one that it has served", large.asleep() && small.ready() && last.asleep())
	c.isServed(small)
	c.drop(tiles, 1)
	c.settle(0)
	c.drop(tiles, 2)
	c.that("once the small one has gone, a small Free wakes nobody", large.asleep() && last.asleep())
	c.drop(tiles, 3)
	c.isServed(large)
}

// Only the last of a long wait list fits. A handler's Free leaves the walk to the first, and those between sleep on.
func (c *suiteKernel) serverReachesTheLast() {
	tiles := c.tile()
	for range 5 {
		c.sleeps(c.asks(5, suiteRoom))
	}
	small := c.sleeps(c.asks(1, suiteTile))
	c.drop(tiles, 0)
	c.that("the Free does not wake the last", small.asleep())
	c.run(c.threads[0])
	for _, w := range c.threads {
		c.that("the first wakes the last, and no other", w.ready() == (w == small))
	}
	c.between("critical sections of one that has been served", c.run(small), 1, 4)
	c.isServed(small)
}

// The sleeper that is woken does no work for others once it has been served.
func (c *suiteKernel) serverLeavesWhenItCan() {
	block := c.alloc(System, suiteRoom)
	first, second := c.sleeps(c.asks(5, suiteTile)), c.sleeps(c.asks(4, suiteTile))
	c.free(System, block)
	c.run(first)
	c.that("it returns, and wakes the next", first.done && first.err == nil && second.ready())
	if hasStats {
		c.equal("Blocks", HeapStats().Blocks, 1)
	}
	c.isServed(second)
}

// At each moment in turn, the sleeper that has been woken is killed.
func (s *suite) serverIsKilled() {
	for moment, came := 0, true; came && moment < s.steps/100; moment++ {
		s.inKernel(func(c *suiteKernel) {
			block := c.alloc(System, suiteRoom)
			first, second, third := c.sleeps(c.asks(5, suiteTile)), c.sleeps(c.asks(4, suiteTile)), c.sleeps(c.asks(3, suiteTile))
			c.free(System, block)
			c.step(first, moment)
			came = !first.done
			c.ok("Exit", first.task.Exit())
			c.between("critical sections of a call whose task has ended", c.run(first), 0, 6)
			c.isServed(second)
			c.isServed(third)
		})
	}
}

// With sleepers due a try, one that is no more urgent leaves that to the one that has been woken.
func (c *suiteKernel) newcomerQueuesUp() {
	block := c.alloc(System, suiteRoom)
	first := c.sleeps(c.asks(5, suiteTile))
	c.free(System, block)
	second := c.asks(5, suiteTile)
	c.between("critical sections before it sleeps", c.run(second), 1, 6)
	c.that("the newcomer sleeps, though there is room", second.asleep())
	c.isServed(first)
	c.isServed(second)
}

func (c *suiteKernel) urgentNewcomerGoesOn() {
	block := c.alloc(System, suiteRoom)
	first := c.sleeps(c.asks(5, suiteTile))
	c.free(System, block)
	urgent := c.asks(6, suiteTile)
	c.run(urgent)
	c.that("it is served without sleeping", urgent.done && urgent.err == nil)
	c.isServed(first)
}

func (c *suiteKernel) fullTableIsNotWaitedOn() {
	tiles := c.tile()
	c.drop(tiles, 0)
	for range suiteMostBlocks - 6 {
		c.alloc(System, 1)
	}
	c.drop(tiles, 1)
	w := c.sleeps(c.asks(5, suiteUnits(2)))
	c.alloc(System, 1)
	c.ok("Resize", System.Resize(tiles[2], 1, NoWait))
	c.ok("Resize", System.Resize(tiles[3], 1, NoWait))
	c.that("the sleeper is due a try", w.ready())
	late := c.asks(5, 1)
	c.run(late)
	c.returns("a newcomer's Alloc", late.err, ErrLimit)
}

// A small sleeper has been woken. At each moment in turn, the heap comes to hold either it or an urgent one.
//
//mmgen:if hasStats
func (s *suite) urgentSeesEachChangeFirst() {
	for moment, came := 0, true; came && moment < s.steps/100; moment++ {
		s.inKernel(func(c *suiteKernel) {
			tiles := c.tile()
			urgent, small := c.sleeps(c.asks(5, suiteUnits(2))), c.sleeps(c.asks(5, suiteTile))
			c.drop(tiles, 0)
			c.step(small, moment)
			if came = HeapStats().Free >= suiteUnit; came {
				c.drop(tiles, 1)
				c.run(small)
				c.isServed(urgent)
			}
		})
	}
}

// An urgent sleeper lacks only that a pin goes, and a handler keeps giving it hope. Others still get their turn.
func (s *suite) changesNeverCease() {
	for _, wait := range [...]Wait{NoWait, Forever} {
		s.inKernel(func(c *suiteKernel) {
			tiles := c.tile()
			c.pin(System, tiles[1])
			c.pin(System, tiles[3])
			c.sleeps(c.asks(5, suiteUnits(2)))
			w := c.spawn(c.task(5), 5, func(t Task) (Buf, error) { return t.Alloc(suiteTile, wait) })
			if wait == Forever {
				c.sleeps(w)
			}
			c.drop(tiles, 0)
			c.drop(tiles, 2)
			for n := 0; !w.done; n++ {
				c.between("critical sections", n, 0, 4000+400*len(suitePools)+100*suiteReserved/8)
				c.intact(System, tiles[5])
				if c.step(w, 1) == 0 {
					c.step(c.threads[0], 1)
				}
			}
			c.ok("the request", w.err)
		})
	}
}

// A slide would serve a sleeper. For a while, tasks that hold nothing keep ending, so that each of its sweeps calls for another.
//
//mmgen:if hasCompaction && hasGarbageFree && !hasWipe
func (s *suite) exitsNeverCease() {
	for sections, came := 0, true; came && sections < 400; sections += 4 {
		s.inKernel(func(c *suiteKernel) {
			tiles := c.tile()
			w := c.sleeps(c.asks(5, suiteUnits(2)))
			c.drop(tiles, 0)
			c.drop(tiles, 2)
			for n := 0; n < sections && !w.done; n += 4 {
				c.ok("Exit", c.task(0).Exit())
				c.step(w, 4)
			}
			came = !w.done
			c.isServed(w)
		})
	}
}

// Five blocks must slide. The time runs out soon after that has begun, or never.
//
//mmgen:if hasCompaction
func (s *suite) waitBoundsReclaiming() {
	whole := 0
	for _, wait := range [...]Wait{NoWait, suiteLongWait, Forever, 1} {
		s.restart()
		tiles := s.tile()
		s.drop(tiles, 0)
		s.drop(tiles, 6)
		var err error
		pauses := s.interrupt(func() { _, err = System.Alloc(suiteRoom-5*suiteUnit, wait) }, func(n int) {
			if n == 20 && wait == 1 {
				time.Sleep(2 * time.Millisecond)
			}
		})
		switch {
		case wait != 1:
			s.ok("a request that has the time", err)
			whole = pauses
		case whole > 120 || suiteUnit >= 1024:
			s.returns("a wait that ran out", err, ErrTimeout)
			s.between("pauses", pauses, 0, 100)
			next := s.pauses(func() { _, _ = System.Alloc(1, NoWait) })
			s.between("pauses of the next request, which finishes one slide at most", next, 0, max(24, 8+suiteUnit/64))
		}
	}
}

// The gaps beside a large block are too short until it has gone to one that a Free makes elsewhere.
//
//mmgen:if hasCompaction && !mayOverlap
func (c *suiteKernel) sleeperNeedsNoReclaim() {
	Reclaim()
	var bufs [6]Buf // a gap, the block, a gap, a pin, a gap that holds the block, and a pin
	left := suiteRoom
	for i, size := range [...]int{suiteUnit / 2, suiteUnit, suiteUnit / 2, 8, suiteUnit} {
		bufs[i], left = c.alloc(System, size), left-suiteSpan(size)
	}
	bufs[5] = c.alloc(System, left)
	c.pin(System, bufs[3])
	c.pin(System, bufs[5])
	c.freeAll(System, []Buf{bufs[0], bufs[2]})
	w := c.sleeps(c.asks(5, suiteUnit*3/2))
	c.free(System, bufs[4])
	c.isServed(w)
}

// A call that frees nothing can still make room, and the sleeper must hear of it.
//
//mmgen:if hasCompaction
func (s *suite) sleeperGetsWhatOthersLeave() {
	const (
		u      = suiteSixteenth
		pinned = 16 // the size of the blocks that are to be pinned
	)
	scene := func(call func(b Buf) error, sizes ...int) {
		s.inKernel(func(c *suiteKernel) {
			bufs, _ := c.row(sizes...)
			for i, bytes := range sizes {
				if bytes == pinned {
					c.pin(System, bufs[i])
				}
			}
			w := c.sleeps(c.asks(0, 4*u-suiteCanary))
			c.ok("the call that makes room", call(bufs[0]))
			c.isServed(w)
		})
	}
	resizeTo := func(bytes int) func(Buf) error {
		return func(b Buf) error { return System.Resize(b, bytes-suiteCanary, NoWait) }
	}
	scene(resizeTo(3*u), 2*u, u, -2*u, pinned, -3*u) // It goes to the other gap.
	scene(resizeTo(u), 3*u, -2*u)
	if !mayOverlap && 3*u > suiteLongestTear {
		scene(resizeTo(4*u), 3*u, -3*u, 3*u, 4*u, -3*u) // It lifts a neighbour, which then has to hop.
	}
	if overlapToServe && 5*u > suiteLongestTear {
		s.inKernel(func(c *suiteKernel) {
			bufs, _ := c.row(-2*u, 5*u, -2*u)
			w := c.sleeps(c.asks(0, 4*u-suiteCanary))
			c.handOn(bufs[1], false)
			c.isServed(w)
		})
	}
}

// A pool's one buffer takes all of the heap. That is no mistake, so Get sleeps.
//
//mmgen:if hasTaskPools
func (c *suiteKernel) largestChunkIsWaitedFor() {
	p := c.newPool(System, suiteRoom, 1)
	block := c.alloc(System, suiteTile)
	w := c.sleeps(c.spawn(c.task(0), 0, func(t Task) (Buf, error) { return t.Get(p, Forever) }))
	c.free(System, block)
	c.isServed(w)
}

// A Resize that sleeps is tried when the block above goes, and ends if its own block does.
func (c *suiteKernel) resizeJoinsTheWaitList() {
	tiles := c.tile()
	grow := func(i int) *suiteThread {
		t := c.task(5)
		c.ok("Give", System.Give(tiles[i], t))
		return c.sleeps(c.spawn(t, 5, func(t Task) (Buf, error) { return tiles[i], t.Resize(tiles[i], suiteUnits(2), Forever) }))
	}
	w := grow(0)
	c.drop(tiles, 1)
	c.isServed(w)
	w = grow(2)
	c.ok("Free", w.task.Free(tiles[2]))
	c.settle(0)
	c.returns("Resize of a block that was freed", w.err, ErrStale)
}

// While another task slides blocks, a pool's free slot is taken at once.
//
//mmgen:if hasPools
func (s *suite) freeSlotNeedsNoHeap() {
	s.inKernel(func(c *suiteKernel) {
		chunk := c.nextChunkBytes()
		c.pin(System, c.obtain(System))
		gap, size := c.alloc(System, 8), (suiteRoom-chunk)/2&^7
		c.alloc(System, size)
		slider := c.spawn(c.task(9), 9, func(t Task) (Buf, error) { return t.Alloc(suiteRoom-chunk-suiteSpan(size), Forever) })
		c.free(System, gap)
		for range 12 {
			c.step(slider, 1)
			w := c.spawn(c.task(0), 0, func(t Task) (Buf, error) { return t.Get(c.pool.pool, NoWait) })
			c.between("critical sections of a Get", c.run(w), 1, 4)
			c.ok("Get", w.err)
			c.ok("Free", w.task.Free(w.buf))
			c.ok("Exit", w.task.Exit())
		}
	})
}
