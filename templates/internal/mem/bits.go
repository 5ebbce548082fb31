//mmgen:file hasHeap

package mem

import "math/bits"

// lowestBit returns the position of the lowest set bit of w, which is not zero.
func lowestBit(w word) uint8 {
	if wideWord {
		if uint32(w) == 0 {
			return 32 + lowestBit32(uint32(uint64(w)>>32))
		}
	}
	return lowestBit32(uint32(w))
}

//go:nobounds
func lowestBit32(w uint32) uint8 {
	if hasCLZ {
		return uint8(bits.TrailingZeros32(w))
	}
	// This core cannot count zeros. Times a de Bruijn number, each single bit
	// leaves a different pattern in the top five.
	const position = "\x00\x01\x1c\x02\x1d\x0e\x18\x03\x1e\x16\x14\x0f\x19\x11\x04\x08" +
		"\x1f\x1b\x0d\x17\x15\x13\x10\x07\x1a\x0c\x12\x06\x0b\x05\x0a\x09"
	return position[(w&-w)*0x077cb531>>27]
}

// lowBits returns a word whose n lowest bits are set, for n of 1 or more.
func lowBits(n uint8) word {
	return ^word(0) >> ((wordBits - n) % wordBits)
}
