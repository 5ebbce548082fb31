//go:build tinygo

//mmgen:file hasHooks && hasSleep

package mem

// The firmware's kernel knows tasks, not requests: it wakes the thread of the
// task that made the call. So only that thread can sleep for a request.

//export mm_hook_task
func hookTask() Task

//export mm_hook_now
func hookNow() uint32

//export mm_hook_sleep
func hookSleep(w Wait)

//export mm_hook_wake
func hookWake(t Task)

// callersDie is true, since a killed thread never comes back to close its request.
const callersDie = true

// threadOf returns the task whose Exit cancels a request of t's. System never
// exits, so a request in its name belongs to whoever is running.
func threadOf(t Task) Task {
	if t == System {
		if running := hookTask(); running != 0 {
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

func (d *deadline) left() Wait {
	if d.length == Forever {
		return Forever
	}
	return d.length - min(d.length, Wait(hookNow()-d.start))
}

func (d *deadline) passed() bool { return d.left() == 0 }

// sleep returns once r is signalled, or has been since it last returned, or
// earlier. It reports whether the wait is over, which for a thread that nobody
// would wake is at once.
func sleep(r sleeper, until *deadline) (expired bool) {
	running := hookTask()
	s := lock()
	own := running != System && running.alive() && running.slot() == *r.owner()
	unlock(s)
	left := until.left()
	if !own || left == 0 {
		return true
	}
	hookSleep(left)
	return until.passed()
}

// signal runs under the lock, so no kill comes between a change and its wake-up.
func signal(r sleeper) {
	if t := *r.owner(); t != systemSlot {
		hookWake(t.task())
	}
}
