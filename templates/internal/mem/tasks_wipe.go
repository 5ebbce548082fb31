//mmgen:file hasWipe && hasTasks

package mem

// wipeBytes is what one critical section zeroes.
const wipeBytes = 64

// wipe zeroes b's bytes from an offset to their end. It gives up, and reports
// false, if b is freed or its holding changes meanwhile.
//
//go:noinline
func (b Buf) wipe(s lockState, from offset) (_ lockState, whole bool) {
	h := handle(b)
	for state := h.at().holding; b.current() && h.at().holding == state; s = pause(s) {
		switch {
		case hasCompaction && m.move.covers(h.place()):
			m.move.stop()
		case from >= h.size():
			return s, true
		default:
			rest := h.bytes()[from:]
			clear(rest[:min(len(rest), wipeBytes)])
			from += wipeBytes
		}
	}
	return s, false
}
