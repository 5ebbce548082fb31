//go:build tinygo

//mmgen:file hasHooks && hasSleep

package mem

// The firmware's kernel is told which task to wake, and wakes that task's thread.
// So a call can sleep only in the thread of the task that owns it.

//export mm_hook_task
func hookTask() Task

//export mm_hook_now
func hookNow() uint32

//export mm_hook_sleep
func hookSleep(w Wait)

//export mm_hook_wake
func hookWake(t Task)

// callersDie is true, since a thread that is killed never comes back to give up its sleeper.
const callersDie = true

// threadOf returns the task whose Exit cancels a request of t's. System never
// exits, so a request in its name belongs to whoever is running.
func threadOf(t Task) Task {
	if t == System {
		running := hookTask()
		if running != 0 {
			return running
		}
	}
	return t
}

func initSleep() {}

// A deadline is a start and a length, so that the clock may wrap in between.
type deadline struct {
	start  uint32
	length Wait
}

func deadlineIn(w Wait) deadline { return deadline{hookNow(), w} }

// left returns how much of the wait remains.
func (d *deadline) left() Wait {
	if d.length == Forever {
		return Forever
	}
	return d.length - min(d.length, Wait(hookNow()-d.start))
}

func (d *deadline) passed() bool { return d.left() == 0 }

// lookEvery is how long a sleeper behind the first may sleep at a time. The first is woken to serve
// the others, but its thread may be suspended, and a kernel need not say so.
//
//mmgen:if hasHeap || hasGarbageFree
const lookEvery Wait = 50

// behindServer reports whether sl waits for memory, and another sleeper would be woken to find it.
//
//mmgen:if hasHeap || hasGarbageFree
func (sl sleeper) behindServer() bool { return !sl.at().isForQueue() && sl != firstSleeper() }

// sleep waits until sl is signalled, and reports whether the wait is over. It may return early, and does so at
// once if sl has been signalled since its last sleep. If the running thread is not the one that a
// signal would wake, the wait is over before it begins.
func sleep(sl sleeper, until *deadline) (expired bool) {
	running := hookTask()
	s := lock()
	own := running != System && running.alive() && running.slot() == *sl.owner()
	longest := Forever
	if (hasHeap || hasGarbageFree) && sl.behindServer() {
		longest = lookEvery
	}
	unlock(s)
	left := until.left()
	if !own || left == 0 {
		return true
	}
	hookSleep(min(left, longest))
	return until.passed()
}

// signal wakes the thread of sl. It runs under the lock, so no kill can come between a change and its wake-up.
func signal(sl sleeper) {
	t := *sl.owner()
	if t != systemSlot {
		hookWake(t.task())
	}
}
