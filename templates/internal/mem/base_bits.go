//mmgen:file hasTasks

package mem

import "math/bits"

// bitNumber returns the position of the one bit that is set in w.
func bitNumber(w word) uint32 {
	switch {
	case hasCLZ && wideWord:
		return uint32(bits.TrailingZeros64(uint64(w)))
	case hasCLZ:
		return uint32(bits.TrailingZeros32(uint32(w)))
	case wideWord && uint32(w) == 0:
		return 32 + bitNumber32(uint32(uint64(w)>>32))
	default:
		return bitNumber32(uint32(w))
	}
}

// bitNumber32 is bitNumber for a core that has no instruction to count zeros. Multiplying by this
// de Bruijn number leaves a different pattern in the top five bits for each single bit.
//
//go:nobounds
func bitNumber32(bit uint32) uint32 {
	const position = "\x00\x01\x1c\x02\x1d\x0e\x18\x03\x1e\x16\x14\x0f\x19\x11\x04\x08" +
		"\x1f\x1b\x0d\x17\x15\x13\x10\x07\x1a\x0c\x12\x06\x0b\x05\x0a\x09"
	return uint32(position[bit*0x077cb531>>27])
}

// lowestBit32 returns the position of the lowest set bit of w, which is not zero.
func lowestBit32(w uint32) uint32 {
	if hasCLZ {
		return uint32(bits.TrailingZeros32(w))
	}
	return bitNumber32(w & -w)
}

// highestBit returns the position of the highest set bit of w, which is not zero.
func highestBit(w word) uint32 {
	// At most 6 passes, for a word of 64 bits.
	for shift := 1; shift < wordBits; shift *= 2 {
		w |= w >> shift
	}
	return bitNumber(w &^ (w >> 1))
}
