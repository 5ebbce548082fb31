//mmgen:file hasStats

package mem

// taskNames lies outside the tables, where a garbage collector can see it. In a program that
// never calls SetName, usesNames never changes, and the compiler drops both.
var (
	taskNames [taskSlots]string
	usesNames bool
)

// SetName gives t a name, by which Walk, WriteStats and the reports of leaks and faults show it.
// {inC} Only the pointer is kept, so the text must last until t's leaks have been collected.
// Constant time. Safe in an interrupt handler.
func (t Task) SetName(name string) error {
	s := lock()
	err := t.errIfEnded()
	if err == 0 {
		usesNames = true
		taskNames[t.slot()] = name
	}
	unlock(s)
	return err.orNil()
}

// name returns the name of a task that is alive, or whose slot has had no other task since.
func (t Task) name() string {
	if usesNames && t.slot() < taskSlots && t.slot().task() == t {
		return taskNames[t.slot()]
	}
	return ""
}

func (t taskIndex) forgetName() {
	if usesNames {
		taskNames[t] = ""
	}
}

// A Holding is one holder's claim on a buffer that is in use.
type Holding struct {
	Buf    Buf
	Holder Task   // zero if no task holds it
	Name   string // what SetName has called the holder
	Ended  bool   // the holder has ended, so this is a leak
	//mmgen:if hasQueues
	Queue Queue // the queue that it is in, or zero
	Pool  Pool  // zero if it is from no pool
	Size  int   // bytes
	Pins  int   // how often this holder has it pinned
}

// Walk calls f for every buffer that is in use, until f returns false.
// {hasRaw} It leaves out the raw pools.
// {hasSharing} A shared buffer comes once for each holder.
// f runs without the lock, and may call the manager. What changes meanwhile may be missed, or come twice.
// Linear in the buffers. Not for interrupt handlers.
//
//go:inline
func Walk(f func(Holding) bool) {
	for n := range uint32(walkLength) {
		found := lookAt(n)
		// This calls the program's own code.
		if found.Buf != 0 && !f(found) {
			return
		}
	}
}

// lookAt is apart from Walk so that TinyGo can inline Walk, and need not allocate what f captures.
//
//go:noinline
func lookAt(n uint32) Holding {
	s := lock()
	found := holdingAt(n)
	unlock(s)
	return found
}

// holdingAt describes the nth place that Walk looks at. Its Buf is zero if nothing is there.
func holdingAt(n uint32) Holding {
	if !System.alive() {
		return Holding{}
	}
	if hasQueues && n >= holderCount {
		return holdingInQueues(n - holderCount)
	}
	h, state := holderAt(n)
	t := state.task()
	if *state == 0 || !state.namesTask() || hasQueues && t == queueSlot {
		return Holding{}
	}
	found := h.describe()
	found.Pins = int(*state&allPins/onePin + *state&withPin/withPin)
	found.Ended = !t.task().alive()
	if hasGarbageFree || t != orphanSlot {
		found.Holder, found.Name = t.task(), t.task().name()
	}
	return found
}

// holdingInQueues is holdingAt for the nth message of all the queues' rings together.
//
//mmgen:if hasQueues
func holdingInQueues(n uint32) Holding {
	q := Queue(1)
	// At most queueCount passes.
	for n >= q.spec().start+q.spec().depth {
		q++
	}
	n -= q.spec().start
	if n >= q.at().length {
		return Holding{}
	}
	found := handle(q.message(n).handle).describe()
	found.Queue = q
	return found
}

func (h handle) describe() Holding {
	return Holding{Buf: h.buf(), Pool: h.pool().id(), Size: int(h.size())}
}

// ResetPeaks makes every peak start again from the present use, so that one phase of a program can be measured.
// {hasHeap} The heap's LowestFree starts again too.
// Linear in the pools. An interrupt handler may call it if it has the time.
func ResetPeaks() {
	for p := poolIndex(1); p < poolSlots; p++ {
		s := lock()
		p.counts().peak = p.inUse()
		unlock(s)
	}
	if hasQueues {
		// At most queueCount passes.
		for q := Queue(1); q.exists(); q++ {
			s := lock()
			q.counts().peak = q.at().length
			unlock(s)
		}
	}
	if hasHeap {
		s := lock()
		m.stats.lowest = arenaSize
		afterTakingHeap()
		unlock(s)
	}
}
