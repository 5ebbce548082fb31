//mmgen:file hasHeap

package mem

// A task's slot is all that its buffers record of it. So a slot is not used
// again until a sweep has been over every buffer since the task ended.
//
// The table of IDs has the Task in each slot. Once that has ended, the
// slot bits are zero, so no Task matches. It is as long as those bits can count,
// which spares every call a check of range.

// System is a Task that never ends: for shared memory, and for interrupt
// handlers. It is as urgent as a task can be.
const System Task = systemSlot

const (
	systemSlot = 1
	orphanSlot = 2 // holds what ended tasks left, until it is freed
	firstTask  = 3
	taskMask   = 1<<taskBits - 1
)

type task struct {
	//mmgen:if hasQuotas
	held, quota uint64       // bytes; a quota of zero is none
	requests    requestIndex // how many it has open
	next        taskIndex    // in the roster
	//mmgen:if hasSleep
	priority uint8
}

// rosterState queues the slots that hold no task, oldest first: the clean
// ones, then the ended ones that await a sweep.
type rosterState struct {
	first, last  taskIndex
	clean, ended taskIndex // counts
}

func initTasks() {
	*taskIndex(0).id() = taskMask
	*taskIndex(systemSlot).id() = System
	if hasSleep {
		taskIndex(systemSlot).at().priority = 255
	}
	for t := taskIndex(firstTask); t < taskSlots; t++ {
		*t.id() = Task(epoch) &^ taskMask
		t.retire()
	}
	m.roster.clean, m.roster.ended = m.roster.ended, 0
}

func (t Task) slot() taskIndex { return taskIndex(t & taskMask) }

// alive also refuses the zero Task before Init, when the table is all zeros.
func (t Task) alive() bool { return t != 0 && *t.slot().id() == t }

// unless returns err, unless t is at fault too.
func (t Task) unless(err errorCode) errorCode {
	if !t.alive() {
		return ErrTask
	}
	return err
}

// ended reports whether a slot that holds something has no task any more.
func (t taskIndex) ended() bool { return t >= firstTask && *t.id()&taskMask == 0 }

// lastTask returns the Task that was in an ended slot.
func (t taskIndex) lastTask() Task { return *t.id() | Task(t) }

func (t taskIndex) retire() {
	m.roster.last.at().next = t
	if m.roster.clean+m.roster.ended == 0 {
		m.roster.first = t
	}
	m.roster.last = t
	m.roster.ended++
}

// NewTask makes a task. A larger priority is more urgent; among equals, the
// first to sleep is served first. It returns ErrLimit when the spec's tasks are
// all alive.
//
// Constant time, unless it must first sweep up after ended tasks.
// Not for interrupt handlers.
func NewTask(priority uint8) (Task, error) {
	s := enter()
	for m.roster.clean == 0 && m.roster.ended != 0 {
		s, _ = sweepOnce(s)
	}
	if m.roster.clean == 0 {
		leave(s)
		return 0, ErrLimit
	}
	t := m.roster.first
	m.roster.first = t.at().next
	m.roster.clean--
	*t.at() = task{}
	if hasSleep {
		t.at().priority = priority
	}
	id := *t.id() + 1<<taskBits | Task(t)
	*t.id() = id
	if hasTrace {
		record(eventNewTask, t, 0, uint32(priority))
	}
	leave(s)
	return id, nil
}

// Exit ends t. Call it for a task that was killed too, even one that waits: its
// call returns ErrTask. It returns ErrTask if t has ended already, and ErrLimit
// for System.
//
// {hasGarbageFree} What t still holds is freed by the next collection.
// {hasGarbageFree} Constant time, or linear in the tasks if t is waiting.
// {!hasGarbageFree} What t still holds stays in use for ever.
// {!hasGarbageFree} Linear in the handles.
// Not for interrupt handlers.
func (t Task) Exit() error {
	if t == System {
		return ErrLimit
	}
	s := enter()
	slot := t.slot()
	for r := requestIndex(0); t.alive() && slot.at().requests != 0; s = pause(s) {
		if r = r.following(); r.at().caller() == slot {
			m.deeds.request = r
			owe(deedDisown)
			if slot.at().requests == 1 {
				break // so that t has ended by the time its call returns
			}
		}
	}
	if !t.alive() {
		leave(s)
		return ErrTask
	}
	*slot.id() &^= taskMask
	slot.retire()
	if hasTrace {
		record(eventExit, slot, 0, 0)
	}
	m.touched = true
	if hasSleep {
		m.queue.changed = true
		rouse()
	}
	if !hasGarbageFree {
		s, _ = sweepAll(pause(s))
	}
	leave(s)
	return nil
}

// Run makes a task, calls f with it, and ends it however f ends: by returning,
// by panicking or through runtime.Goexit. Write "go mem.Run(...)" for a
// goroutine that is a task.
func Run(priority uint8, f func(Task) error) error {
	t, err := NewTask(priority)
	if err != nil {
		return err
	}
	defer t.end()
	return f(t)
}

// end is Exit for a task that may have been ended already.
func (t Task) end() { _ = t.Exit() }
