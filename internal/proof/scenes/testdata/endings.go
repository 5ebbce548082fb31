//mmgen:file hasBlocks && hasSleep

package suite

import (
	"context"
	"time"
)

// These cases take away a call's reason to go on, while it makes room or sleeps. It must then end soon.

func (s *suite) endingCases() {
	s.runCase("resize", "sleeper_loses_its_block", (*suite).sleeperLosesItsBlock)
	if hasCompaction {
		s.runCase("sleepers", "killed_as_it_compacts", (*suite).killedAsItCompacts)
		s.runCase("sleepers", "canceled_as_it_compacts", (*suite).canceledAsItCompacts)
		s.runCase("resize", "times_out_in_mid_move", (*suite).resizeTimesOutInMidMove)
	}
	if hasCompaction && hasGoroutines {
		s.runCase("sleepers", "context_ends_as_it_compacts", (*suite).contextEndsAsItCompacts)
	}
}

// suiteSoon is how many more critical sections a call may take to give up. It does not grow with the heap.
//
//mmgen:if hasCompaction
const suiteSoon = 32 + len(suitePools) + suiteTaskPools

func (s *suite) killedAsItCompacts()   { s.stoppedAsItCompacts(Task.Exit, ErrTask) }
func (s *suite) canceledAsItCompacts() { s.stoppedAsItCompacts(Task.Cancel, ErrCanceled) }

// At each moment of a call that slides blocks, a more urgent task goes to sleep, and the first is stopped.
//
//mmgen:if hasCompaction
func (s *suite) stoppedAsItCompacts(stop func(Task) error, want error) {
	for way, call := range [...]func(t Task, own Buf) (Buf, error){
		func(t Task, _ Buf) (Buf, error) { return t.Alloc(suiteUnits(3), Forever) },
		func(t Task, _ Buf) (Buf, error) { return t.Alloc(suiteUnits(3), NoWait) },
		func(t Task, own Buf) (Buf, error) { return 0, t.Resize(own, suiteUnits(4), Forever) },
	} {
		s.atSomeMoments(func(moment int) (came bool) {
			s.inKernel(func(c *suiteKernel) {
				tiles, t := c.tile(), c.task(1)
				c.ok("Give", System.Give(tiles[1], t))
				for i := 0; i < 6; i += 2 {
					c.drop(tiles, i)
				}
				w := c.spawn(t, 1, func(t Task) (Buf, error) { return call(t, tiles[1]) })
				c.step(w, moment)
				c.run(c.asks(9, suiteRoom))
				c.step(w, moment%2)
				if came = !w.done; !came {
					return
				}
				c.ok("stopping the task", stop(t))
				most := suiteSoon
				if isResize := way == 2; isResize && suiteIs(want, ErrCanceled) {
					most += 2 * suiteUnit / 128 // Its task lives on, so it finishes the one move that would grow its block.
				}
				c.between("critical sections of a call whose task is stopped", c.run(w), 1, most)
				if w.err != nil { // It may have been served just before.
					c.returns("the call of a task that is stopped", w.err, want)
				}
				c.intact(System, tiles[3])
				c.intact(System, tiles[5])
			})
			return came
		})
	}
}

// Five blocks must slide, and at each moment the context ends. The call is a newcomer, or a sleeper that was woken.
//
//mmgen:if hasCompaction && hasGoroutines
func (s *suite) contextEndsAsItCompacts() {
	for _, sleepsFirst := range [...]bool{false, true} {
		s.atSomeMoments(func(moment int) (came bool) {
			s.inKernel(func(c *suiteKernel) {
				ctx, cancel := context.WithCancel(context.Background())
				defer cancel()
				tiles := c.tile()
				w := c.spawn(c.task(0), 0, func(t Task) (Buf, error) { return t.AllocContext(ctx, suiteRoom-5*suiteUnit) })
				if sleepsFirst {
					c.sleeps(w)
				}
				c.drop(tiles, 0)
				c.drop(tiles, 6)
				c.step(w, moment)
				came = !w.done
				cancel()
				w.cancelled = true
				c.between("critical sections of a call whose context has ended", c.run(w), 0, suiteSoon)
				if w.err != nil { // It may have been nearly done.
					c.returns("a call that was cancelled", suiteErr(w.buf, w.err), context.Canceled)
				}
				c.freeAll(System, tiles)
			})
			return came
		})
	}
}

// At each moment of lifting the neighbours, a Resize runs out of time. The move that it leaves must not grow the block later.
// One neighbour must rise by its length, or two must, or a large one must slide over itself.
//
//mmgen:if hasCompaction
func (s *suite) resizeTimesOutInMidMove() {
	rows := [][]int{{suiteUnit, suiteUnit, -suiteUnit}, {suiteUnit, suiteUnit, suiteUnit, -suiteUnit}}
	if suiteRoom >= 3072 && suiteMaySlide(false, 2048) {
		rows = append(rows, []int{64, 2048, -64})
	}
	for _, row := range rows {
		s.atSomeMoments(func(moment int) bool {
			bufs, _ := s.row(row...)
			holder, want := s.handOn(bufs[1], false), 2*row[0]-suiteCanary
			s.pin(System, bufs[0])
			var err error
			pauses := s.interrupt(func() { err = System.Resize(bufs[0], want, 1) }, func(n int) {
				if n == moment {
					time.Sleep(time.Millisecond)
				}
			})
			s.stepToEnd()
			if err != nil {
				s.returns("Resize", err, ErrTimeout)
				want = row[0] - suiteCanary
			}
			s.equal("len, once every move has ended", len(s.pin(System, bufs[0])), want)
			s.intact(holder, bufs[1])
			return pauses > moment
		})
	}
}

// A Resize sleeps for far more than its block has. It ends as soon as the block is not its task's alone.
func (s *suite) sleeperLosesItsBlock() {
	type loss struct {
		cause func(t Task, b Buf) error
		want  error
	}
	losses := []loss{
		{Task.Free, ErrStale},
		{func(t Task, b Buf) error { return t.Give(b, System) }, ErrNotHolder},
	}
	if hasSharing && suiteShares >= 2 {
		losses = append(losses, loss{func(t Task, b Buf) error { return t.Share(b, System) }, ErrPinned})
	}
	for _, loss := range losses {
		for _, isBehind := range [...]bool{false, true} {
			s.inKernel(func(c *suiteKernel) {
				Reclaim()
				t := c.task(1)
				b := c.alloc(t, suitePadding+8)
				c.alloc(System, suiteRoom-suiteSpan(suitePadding+8))
				if isBehind {
					c.sleeps(c.asks(9, suiteRoom))
				}
				w := c.sleeps(c.spawn(t, 1, func(t Task) (Buf, error) { return 0, t.Resize(b, suiteUnits(3), Forever) }))
				c.ok("letting go of the block", loss.cause(t, b))
				c.settle(0)
				c.returns("Resize", w.err, loss.want)
			})
		}
	}
}
