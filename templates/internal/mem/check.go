package mem

// A corruption names the invariant that does not hold.
type corruption string

const (
	//mmgen:if hasHeap
	badInit corruption = "mem: corrupt: Init has not run"
	//mmgen:if hasHeap
	badBlock corruption = "mem: corrupt: the blocks and gaps do not tile the arena"
	//mmgen:if hasHeap
	badGap corruption = "mem: corrupt: a gap has the wrong size class"
	//mmgen:if hasHeap
	badChunk corruption = "mem: corrupt: a chunk disagrees with its block"
	//mmgen:if hasHeap
	badStack corruption = "mem: corrupt: a gap or a chunk is not in its stack"
	//mmgen:if hasHeap
	badPool corruption = "mem: corrupt: a pool's counts disagree with its chunks"
	//mmgen:if hasHeap
	badHandle corruption = "mem: corrupt: the handles and the memory in use do not pair up"
	//mmgen:if hasHeap
	badHolder corruption = "mem: corrupt: a buffer's holders or pins are wrong"
	//mmgen:if hasHeap
	badTask corruption = "mem: corrupt: the task table disagrees with its counts"
	//mmgen:if hasHeap
	badQueue corruption = "mem: corrupt: the queue of requests is wrong"
	//mmgen:if hasRaw
	badRaw corruption = "mem: corrupt: a raw pool's free list is broken"
)

func (c corruption) Error() string { return string(c) }

// Is makes every corruption match ErrCorrupt.
func (corruption) Is(target error) bool { return isCorrupt(target) }

func isCorrupt(err error) bool {
	code, ok := err.(errorCode) //nolint:errorlint // compares a target, which errors.Is does not unwrap
	return ok && code == ErrCorrupt
}

// Check verifies every invariant, and returns an error that matches ErrCorrupt
// and names the first one that is broken.
// {hasGuards} It looks at every canary and all poison too, and goes on returning the first Fault since Init.
//
// Linear in the tables. On a board it lets interrupts in between entries; if
// anything changes meanwhile it still checks each entry, but not their totals.
// Not for interrupt handlers.
func Check() error {
	c := checker{lock: lock()}
	if hasHeap {
		c.checkManaged()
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

type checker struct {
	err  error
	lock lockState
	//mmgen:if hasHeap
	changes uint32
	//mmgen:if hasHeap
	sums sums
}

//go:noinline
func (c *checker) expect(ok bool, otherwise error) bool {
	if !ok && c.err == nil {
		c.err = otherwise
	}
	return ok
}

// next comes between two entries.
//
//go:noinline
func (c *checker) next() { c.lock = breathe(c.lock) }

// breathe lets interrupts in, on a board. A mutex is simply kept, so that a reader sees one moment.
func breathe(s lockState) lockState {
	if masksInterrupts {
		unlock(s)
		if hasHeap {
			return enter()
		}
		return lock()
	}
	return s
}
