//mmgen:file hasTasks && hasQuotas && hasSleep

package suite

// What a task sleeps for counts against its quota, so nothing that it gets meanwhile can take it past that.

// The quota is a byte short of two buffers. At each moment of a request that must sleep, the task is given one.
//
//mmgen:if hasPools
func (s *suite) sleeperKeepsToItsQuota() {
	s.atSomeMoments(func(moment int) bool {
		s.restart()
		bufs, _ := s.exhaust(System)
		t := s.task(0)
		s.ok("SetQuota", t.SetQuota(2*s.pool.size-1))
		var w *suiteParked
		var given error
		came := s.interrupt(func() { w = s.park(t, s.askForever) }, func(n int) {
			if n == moment {
				given = System.Give(bufs[0], t)
			}
		}) > moment
		if !came {
			given = System.Give(bufs[0], t)
		}
		s.free(System, bufs[1])
		close(w.gate)
		s.await("the call returns", w.done)
		s.oneGetsErrQuota(given, w.err)
		return came
	})
}

func (s *suite) oneGetsErrQuota(first, second error) {
	if first != nil {
		first, second = second, first
	}
	s.ok("one of two calls that the quota cannot both allow", first)
	s.returns("the other", second, ErrQuota)
}

// A task sleeps for one more unit, and every way of getting another is tried meanwhile.
//
//mmgen:if hasBlocks
func (s *suite) heapSleeperKeepsToItsQuota() {
	requests := [...]func(t Task, own Buf) (Buf, error){
		func(t Task, _ Buf) (Buf, error) { return t.Alloc(suiteTile, Forever) },
		func(t Task, own Buf) (Buf, error) { return own, t.Resize(own, suiteUnits(2), Forever) },
	}
	for _, request := range requests {
		s.inKernel(func(c *suiteKernel) {
			tiles, t := c.tile(), c.task(0)
			c.ok("SetQuota", t.SetQuota(3*suiteTile-1))
			c.ok("Give", System.Give(tiles[0], t))
			w := c.sleeps(c.spawn(t, 0, func(t Task) (Buf, error) { return request(t, tiles[0]) }))
			c.returns("Give to the sleeper", System.Give(tiles[3], t), ErrQuota)
			if hasSharing && suiteShares >= 2 {
				c.returns("Share with the sleeper", System.Share(tiles[3], t), ErrQuota)
			}
			c.returns("a second Alloc by its task", suiteErr(t.Alloc(suiteTile, NoWait)), ErrQuota)
			c.drop(tiles, 1)
			c.ok("Free", t.Free(c.isServed(w)))
			c.ok("Give, once nothing is set aside", System.Give(tiles[3], t))
		})
	}
}

// A wait that ends with nothing gives back what was set aside for it.
func (s *suite) failedWaitCostsNoQuota() {
	bufs, _ := s.exhaust(System)
	t := s.task(0)
	s.ok("SetQuota", t.SetQuota(s.size()))
	s.returns("a wait that ran out", suiteErr(s.ask(t, 1)), ErrTimeout)
	s.ok("Give", System.Give(bufs[0], t))
}
