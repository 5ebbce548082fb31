package mem

import "fmt"

// The most sections that one call may take in these small worlds, whatever the other tasks do.
const (
	briefCall   = 10  // a call that neither makes room nor walks a table: Pin, Free, Give, Exit and the like
	longCall    = 400 // a request, Resize, Reclaim, Collect or SetPriority, with all its work for other sleepers
	afterExpiry = 60  // what is left of a call once its time is up, or its context is cancelled
)

// A tally counts a thread's sections. It is no part of the state, or few orders would ever meet.
type tally struct {
	call     int // tells one call from the next
	sections int // that this call has taken
}

// longest has the most sections that were seen under each limit.
var longest = map[int]int{}

// returned marks the end of the running thread's call. The next must be brief, unless mayTake says otherwise.
func returned() {
	if t := running; t != nil {
		t.inCall, t.behind, t.timing = false, false, false
		t.startCounting(briefCall)
	}
}

func mayTake(sections int) {
	if running != nil {
		running.limit = sections
	}
}

func (t *thread) startCounting(limit int) {
	t.limit, t.tally = limit, tally{call: t.call + 1}
}

func (t *thread) beginSection() {
	if strictOrder && !t.inCall {
		t.behind = t.outrankedForHeap()
	}
	t.inCall = true
	t.sections++
}

// expire ends t's wait, or cancels its context.
func (t *thread) expire() {
	t.expired = true
	t.startCounting(afterExpiry)
}

// checkSections is for a call that can go on for so many more sections.
func (t *thread) checkSections(more int) {
	total := t.sections + more
	if total > t.limit {
		expect(false, fmt.Sprintf("a call of %s can take %d sections, and its limit is %d", t.program.name, total, t.limit))
	}
	if total > longest[t.limit] {
		longest[t.limit] = total
	}
}
