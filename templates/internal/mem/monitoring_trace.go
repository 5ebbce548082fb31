//mmgen:file hasTrace

package mem

// The trace is a ring of the latest events. Recording never waits and never
// fails: it writes over the oldest, and WriteTrace counts what it has missed.

// An event is the letter that stands for it in a line of the trace.
type event uint8

// Each event has a task's slot, a subject and an argument. The subject is a handle unless stated.
const (
	eventNewTask event = 'T' // argument: priority
	eventExit    event = 'X'
	eventGet     event = 'G' // argument: pool
	eventTryGet  event = 'Y' // argument: pool
	eventAlloc   event = 'A' // argument: size
	//mmgen:if hasHeap
	eventAlign event = 'I' // argument: the alignment of the eventAlloc that follows
	//mmgen:if hasHeap
	eventResize event = 'Z' // argument: size
	eventFree   event = 'F'
	eventPin    event = 'P'
	eventUnpin  event = 'U'
	//mmgen:if hasSharing
	eventShare event = 'S' // argument: the other task's slot
	eventGive  event = 'V' // argument: the other task's slot
	//mmgen:if hasTaskPools
	eventPoolCount event = 'K' // subject: pool; argument: count
	//mmgen:if hasTaskPools
	eventNewPool event = 'N' // subject: pool; argument: size
	//mmgen:if hasQueues
	eventSend event = 'Q' // argument: queue
	//mmgen:if hasQueues
	eventReceive event = 'E' // argument: queue
	//mmgen:if hasQueues
	eventDrain  event = 'D' // argument: queue
	eventRefuse event = 'R' // subject: pool, or zero for none; argument: size
	//mmgen:if hasSleep
	eventWait event = 'W' // subject and argument as for eventRefuse
	//mmgen:if hasGarbageFree
	eventCollect event = 'C'
	eventReclaim event = 'L' // Reclaim or Step has finished a pass
)

type traceEntry struct {
	event             event
	task              uint16
	subject, argument uint32
}

// The traceState is the ring, and how far WriteTrace has got through it.
type traceState struct {
	recorded uint64 // events since Init, in 64 bits so that the count never wraps round
	sent     uint64 // how many of them WriteTrace has dealt with
	specDue  uint64 // the value of sent at which the spec is written next
	line     traceLine
	ring     [traceEvents]traceEntry
}

// record adds an event to the ring, over the oldest one if the ring is full. The caller holds the lock.
//
//go:inline
func record(e event, t taskIndex, subject, argument uint32) {
	entry := &trace.ring[trace.recorded%traceEvents]
	entry.event, entry.task, entry.subject, entry.argument = e, uint16(t), subject, argument
	trace.recorded++
}

// recordAsTry notes that the Get just recorded was a TryGet, so that a replay tries no harder.
//
//go:inline
func recordAsTry() { trace.ring[(trace.recorded-1)%traceEvents].event = eventTryGet }
