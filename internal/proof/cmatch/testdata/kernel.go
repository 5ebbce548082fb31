package mem

// This is a kernel of one thread. A call is preempted by making another call inside one of its
// hooks, and is killed by unwinding it. All that happens goes into one hash.

const (
	actorCount  = 4 // The first is System.
	deepestCall = 3
	roundCalls  = 1000
)

type lockState uint32

// An actor is a thread and its task, which is zero once it has ended.
type actor struct {
	task Task
	busy bool // It is in a call.
}

var (
	actors  [actorCount]actor
	current uint32 // the actor whose call is running
	nesting uint32 // how many calls are under way
	locks   uint32
	fuse    uint32 // counts down the sections until the running call is preempted or killed
	clock   uint32
	dice    uint32
	digest  uint32
	tally   [tallyKinds]uint32
)

// These say what the tally counts, which shows that the calls were worth comparing.
const (
	tallyServed = iota
	tallyRefused
	tallyKilled
	tallySlept
	tallyCorrupt
	tallyKinds
)

func below(n uint32) uint32 {
	dice ^= dice << 13
	dice ^= dice >> 17
	dice ^= dice << 5
	return dice >> 4 % n
}

//export mm_test_note
func observe(n uint32) { digest = (digest ^ n ^ digest>>15) * 0x01000193 }

// succeeded observes an outcome, and reports whether it was no error. Nothing interrupts what the call does next.
func succeeded(err error) bool {
	fuse = 0
	observe(codeOf(err))
	if err != nil {
		tally[tallyRefused]++
		return false
	}
	tally[tallyServed]++
	return true
}

//export mm_hook_lock
func lock() lockState {
	locks++
	return lockState(locks)
}

//export mm_hook_unlock
func unlock(s lockState) {
	observe(uint32(s) - locks)
	locks--
	if fuse == 0 || locks != 0 {
		return
	}
	fuse--
	if fuse == 0 {
		maybeKill(3)
		callAsAnybody()
	}
}

//mmgen:if hasTasks
//export mm_hook_task
func hookTask() Task { return actors[current].task }

//mmgen:if hasTasks
//export mm_hook_now
func hookNow() uint32 { return clock }

//mmgen:if hasTasks
//export mm_hook_wake
func hookWake(t Task) { observe(uint32(t)) }

//mmgen:if hasTasks
//export mm_hook_sleep
func hookSleep(w Wait) {
	observe(uint32(w))
	tally[tallySlept]++
	callAsAnybody()
	callAsAnybody()
	maybeKill(8)
	clock += 10
}

func maybeKill(odds uint32) {
	if current != 0 && below(odds) == 0 {
		kill()
	}
}

// callAsAnybody makes one call as an actor that is in none.
func callAsAnybody() {
	who := uint32(0)
	if hasTasks {
		who = below(actorCount)
	}
	if actors[who].busy || nesting == deepestCall {
		return
	}
	outer, outerFuse := current, fuse
	current, fuse = who, 0
	actors[who].busy = true
	nesting++
	if below(4) == 0 {
		fuse = 1 + below(1<<below(6))
	}
	killed := wasKilledIn(anyCall)
	current, fuse = 0, 0
	if hasTasks && killed {
		tally[tallyKilled]++
		endTask(who)
	}
	nesting--
	actors[who].busy = false
	current, fuse = outer, outerFuse
}

// RunRounds reports the hash after each round of calls, or after each call, and then the tally.
//
//export mm_test_run
func RunRounds(seed, rounds uint32, everyCall bool) {
	dice = seed*2 + 1
	for range rounds {
		startAfresh()
		for range roundCalls {
			callAsAnybody()
			if everyCall {
				report(digest)
			}
		}
		observeReports()
		if Check() != nil {
			tally[tallyCorrupt]++
		}
		report(digest)
	}
	for i := range tally {
		report(tally[i])
	}
}
