package mem

// Check verifies the manager's tables. It returns nil, or an error that matches ErrCorrupt and names
// the first invariant that it found broken.
// {hasGuards} It also looks at every canary and all poison. Once there has been a Fault, it returns that until the next Init.
// {hasTotals && twoCompilers} On a board it lets interrupts in, and so compares totals only if no other call came in between.
// Linear in the tables. Not for interrupt handlers.
func Check() error {
	c := checker{lock: lock()}
	c.checkLayers()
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

// A checker is one call of Check. It carries the lockState, so any of its methods may drop the lock.
type checker struct {
	err  error // the first failure
	lock lockState
	//mmgen:if hasTotals
	number uint32 // the mark that this call has put in m.checking
	//mmgen:if hasHeap || hasStats || hasQuotas
	sums sums
}

func (c *checker) failed() bool { return c.err != nil }

// expect notes a failure unless ok is true.
//
//go:noinline
func (c *checker) expect(ok bool, otherwise error) {
	if !ok && !c.failed() {
		c.err = otherwise
	}
}

// total is expect for a figure that was added up over several sections. It forgives a
// wrong figure if another call may have changed the tables meanwhile.
func (c *checker) total(ok bool, otherwise error) {
	if hasTotals {
		c.expect(ok || m.checking != c.number, otherwise)
	} else {
		c.expect(ok || masksInterrupts, otherwise)
	}
}

// next is called between two entries of a table.
// {twoCompilers} Where the lock is the interrupt mask, it lets interrupts in.
// Under plain Go it does nothing, so that Check sees all the tables as they are at one moment.
//
//go:noinline
func (c *checker) next() {
	if masksInterrupts {
		unlock(c.lock)
		c.lock = lock()
	}
}
