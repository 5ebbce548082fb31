//mmgen:file hasTasks

package mem

import "math/bits"

// lowestBit returns the position of the lowest set bit of w, which is not zero.
func lowestBit(w word) uint32 {
	if hasCLZ && wideWord {
		return uint32(bits.TrailingZeros64(uint64(w)))
	}
	if wideWord && uint32(w) == 0 {
		return 32 + lowestBit32(uint32(uint64(w)>>32))
	}
	if hasCLZ {
		return uint32(bits.TrailingZeros32(uint32(w)))
	}
	return lowestBit32(uint32(w))
}

// {hasCLZ} lowestBit32 is the same for 32 bits.
// {!hasCLZ} lowestBit32 is for a core that cannot count zeros. Times a de Bruijn number,
// {!hasCLZ} each single bit leaves a different pattern in the top five.
//
//go:nobounds
func lowestBit32(w uint32) uint32 {
	if hasCLZ {
		return uint32(bits.TrailingZeros32(w))
	}
	const position = "\x00\x01\x1c\x02\x1d\x0e\x18\x03\x1e\x16\x14\x0f\x19\x11\x04\x08" +
		"\x1f\x1b\x0d\x17\x15\x13\x10\x07\x1a\x0c\x12\x06\x0b\x05\x0a\x09"
	return uint32(position[(w&-w)*0x077cb531>>27])
}
