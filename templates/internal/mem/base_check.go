package mem

// Check verifies every invariant. Its error matches ErrCorrupt, and names the first that is broken.
// {hasGuards} It looks at every canary and all poison too, and goes on returning the first Fault since Init.
// {hasTotals} On a board, totals are compared only if no other call came in between.
// Linear in the tables. Not for interrupt handlers.
func Check() error {
	c := checker{lock: lock()}
	if hasTasks && c.expect(System.alive(), badInit) {
		if hasTotals {
			checks++
			c.number, m.checking = checks, checks
		}
		if hasHeap {
			m.heap.quick = 0 // so that no call goes unnoticed
		}
		c.checkTasks()
		if hasSleep {
			c.checkQueue()
		}
		// Each of these follows indexes into the tables before it, which must be sound.
		if hasHeap {
			c.checkHeap()
		}
		if c.err == nil {
			c.checkRecords()
		}
		if hasSharing && c.err == nil {
			c.checkHolds()
		}
		if hasSlabs && c.err == nil {
			c.checkPages()
		}
		if hasStatic && c.err == nil {
			c.checkStatic()
		}
		if hasStats || hasQuotas {
			c.checkCounters()
		}
		if hasTotals {
			c.checkTotals()
		}
		if hasGuards && c.err == nil {
			c.checkGuards()
		}
		if hasHeap && !hasGuards && c.err == nil {
			m.checking = 0 // a Check beside this one would miss the quick paths
			openQuickPaths()
		}
	}
	if hasRaw {
		c.checkRawPools()
	}
	if hasGuards && c.err == nil {
		c.err = firstFault()
	}
	unlock(c.lock)
	return c.err
}

// A corruption names the invariant that does not hold.
type corruption string

const (
	badInit   corruption = "mem: corrupt: Init has not run"
	badTask   corruption = "mem: corrupt: the task table is wrong"
	badHolder corruption = "mem: corrupt: a buffer's holders or pins are wrong"
	badHandle corruption = "mem: corrupt: the handles and the memory in use do not pair up"
	badPool   corruption = "mem: corrupt: a pool's counts or lists are wrong"
	badQueue  corruption = "mem: corrupt: the queue of requests is wrong"
	badBlock  corruption = "mem: corrupt: the blocks and gaps do not tile the arena"
	badGap    corruption = "mem: corrupt: a gap has the wrong size class"
	badStack  corruption = "mem: corrupt: a gap or a chunk is not in its stack"
	badChunk  corruption = "mem: corrupt: a chunk disagrees with its block"
	badPage   corruption = "mem: corrupt: the plain pointers disagree with their blocks"
	badRaw    corruption = "mem: corrupt: a raw pool's free list is broken"
)

func (c corruption) Error() string      { return string(c) }
func (corruption) Is(target error) bool { return isCorrupt(target) }

func isCorrupt(err error) bool {
	code, ok := err.(errorCode) //nolint:errorlint // errors.Is does not unwrap its target
	return ok && code == ErrCorrupt
}

type checker struct {
	err  error
	lock lockState
	//mmgen:if hasTotals
	number uint32
	//mmgen:if hasHeap || hasStats || hasQuotas
	sums sums
}

//go:noinline
func (c *checker) expect(ok bool, otherwise error) bool {
	if !ok && c.err == nil {
		c.err = otherwise
	}
	return ok
}

// total is expect for what was added up across entries, which a handler may have changed meanwhile.
func (c *checker) total(ok bool, otherwise error) {
	if hasTotals {
		c.expect(ok || m.checking != c.number, otherwise)
	} else {
		c.expect(ok || masksInterrupts, otherwise)
	}
}

// next lets interrupts in between two entries. A mutex is kept, so that Check sees one moment.
//
//go:noinline
func (c *checker) next() {
	if masksInterrupts {
		unlock(c.lock)
		c.lock = lock()
	}
}
