//mmgen:file hasBlocks && hasSleep && strictOrder

package suite

// Under the strict order, nobody takes heap ahead of a more urgent sleeper.

func (s *suite) strictCases() {
	s.runCase("strict", "holds_up_sleepers", (*suite).strictOrderHoldsUpSleepers)
	s.runCase("strict", "holds_up_newcomers", func(s *suite) { s.inKernel((*suiteKernel).strictOrderHoldsUpNewcomers) })
	if hasPools {
		for i := range suitePools {
			if p := &suitePools[i]; p.count > p.reserve+1 && p.chunk > 1 && p.chunkRoom() <= 2*suiteUnit && p.sure == p.count && p.count < suiteBuffers {
				s.pool = p
				s.runCase(p.name, "strict_order_is_for_the_heap", (*suite).strictOrderIsForTheHeap)
			}
		}
		s.pool = nil
	}
}

// A less urgent sleeper waits until the urgent one is served, has ended or has become less urgent.
func (s *suite) strictOrderHoldsUpSleepers() {
	for round := range 3 {
		s.inKernel(func(c *suiteKernel) {
			tiles := c.tile()
			urgent, behind := c.sleeps(c.asks(5, suiteUnits(3))), c.sleeps(c.asks(4, suiteTile))
			c.drop(tiles, 0)
			c.drop(tiles, 1)
			c.sleeps(behind)
			switch round {
			case 0:
				c.drop(tiles, 2)
				c.ok("Free", urgent.task.Free(c.isServed(urgent)))
			case 1:
				c.ok("Exit", urgent.task.Exit())
			default:
				c.ok("SetPriority", urgent.task.SetPriority(3))
			}
			c.isServed(behind)
		})
	}
}

// Newcomers are held up by the most urgent of those that sleep now.
func (c *suiteKernel) strictOrderHoldsUpNewcomers() {
	tiles, t := c.tile(), c.task(0)
	c.ok("Give", System.Give(tiles[0], t))
	c.drop(tiles, 1)
	may := func(priority uint8, want error) {
		c.ok("SetPriority", t.SetPriority(priority))
		b, err := t.AllocAligned(suiteTile, 8, NoWait)
		c.returns("Alloc", err, want)
		_ = t.Free(b)
		c.returns("Resize", t.Resize(tiles[0], suiteUnits(2), NoWait), want)
		c.ok("Resize", t.Resize(tiles[0], suiteTile, NoWait))
		c.settle(0)
	}
	lesser, urgent := c.sleeps(c.asks(3, suiteUnits(3))), c.sleeps(c.asks(6, suiteUnits(3)))
	may(5, ErrNoMemory)
	may(6, nil)
	c.ok("Exit", urgent.task.Exit())
	may(3, nil)
	may(2, ErrNoMemory)
	c.ok("Exit", lesser.task.Exit())
	may(0, nil)
}

// Behind an urgent sleeper, a pool neither grows nor gives out a free slot beyond its reserve.
// But one that waits for a slot holds up nobody.
//
//mmgen:if hasPools
func (s *suite) strictOrderIsForTheHeap() {
	s.inKernel(func(c *suiteKernel) {
		c.nextChunkBytes()
		t, p := c.task(0), c.pool.pool
		c.alloc(System, 1)
		c.sleeps(c.asks(5, suiteRoom))
		c.returns("TryGet that needs a chunk", suiteErr(t.TryGet(p)), ErrNoMemory)
		c.returns("Get that needs a chunk", suiteErr(t.Get(p, NoWait)), ErrNoMemory)
		c.pin(System, c.obtain(System))
		c.settle(0)
		c.returns("TryGet of a free slot", suiteErr(t.TryGet(p)), ErrNoMemory)
		c.returns("Get of a free slot", suiteErr(t.Get(p, NoWait)), ErrNoMemory)
		c.ok("Get by a task that is as urgent", suiteErr(c.task(5).Get(p, NoWait)))
	})
	s.inKernel(func(c *suiteKernel) {
		c.alloc(System, suiteRoom)
		c.sleeps(c.asks(5, suiteRoom))
		t, p := c.task(0), c.pool.pool
		for i := range c.pool.reserve {
			if i%2 == 0 {
				c.ok("TryGet from the reserve", suiteErr(t.TryGet(p)))
			} else {
				c.ok("Get from the reserve", suiteErr(t.Get(p, NoWait)))
			}
		}
	})
	s.inKernel(func(c *suiteKernel) {
		c.exhaust(System) //nolint:errcheck // any refusal will do
		if block, err := System.Alloc(1, NoWait); err == nil {
			c.sleeps(c.spawn(c.task(5), 5, c.askForever))
			c.ok("Free", System.Free(block))
			c.ok("Alloc beside one that no heap would serve", suiteErr(c.task(0).Alloc(1, NoWait)))
		}
	})
}

// A less urgent task keeps swapping its oldest buffer for a new one, while an urgent one sleeps for their chunk.
// It asks with TryGet, with Get, or in a call that was asleep before the buffer was freed.
//
//mmgen:if hasPools
func (s *suite) busyPoolStarvesNobody() {
	for way := range 3 {
		s.inKernel(func(c *suiteKernel) {
			chunk, t := c.nextChunkBytes(), c.task(1)
			bufs := []Buf{c.obtain(t)}
			c.pin(System, c.alloc(System, suiteRoom-chunk))
			for b, err := t.TryGet(c.pool.pool); err == nil; b, err = t.TryGet(c.pool.pool) {
				bufs = append(bufs, b)
			}
			urgent := c.sleeps(c.asks(5, max(chunk-suiteCanary, 1)))
			if way == 2 {
				c.sleeps(c.spawn(t, 1, c.askForever))
			}
			for _, oldest := range bufs {
				c.ok("Free", t.Free(oldest))
				switch way {
				case 0:
					c.returns("TryGet", suiteErr(t.TryGet(c.pool.pool)), ErrNoMemory)
				case 1:
					c.returns("Get", suiteErr(t.Get(c.pool.pool, NoWait)), ErrNoMemory)
				}
				c.settle(0)
			}
			c.isServed(urgent)
		})
	}
}
