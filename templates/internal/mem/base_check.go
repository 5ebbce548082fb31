package mem

// Check verifies the manager's tables. It returns nil, or an error that matches ErrCorrupt and names
// the first invariant that it found broken.
// {hasGuards} It also looks at every canary and all poison. Once there has been a Fault, it returns that until the next Init.
// {hasTotals && twoCompilers} On a board it lets interrupts in, and so compares totals only if no other call came in between.
// Linear in the tables. Not for interrupt handlers.
func Check() error {
	found := findCorruption()
	if found == 0 {
		return nil
	}
	return found
}

func findCorruption() corruption {
	var c checker
	c.lock = lock()
	c.checkLayers()
	unlock(c.lock)
	return c.err
}

// A corruption names the invariant that does not hold. The zero corruption is none.
type corruption uint8

const (
	badInit     corruption = 1
	badTask     corruption = 2
	badHolder   corruption = 3
	badHandle   corruption = 4
	badPool     corruption = 5
	badWaitList corruption = 6
	badBlock    corruption = 7
	badGap      corruption = 8
	badStack    corruption = 9
	badChunk    corruption = 10
	badPage     corruption = 11
	badRaw      corruption = 12
	badWrite    corruption = 13 // the guards have found a Fault
	badQueue    corruption = 14
)

func (c corruption) Error() string {
	if c.isFault() {
		return describeFault()
	}
	return [...]string{
		//mmgen:if hasTasks
		badInit: "mem: corrupt: Init has not run",
		//mmgen:if hasTasks
		badTask: "mem: corrupt: the task table is wrong",
		//mmgen:if hasTasks
		badHolder: "mem: corrupt: a buffer's holders or pins are wrong",
		//mmgen:if hasTasks
		badHandle: "mem: corrupt: the handles and the memory in use do not pair up",
		//mmgen:if hasTasks
		badPool: "mem: corrupt: a pool's counts or lists are wrong",
		//mmgen:if hasSleep
		badWaitList: "mem: corrupt: the wait list is wrong",
		//mmgen:if hasHeap
		badBlock: "mem: corrupt: the blocks and gaps do not tile the arena",
		//mmgen:if hasHeap
		badGap: "mem: corrupt: a gap has the wrong size class",
		//mmgen:if hasHeap
		badStack: "mem: corrupt: a gap or a chunk is not in its stack",
		//mmgen:if hasChunks
		badChunk: "mem: corrupt: a chunk disagrees with its block",
		//mmgen:if hasSlabs
		badPage: "mem: corrupt: the plain pointers disagree with their blocks",
		//mmgen:if hasRaw
		badRaw: "mem: corrupt: a raw pool's free list is broken",
		//mmgen:if hasQueues
		badQueue: "mem: corrupt: a queue disagrees with its buffers",
	}[c]
}

func (corruption) Is(target error) bool { return isCorrupt(target) }

func isCorrupt(err error) bool {
	code, ok := err.(errorCode) //nolint:errorlint // errors.Is does not unwrap its target
	return ok && code == ErrCorrupt
}

// A checker is one call of Check. It carries the lockState, so any of its methods may drop the lock.
type checker struct {
	err  corruption // the first failure
	lock lockState
	//mmgen:if hasTotals
	number uint32 // the mark that this call has put in m.checking
	//mmgen:if hasHeap || hasStats || hasQuotas || hasQueues
	sums sums
}

func (c *checker) failed() bool { return c.err != 0 }

// expect notes a failure unless ok is true.
//
//go:noinline
func (c *checker) expect(ok bool, otherwise corruption) {
	if !ok && !c.failed() {
		c.err = otherwise
	}
}

// total is expect for a figure that was added up over several sections. It forgives a
// wrong figure if another call may have changed the tables meanwhile.
func (c *checker) total(ok bool, otherwise corruption) {
	if hasTotals {
		c.expect(ok || m.checking != c.number, otherwise)
	} else {
		c.expect(ok || masksInterrupts, otherwise)
	}
}

// next is called between two entries of a table.
// {twoCompilers && !inC} Where the lock is the interrupt mask, it lets interrupts in.
// {inC} It lets interrupts in.
// {!inC} Under plain Go it does nothing, so that Check sees all the tables as they are at one moment.
//
//go:noinline
func (c *checker) next() {
	if masksInterrupts {
		unlock(c.lock)
		c.lock = lock()
	}
}
