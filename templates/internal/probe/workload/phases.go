package workload

// LiveBytes is what every phase allocates up to.
const LiveBytes = 256 << 10

const phases = 12

// Phased is a workload that changes size from phase to phase, and so fragments a heap.
type Phased uint8

const (
	// Churn frees seven in eight of all live buffers after each phase.
	Churn Phased = iota
	// Survivors frees seven in eight of the phase's own buffers, and the rest just
	// before the next phase of that size.
	Survivors
)

type buffer[H any] struct {
	handle H
	kind   int
}

// Run puts w on an allocator whose handles are of type H, frees what is left, and
// reports whether every request was served. A kind is an index into Sizes.
func Run[H any](w Phased, get func(kind int) (H, bool), free func(h H, kind int)) bool {
	live := make([]buffer[H], 0, LiveBytes/Sizes[0]) // oldest first
	bytes := 0
	drop := func(goes func(kind int) bool) {
		kept := live[:0]
		for _, b := range live {
			if goes(b.kind) {
				free(b.handle, b.kind)
				bytes -= Sizes[b.kind]
			} else {
				kept = append(kept, b)
			}
		}
		live = kept
	}
	random := Seed
	for phase := range phases {
		current := phase % len(Sizes)
		if w == Survivors {
			drop(func(kind int) bool { return kind == current })
		}
		for bytes+Sizes[current] <= LiveBytes {
			h, served := get(current)
			if !served {
				return false
			}
			live = append(live, buffer[H]{h, current})
			bytes += Sizes[current]
		}
		drop(func(kind int) bool { return (w == Churn || kind == current) && random.Next()%8 != 0 })
	}
	drop(func(int) bool { return true })
	return true
}
