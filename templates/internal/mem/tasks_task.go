//mmgen:file hasTasks

package mem

// A buffer records only the slot of the task that holds it. So a slot is used
// again only after a sweep has been over every buffer since its task ended.

// System is a Task that never ends, for interrupt handlers and for what outlives any task.
const System Task = systemSlot

const (
	systemSlot = 1
	orphanSlot = 2 // holds for ever what ended tasks left
	firstTask  = 3
	taskMask   = 1<<taskBits - 1
)

type taskTable struct {
	// ids has the Task in each slot. The empty slots queue up from entry 0, oldest first:
	// each has the next in its slot bits, and the last has systemSlot. An ended task
	// that is not in the queue yet has zero there.
	ids [taskMask + 1]Task
	// These count the slots that have joined the queue, been swept, and left it.
	//mmgen:if hasGarbageFree
	ended, swept, taken uint32
	inWith              [taskSlots]uint16 // calls of With under way
	last                taskIndex
	limit               limit // the last to be reached
}

func initTasks() {
	*taskIndex(0).id(), *taskIndex(systemSlot).id() = systemSlot, System
	for t := taskIndex(firstTask); t < taskSlots; t++ {
		*t.id() = Task(epoch) &^ taskMask
		t.enqueue()
	}
	if hasGarbageFree {
		m.tasks.swept = m.tasks.ended
	}
}

func (t Task) slot() taskIndex { return taskIndex(t & taskMask) }
func (t Task) alive() bool     { return *t.slot().id() == t }

// An index comes from the tables or has been checked, so TinyGo need not check it again.
//
//go:nobounds
func (t taskIndex) id() *Task { return &m.tasks.ids[t] }

//go:nobounds
func (t taskIndex) inWith() *uint16 { return &m.tasks.inWith[t] }

// task returns the Task that is in a slot, or was last.
func (t taskIndex) task() Task { return *t.id()&^taskMask | Task(t) }

// queued reports whether a slot is empty, and so whether what it holds is garbage.
func (t taskIndex) queued() bool { return t != 0 && t.id().slot() != t && t.id().slot() != 0 }

func (t taskIndex) enqueue() {
	*m.tasks.last.id() += Task(t) - systemSlot
	*t.id() |= systemSlot
	m.tasks.last = t
	if hasGarbageFree {
		m.tasks.ended++
	}
}

// unless returns err, unless t is at fault too.
func (t Task) unless(err errorCode) errorCode {
	switch {
	case !System.alive():
		return ErrInit
	case !t.alive():
		return ErrTask
	}
	return err
}

// NewTask makes a task, or returns ErrLimit if the spec's tasks are all alive.
// {hasSleep} A larger priority is more urgent; among equals, the first to sleep is served first.
// {hasGarbageFree} Constant time, unless it must first collect. Not for interrupt handlers.
// {!hasGarbageFree} Constant time. Not for interrupt handlers.
func NewTask(priority uint8) (Task, error) {
	s, err := enter(), System.unless(0)
	for hasGarbageFree && err == 0 && m.tasks.taken == m.tasks.swept && garbage() {
		s, _ = collect(s)
	}
	t := taskIndex(0).id().slot()
	if err == 0 && t == systemSlot {
		err = limitTasks.reached()
	}
	if err != 0 {
		leave(s)
		return 0, err
	}
	*taskIndex(0).id() = Task(t.id().slot())
	if t == m.tasks.last {
		m.tasks.last = 0
	}
	if hasGarbageFree {
		m.tasks.taken++
	}
	id := t.task() + 1<<taskBits
	*t.id() = id
	if hasSleep {
		t.waiter().priority = priority
	}
	if hasHeapStats || hasQuotas || hasTrace {
		t.watchStart(priority)
	}
	leave(s)
	return id, nil
}

// Exit ends t. Call it for a task that was killed too. System gets ErrLimit.
// {hasSleep} A call of t's that waits returns ErrTask; finding it is linear in the tasks.
// {hasGarbageFree && !hasWipe} What t still holds is freed by the next collection. Constant time. Not for interrupt handlers.
// {hasGarbageFree && hasWipe} What t still holds is zeroed and freed. Linear in the buffers. Not for interrupt handlers.
// {!hasGarbageFree} What t still holds stays in use for ever. Linear in the buffers. Not for interrupt handlers.
func (t Task) Exit() error {
	s, slot := enter(), t.slot()
	err := t.unless(0)
	if err == 0 && t == System {
		err = ErrLimit
	}
	if err == 0 {
		*slot.id() &^= taskMask
		if hasHeapStats || hasTrace {
			slot.watchExit()
		}
	}
	if err == 0 || (hasSleep || !hasGarbageFree) && err == ErrTask { // t may have been killed in its own Exit
		if hasSleep {
			s = t.cancelRequests(s)
		}
		s = t.retire(s)
	}
	leave(s)
	return err.orNil()
}

// ended reports whether t has ended, and its slot is not in the queue yet.
func (t Task) ended() bool {
	return t.slot()-firstTask < taskSlots-firstTask && *t.slot().id() == t&^taskMask
}

// retiring reports whether such a task has no call left under way that uses its slot.
func (t Task) retiring() bool {
	return t.ended() && *t.slot().inWith() == 0 && (!hasSleep || t.slot().waiter().requests == 0)
}

func (t Task) retire(s lockState) lockState {
	if !hasGarbageFree {
		s = t.orphanAll(s)
	}
	if t.retiring() {
		t.slot().enqueue()
		if hasHeap {
			reconsider()
		}
	}
	if hasWipe && hasGarbageFree {
		s, _ = collect(s)
	}
	if hasSleep && firstSleeper() != 0 {
		return wakeServer(pause(s))
	}
	return s
}

// Run makes a task, calls f with it, and ends it on return, panic or runtime.Goexit.
func Run(priority uint8, f func(Task) error) error {
	t, err := NewTask(priority)
	if err != nil {
		return err
	}
	defer t.Exit() //nolint:errcheck // f may have ended it
	return f(t)
}

// A limit is a key of the spec that sizes a table.
type limit uint8

const (
	limitTasks     limit = 1
	limitShares    limit = 2
	limitBuffers   limit = 3
	limitBlocks    limit = 4
	limitTaskPools limit = 5
)

func (l limit) reached() errorCode {
	m.tasks.limit = l
	return ErrLimit
}

// LastLimit names the key of the spec that last ran out, to explain an ErrLimit. It is
// empty if none has. Constant time. Safe in an interrupt handler.
func LastLimit() (key string) {
	s := lock()
	if System.alive() {
		key = [...]string{
			limitTasks: "tasks",
			//mmgen:if hasSharing
			limitShares: "shares",
			//mmgen:if hasHeap
			limitBuffers: "buffers",
			//mmgen:if hasHeap
			limitBlocks: "heap.blocks",
			//mmgen:if hasTaskPools
			limitTaskPools: "task_pools",
		}[m.tasks.limit]
	}
	unlock(s)
	return key
}

func (c *checker) checkTasks() {
	queued, last := uint32(0), taskIndex(0)
	for ; last.id().slot().queued() && queued < taskSlots; queued++ {
		last = last.id().slot()
		c.next()
	}
	c.total(last == m.tasks.last && last.id().slot() == systemSlot, badTask)
	if hasGarbageFree {
		c.total(queued == m.tasks.ended-m.tasks.taken && m.tasks.swept-m.tasks.taken <= queued, badTask)
	}
	for t := range taskIndex(taskSlots) {
		if t.queued() {
			queued--
		}
		c.next()
	}
	c.total(queued == 0, badTask)
}
