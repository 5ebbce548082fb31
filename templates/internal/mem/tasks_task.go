//mmgen:file hasTasks

// This layer gives each buffer a holder, so that misuse is refused and a leak can be taken back.
//
// A Buf picks a record, which has a generation and the slot of the task that holds the buffer.
// Every call on a buffer first compares both with what the caller gave it.
//
// {hasGarbageFree} Exit only marks its task as ended. What the task still holds is then garbage, which a later
// {hasGarbageFree} sweep over all the records frees.
// {!hasGarbageFree} Exit passes what its task still holds to the orphans, who keep it for ever.
//
// These invariants hold whenever the lock is free:
//   - A record's generation changes when its buffer is freed, so an older Buf does not match it until the count wraps round.
//   - A task's slot is used again only once no record names it, so a new task inherits nothing.
// {!inC}   - A buffer that is pinned is not freed while its holder lives, nor while With is using it.
// {inC}   - A buffer that is pinned is not freed while its holder lives.

package mem

// System is a Task that never ends. It is for interrupt handlers, and for buffers that outlive any task.
const System Task = systemSlot

const (
	systemSlot = 1
	orphanSlot = 2 // holds what ended tasks left, in a manager that does not free it; otherwise it stays empty
	taskMask   = 1<<taskBits - 1
)

type taskTable struct {
	// ids has an entry for each slot, and the entry's low bits tell the slot's state:
	//
	//	the slot's own number  the task is alive, and the entry is its Task
	//	zero                   the task has ended, but one of its calls is still under way
	//	any other number       the slot is vacant, and this is the next vacant slot
	//
	// The high bits count the slot's tasks. The vacant slots form a list, oldest first. It starts at
	// entry 0, and ends with systemSlot, which is never vacant. So if slot 5 became vacant and
	// then slot 3, the low bits of entries 0, 5 and 3 are 5, 3 and systemSlot.
	ids [taskMask + 1]Task
	// {hasGarbageFree} These count the slots that have become vacant, have been swept, and have been taken again.
	// {hasGarbageFree} They go in that order, so taken never passes swept, and swept never passes ended.
	//mmgen:if hasGarbageFree
	ended, swept, taken uint32
	//mmgen:if !inC
	inWith   [taskSlots]uint16          // each task's calls of With that are under way
	canceled [(taskSlots + 7) / 8]uint8 // has a bit for each slot
	last     taskIndex                  // the newest vacant slot, or zero
	limit    limit                      // the last that was reached
}

func initTasks() {
	epoch += 0x9e3779b1 // This is odd, so a value comes round again only after all the others.
	*taskIndex(0).id() = systemSlot
	*taskIndex(systemSlot).id() = System
	for t := taskIndex(firstTask); t < taskSlots; t++ {
		*t.id() = Task(epoch) &^ taskMask
		t.vacate()
	}
	if hasGarbageFree {
		m.tasks.swept = m.tasks.ended
	}
}

func (t Task) slot() taskIndex { return taskIndex(t & taskMask) }
func (t Task) alive() bool     { return *t.slot().id() == t }

// id returns a slot's entry. Every index comes from the tables or has been checked, so here
// and in the other accessors TinyGo need not check it again.
//
//go:nobounds
func (t taskIndex) id() *Task { return &m.tasks.ids[t] }

//mmgen:if !inC
//go:nobounds
func (t taskIndex) inWith() *uint16 { return &m.tasks.inWith[t] }

// task returns the Task that is in a slot, or that was there last.
func (t taskIndex) task() Task { return *t.id()&^taskMask | Task(t) }

// vacant reports whether a slot waits for its next task. Whatever it still holds has leaked.
func (t taskIndex) vacant() bool { return t != 0 && t.nextVacant() != t && t.nextVacant() != 0 }

func (t taskIndex) nextVacant() taskIndex { return t.id().slot() }

func (t taskIndex) setNextVacant(next taskIndex) { *t.id() = *t.id()&^taskMask | Task(next) }

// vacate puts a slot at the end of the vacant ones.
func (t taskIndex) vacate() {
	m.tasks.last.setNextVacant(t)
	t.setNextVacant(systemSlot)
	m.tasks.last = t
	if hasGarbageFree {
		m.tasks.ended++
	}
}

// errIfEnded returns the error for a call by t, or zero if t is alive.
func (t Task) errIfEnded() errorCode { return t.errOrTaskEnded(0) }

// errOrTaskEnded returns err, unless t is not alive, which is the worse mistake.
func (t Task) errOrTaskEnded(err errorCode) errorCode {
	switch {
	case !System.alive():
		return ErrInit
	case !t.alive():
		return ErrTask
	}
	return err
}

// errIfEndedOrSystem is errIfEnded for the calls that System may not make.
func (t Task) errIfEndedOrSystem() errorCode {
	if t == System {
		return t.errOrTaskEnded(ErrLimit)
	}
	return t.errIfEnded()
}

// NewTask makes a task, or returns ErrLimit if as many are alive as the spec allows.
// {hasSleep} A larger priority is more urgent. Among equals, the first to sleep is tried first.
// {hasGarbageFree} Constant time, unless it must first collect. Not for interrupt handlers.
// {!hasGarbageFree} Constant time. Not for interrupt handlers.
func NewTask(priority uint8) (Task, error) {
	s := enter()
	err := System.errIfEnded()
	for hasGarbageFree && err == 0 && m.tasks.taken == m.tasks.swept && garbage() {
		s = pause(s)
		s, _ = collect(s) // Every vacant slot may still be named by a record.
	}
	t := taskIndex(0).nextVacant()
	if err == 0 && t == systemSlot {
		err = limitTasks.reached()
	}
	if err != 0 {
		leave(s)
		return 0, err
	}
	*taskIndex(0).id() = Task(t.nextVacant())
	if t == m.tasks.last {
		m.tasks.last = 0
	}
	if hasGarbageFree {
		m.tasks.taken++
	}
	id := t.task() + 1<<taskBits
	*t.id() = id
	t.forgetCancel()
	t.afterNewTask(priority)
	leave(s)
	return id, nil
}

// Exit ends t. It is for a task that no longer runs: one that has finished, or whose thread has been killed.
// The bytes that t has pinned may go to another task at once, so if t still writes to them, both
// write the same memory. To stop a task that is running, call Cancel, and let it come to its own Exit.
// Exit is safe while t is inside a call of the manager, or inside With. System gets ErrLimit.
// {hasSleep} A call of t's that is waiting returns ErrTask. If t waits in several calls, Exit takes time by the tasks.
// {hasGarbageFree && !hasWipe} What t still holds is freed by the next collection. Constant time. Not for interrupt handlers.
// {hasGarbageFree && hasWipe} What t still holds is zeroed and freed. Linear in the buffers. Not for interrupt handlers.
// {!hasGarbageFree} What t still holds stays in use for ever. Linear in the buffers. Not for interrupt handlers.
func (t Task) Exit() error {
	s := enter()
	err := t.errIfEndedOrSystem()
	if err == 0 {
		*t.slot().id() &^= taskMask
		t.slot().afterExit()
	}
	// A task may be killed in its own Exit. A second Exit fails, but it finishes the work.
	if err == 0 || err == ErrTask {
		s = t.dropSleepers(s)
		s = t.retire(s)
	}
	leave(s)
	return err.orNil()
}

// ended reports whether t has ended, and its slot is not vacant yet.
func (t Task) ended() bool {
	return t.slot()-firstTask < taskSlots-firstTask && *t.slot().id() == t&^taskMask
}

// mayRetire reports whether t has ended, and has no call under way that still needs its slot.
func (t Task) mayRetire() bool {
	return t.ended() && (inC || *t.slot().inWith() == 0) && !t.slot().sleeps()
}

// retire makes the slot of an ended task vacant. If the task is inside With, the end of With does that.
func (t Task) retire(s lockState) lockState {
	if !hasGarbageFree {
		s = t.orphanAll(s)
	}
	if t.mayRetire() {
		t.slot().vacate()
	}
	if hasWipe && hasGarbageFree {
		s, _ = collect(s)
	}
	return passOnWork(s)
}

// Run makes a task and calls f with it. It ends the task when f returns, panics or calls runtime.Goexit.
// {inlinesClosures} Under TinyGo it defers nothing, so there a panic leaves the task alive. That lets TinyGo inline Run,
// {inlinesClosures} and so often not allocate the variables that f captures. NewTask and Exit never allocate.
// {onBoard && hasGoroutines} TinyGo allocates the variables that f captures. NewTask and Exit never allocate.
// {inlinesClosures}
// {inlinesClosures}go:inline
func Run(priority uint8, f func(Task) error) error {
	if inlinesClosures && masksInterrupts {
		t, err := beginRun(priority)
		if err == nil {
			// This calls the program's own code.
			err = f(t)
			t.endRun()
		}
		return err
	}
	t, err := NewTask(priority)
	if err != nil {
		return err
	}
	return t.runToExit(f)
}

// beginRun and endRun keep NewTask and Exit out of Run, which must stay small enough to be inlined.
//
//mmgen:if inlinesClosures
//go:noinline
func beginRun(priority uint8) (Task, error) { return NewTask(priority) }

//mmgen:if inlinesClosures
//go:noinline
func (t Task) endRun() { _ = t.Exit() }

func (t Task) runToExit(f func(Task) error) error {
	defer t.Exit() //nolint:errcheck // f may have ended it
	// This calls the program's own code.
	return f(t)
}

func (c *checker) checkTasks() {
	vacant, last := uint32(0), taskIndex(0)
	for ; last.nextVacant().vacant() && vacant < taskSlots; vacant++ {
		last = last.nextVacant()
		c.next()
	}
	c.total(last == m.tasks.last && last.nextVacant() == systemSlot, badTask)
	if hasGarbageFree {
		c.total(vacant == m.tasks.ended-m.tasks.taken && m.tasks.swept-m.tasks.taken <= vacant, badTask)
	}
	for t := range taskIndex(taskSlots) {
		if t.vacant() {
			vacant--
		}
		c.next()
	}
	c.total(vacant == 0, badTask)
}
