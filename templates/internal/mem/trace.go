//mmgen:file hasTrace

package mem

type event uint8

const (
	eventNewTask event = iota + 1 // arg: priority
	eventExit
	eventGet   // arg: pool index
	eventAlloc // arg: size
	eventFree
	eventPin
	eventUnpin
	eventShare   // arg: the other task's slot
	eventGive    // arg: the other task's slot
	eventNewPool // handle: pool index; arg: size
	eventPoolCount
	eventRefuse // handle: pool index, or zero for the heap; arg: size
	eventWait   // as eventRefuse
	eventCollect
)

type traceState struct {
	written uint32
	ring    [traceEvents][3]uint32
}

func record(e event, t taskIndex, h handleIndex, arg uint32) { recordRaw(e, t, uint32(h), arg) }

func recordRaw(e event, t taskIndex, subject, arg uint32) {
	m.trace.ring[m.trace.written%traceEvents] = [3]uint32{uint32(e) | uint32(t)<<8, subject, arg}
	m.trace.written++
}

func (h handleIndex) recordGrant(t taskIndex) {
	if at := h.at().place; at.inPool() {
		record(eventGet, t, h, uint32(at.pool()))
	} else {
		record(eventAlloc, t, h, uint32(at.size()))
	}
}

func recordRefusal(e event, t taskIndex, p poolIndex, size offset) {
	recordRaw(e, t, uint32(p), uint32(size))
}

//mmgen:if hasTaskPools
func (p poolIndex) recordNew(t taskIndex) {
	recordRaw(eventNewPool, t, uint32(p), uint32(p.at().size))
	recordRaw(eventPoolCount, t, uint32(p), uint32(p.at().capacity))
}
