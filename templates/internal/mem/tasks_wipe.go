//mmgen:file hasWipe && hasTasks

package mem

// A buffer is zeroed before it is freed, a piece in each section. It is still its holder's
// until then, so each loop here stops as soon as that is no longer so.

// wipeBytes is what one section zeroes.
const wipeBytes = 64

// wipePiece zeroes h's bytes at an offset, and returns the offset of the next piece.
//
//go:noinline
func (h handle) wipePiece(from offset) offset {
	if h.isMoving() {
		hurryMove()
		return from
	}
	rest := h.bytes()[from:]
	zeroPiece(rest[:min(len(rest), wipeBytes)])
	return from + wipeBytes
}

// zeroPiece clears at most wipeBytes. It runs under the lock, so it does without memset, which in TinyGo's libc
// goes byte by byte. It looks at each word before it clears it, or the compiler would turn the loop into just that call.
//
//go:nobounds
func zeroPiece(data []byte) {
	start, size := startOf(data), uintptr(len(data))
	wordsFrom := min(size, (4-uintptr(start)%4)%4)
	wordsEnd := size - (size-wordsFrom)%4
	zeroOddBytes(data[:wordsFrom])
	// At most wipeBytes/4 passes.
	for done := wordsFrom; done < wordsEnd; done += 4 {
		four := (*uint32)(addressAt(start, done))
		if *four != 0 {
			*four = 0
		}
	}
	zeroOddBytes(data[wordsEnd:])
}

// zeroOddBytes clears the bytes before a piece's first whole word, or after its last.
func zeroOddBytes(data []byte) {
	// At most 3 passes.
	for i := range data {
		if data[i] != 0 {
			data[i] = 0
		}
	}
}

// wipeBeforeFree zeroes b, if t may free it and is its last holder.
func (t Task) wipeBeforeFree(s lockState, pins holding, b Buf) lockState {
	h := handle(b)
	for from := offset(0); t.errIfCannotFree(pins, b) == 0 && !h.hasOtherHolders() && from < h.size(); {
		from = h.wipePiece(from)
		s = pause(s)
	}
	return s
}

// wipeLeaked zeroes b, whose last holder has ended.
func (b Buf) wipeLeaked(s lockState, t taskIndex) lockState {
	for from := offset(0); b.leakedBy(t) && from < handle(b).size(); {
		from = handle(b).wipePiece(from)
		s = pause(s)
	}
	return s
}

// leakedBy reports whether the ended task in slot t holds b still.
func (b Buf) leakedBy(t taskIndex) bool { return b.current() && handle(b).isHeldBy(t) }
