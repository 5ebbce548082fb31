package mem

import "slices"

// judgeTables checks what must hold whenever the lock is free.
func (sc *scene) judgeTables() {
	undone(func() {
		ok(Check())
		if stats, err := sc.tasks[0].Stats(); err == nil && sc.quota != 0 {
			expect(stats.Bytes <= sc.quota, "a task holds more than its quota")
		}
		if overlapToServe && largeBlockIsTorn() {
			expect(!handle(world.bufs[slider]).isOpenToHandlers(), "System or a queue holds a large block that is torn")
		}
	})
}

// canServeASleeper reports whether any sleeper would get an outcome if it asked afresh, of a manager
// that has forgotten its refusals and has reclaimed all it can. An error such as ErrStale is an outcome too.
func (sc *scene) canServeASleeper() (can bool) {
	for i, p := range sc.programs {
		t := &threads[i]
		if t.sleeper() == 0 {
			continue
		}
		outranked := strictOrder && t.outrankedForHeap()
		undone(func() {
			for firstSleeper() != 0 {
				firstSleeper().quit()
			}
			if hasHeap {
				m.heap.changes++
				Reclaim()
			}
			err := p.wish(t.task)
			can = can || err != ErrNoMemory && (err != nil || !outranked)
		})
	}
	return can
}

// judgeServableSleeper is for a state in which a sleeper could be served. Then the manager must
// know that there is work, and some call must be under way that can do it or wake a sleeper to.
//
// So after a call has returned, such a sleeper is left only if another thread is in a call and awake.
// One of the orders runs that thread alone until it returns or sleeps, and is then judged again.
func (sc *scene) judgeServableSleeper() {
	expect(garbage() || hasHeap && m.heap.retryDue, "a sleeper could be served, but no retry is due")
	busy := false
	for i := range sc.programs {
		busy = busy || threads[i].inCall && threads[i].runnable()
	}
	expect(busy, "a sleeper could be served, but nobody has been woken")
}

// sleeper returns t's place in the wait list, or zero if it has none or has been killed.
func (t *thread) sleeper() sleeper {
	for r := firstSleeper(); r != 0 && t.task.alive(); r = r.next() {
		if *r.owner() == t.task.slot() {
			return r
		}
	}
	return 0
}

// outrankedForHeap reports whether a more urgent task than t sleeps for something that heap would give it.
//
//mmgen:if strictOrder
func (t *thread) outrankedForHeap() bool {
	priority := t.task.slot().waiter().priority
	if own := t.sleeper(); own != 0 {
		priority = own.at().priority // SetPriority may not have moved it yet.
	}
	for r := firstSleeper(); r != 0; r = r.next() {
		atItsCount := r.at().pool == poolIndex(PoolSingle) && r.at().pool.stock().inUse == 1
		if r.at().priority > priority && !atItsCount {
			return true
		}
	}
	return false
}

// judgeEnd looks at the end of an order, when no thread can go on.
func (sc *scene) judgeEnd() {
	sc.judgeOutcomes()
	if hasQueues {
		sc.judgeMessages()
		killed := sc.killedTakers()
		sc.endSleepers()
		sc.emptyQueue(killed)
	} else {
		sc.endSleepers()
	}
	if hasHeap {
		judgeRememberedRefusals()
	}
	sc.freeEverything()
	if hasHeap {
		Reclaim()
		expect(HeapStats().Free == arenaSize && HeapStats().Largest == largestBlock, "the heap is not whole at the end")
	} else {
		Collect()
		expect(PoolPairs.Stats().InUse == len(world.rest) && PoolSingle.Stats().InUse == 0, "a buffer is lost at the end")
	}
	ok(Check())
}

func (sc *scene) judgeOutcomes() {
	refusedByQuota := 0
	for i, p := range sc.programs {
		t := &threads[i]
		if hasQuotas && t.err == ErrQuota {
			refusedByQuota++
		}
		expect(t.err != ErrCanceled || slices.Contains(sc.programs, canceler), "a task that nobody has canceled gets ErrCanceled")
		if p.wish == nil || !t.task.alive() || t.err == ErrCanceled {
			continue
		}
		expect(t.err != ErrTask && t.err != ErrLimit, "a request failed for no reason")
		rivals := slices.ContainsFunc(slices.Delete(slices.Clone(sc.programs), i, i+1), func(other *program) bool { return other.takes })
		expect(!p.servable || rivals || t.expired || t.done && t.err == 0, "a request was refused that reclaiming could serve")
		for j, other := range sc.programs {
			if p.wantsOnly && other.wantsOnly && j < i && !slices.Contains(sc.programs, raiser) && t.owed && !t.expired {
				expect(threads[j].got == 0, "a less urgent task was served first")
			}
		}
	}
	expect(refusedByQuota < 2, "the quota has room for one of two calls, and refused both")
}

// endSleepers ends the tasks that still sleep.
func (sc *scene) endSleepers() {
	var asleep []Task
	for i, p := range sc.programs {
		if t := &threads[i]; !t.done && !t.frozen {
			expect(t.task.alive(), "a killed task sleeps on")
			expect(t.sleeper() != 0 || hasQueues && t.waitsForQueue(), "a task sleeps on after it has left the wait list")
			expect(t.task.mayAsk(), "a canceled task sleeps on")
			hasNothing := p.uses == nothing && sc.quota == 0
			expect(!hasNothing || must(t.task.Stats()) == TaskStats{}, "a task sleeps on with its memory")
			asleep = append(asleep, t.task)
		}
	}
	for _, t := range asleep {
		ok(t.Exit())
	}
}

// judgeRememberedRefusals asks for each size twice: as things are, and of a manager that has forgotten its refusals.
//
//mmgen:if hasHeap
func judgeRememberedRefusals() {
	for _, size := range [...]int{16, afterSlide, afterLargeSlide, afterPack, afterUnpin, afterFree} {
		var remembering, afresh error
		undone(func() { _, remembering = System.Alloc(size, NoWait) })
		undone(func() {
			m.heap.changes++
			_, afresh = System.Alloc(size, NoWait)
		})
		expect(remembering == afresh, "a request is refused for a failure that no longer holds")
	}
}

// freeEverything has whoever lives check and free all that it knows of. Then it must have nothing left.
func (sc *scene) freeEverything() {
	// A Share or a Give may have taken effect although its caller was killed before it returned.
	for i, p := range sc.programs {
		if t := &threads[i]; p.passesOn && t.frozen && !t.done {
			if _, err := System.Size(world.bufs[p.uses]); err == nil {
				world.holders[p.uses][len(threads)] = System
			}
		}
	}
	for x := low; x < things; x++ {
		for _, t := range world.holders[x] {
			if t.alive() {
				inspect(must(t.Pin(world.bufs[x])), world.seeds[x])
				for t.Unpin(world.bufs[x]) == nil {
					continue
				}
				ok(t.Free(world.bufs[x]))
			}
		}
	}
	for i := range sc.programs {
		t := &threads[i]
		if !t.task.alive() {
			continue
		}
		if t.got != 0 {
			inspect(must(t.task.Pin(t.got)), byte(t.task))
			ok(t.task.Unpin(t.got))
			ok(t.task.Free(t.got))
		}
		expect(must(t.task.Stats()) == TaskStats{}, "a task has a buffer that it was never told of")
		ok(t.task.Exit())
	}
}
