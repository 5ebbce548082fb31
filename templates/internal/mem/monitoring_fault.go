//mmgen:file hasGuards

package mem

// A FaultKind is a kind of wrong write that the guards notice.
type FaultKind uint8

// These are the kinds of Fault.
const (
	Overrun        FaultKind = iota + 1 // past the end of a buffer
	WriteAfterFree                      // to memory that is free
	WriteAfterMove                      // through a slice kept after Unpin, to where a buffer was
)

func (k FaultKind) String() string {
	switch k {
	case Overrun:
		return "overrun"
	case WriteAfterFree:
		return "write after free"
	default:
		return "write after move"
	}
}

// A Fault is a wrong write. It is found when the memory is next freed or handed out,
// or by Check, and is reported once.
// {hasTasks} Unpin looks for one too.
// {hasCompaction} So does a move, in the memory that it is about to fill.
type Fault struct {
	Kind   FaultKind
	Pool   Pool   // zero if it is from no pool, or a raw one
	Name   string // where the buffer is from, such as its pool's name in the spec
	Buf    Buf    // zero if it was freed too long ago; for a raw pool, the buffer's number from 1
	Owner  Task   // a holder, or the last one; zero for a raw pool
	Offset int    // of the first wrong byte, from the start of the buffer
	//mmgen:if hasStats
	OwnerName string // what SetName has called Owner
}

// Each buffer is followed by canaryBytes of canary, and every free byte is poison.
const (
	canaryByte = 0xca
	poisonByte = 0xdb
)

// These are variables of their own, and not in a table, so that a garbage collector sees their pointers.
var (
	faultHook    func(Fault)
	pendingFault Fault // found in this section, and not reported yet
	faultText    text  // describes the first Fault since Init
)

// OnFault sets a function to call for each Fault. It runs without the lock, in
// the call that found it, which may be in an interrupt handler. With none set, a Fault
// is printed with println. Set it before other calls can run.
func OnFault(f func(Fault)) { faultHook = f }

func initFaults() { pendingFault, faultText = Fault{}, text{} }

// raise notes f, to be reported once the lock is dropped. Only the first Fault of a section is reported.
func raise(f Fault) {
	if hasStats {
		f.OwnerName = f.Owner.name()
	}
	if faultText.n == 0 {
		faultText.describe(f)
	}
	if pendingFault.Kind == 0 {
		pendingFault = f
	}
}

// takeFault returns the pending Fault and forgets it. Its Kind is zero if there is none.
func takeFault() Fault {
	f := pendingFault
	pendingFault = Fault{}
	return f
}

func (f Fault) report() {
	if faultHook != nil {
		// This calls the program's own code.
		faultHook(f)
	} else if !inC {
		f.print()
	}
}

//mmgen:if !inC
func (f Fault) print() {
	print("mem: ", f.Kind.String(), " in ", f.Name, " buffer ", uint64(f.Buf), " of task ", uint32(f.Owner))
	if hasStats && f.OwnerName != "" {
		print(" (", f.OwnerName, ")")
	}
	println(" at offset", f.Offset)
}

// flushFault reports the pending Fault, if there is one. It drops the lock while it does so.
func flushFault(s lockState) lockState {
	f := takeFault()
	if f.Kind == 0 {
		return s
	}
	unlock(s)
	f.report()
	return lock()
}

// firstFault describes the first Fault since Init.
func firstFault() string { return stringOf(faultText.bytes[:faultText.n]) }

// A text is a message that is built without allocating. What does not fit is cut off.
type text struct {
	bytes [160]byte // a zero always follows the message
	n     int
}

func (t *text) describe(f Fault) {
	t.add("mem: ").add(f.Kind.String()).add(" in ").add(f.Name).add(" buffer ").number(uint64(f.Buf))
	t.add(" of task ").number(uint64(f.Owner))
	if hasStats && len(f.OwnerName) != 0 {
		t.add(" (").add(f.OwnerName).add(")")
	}
	t.add(" at offset ").number(uint64(f.Offset))
}

func (t *text) add(s string) *text {
	t.n += copy(t.bytes[t.n:len(t.bytes)-1], s)
	return t
}

func (t *text) number(n uint64) *text {
	unit := uint64(1)
	for n/unit >= 10 {
		unit *= 10
	}
	for ; unit != 0; unit /= 10 {
		t.n += copy(t.bytes[t.n:len(t.bytes)-1], readOnlyBytes("0123456789")[n/unit%10:][:1])
	}
	return t
}

func poison(data []byte) { fill(data, poisonByte) }

func fill(data []byte, b byte) {
	for i := range data {
		data[i] = b
	}
}

// mend returns the index of the first byte that is not b, or -1 if all are.
// It sets the wrong bytes back to b, so that each wrong write is found only once.
func mend(data []byte, b byte) int {
	for i := range data {
		if data[i] != b {
			fill(data[i:], b)
			return i
		}
	}
	return -1
}
