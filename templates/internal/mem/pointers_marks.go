//mmgen:file hasSlabs

package mem

import "math/bits"

// A mark is a bit that each granule of the arena has.
type mark uint32

const (
	edgeMark mark = 0 // a cell or a hole starts here
	holeMark mark = 1 // it is a hole

	markedBytes = 32 * granule // how much of the arena one word of marks stands for
)

// A markTable has a word of each mark for every markedBytes of the arena.
type markTable [arenaSize/markedBytes + 1][2]uint32

//go:nobounds
func (k mark) word(at offset) *uint32 { return &slabs.marks[at/markedBytes][k] }

func markBit(at offset) uint32 { return 1 << (at / granule % 32) }

func (k mark) isAt(at offset) bool { return *k.word(at)&markBit(at) != 0 }

func markCell(at offset) {
	*edgeMark.word(at) |= markBit(at)
	*holeMark.word(at) &^= markBit(at)
}

func markHole(at offset) {
	*edgeMark.word(at) |= markBit(at)
	*holeMark.word(at) |= markBit(at)
}

// unmark joins a cell or a hole to the one below it.
func unmark(at offset) {
	*edgeMark.word(at) &^= markBit(at)
	*holeMark.word(at) &^= markBit(at)
}

// next returns the first offset with this mark, from at onwards. If there is none before limit, it returns limit.
func (k mark) next(at, limit offset) offset {
	i := at / markedBytes
	found := slabs.marks[i][k] & -markBit(at)
	// At most longestSlab/markedBytes + 2 passes, since it is used within one slab.
	for found == 0 {
		i++
		if i*markedBytes >= limit {
			return limit
		}
		found = slabs.marks[i][k]
	}
	return min(i*markedBytes+offset(lowestBit32(found))*granule, limit)
}

// previous returns the last offset before at with this mark. There must be one.
func (k mark) previous(at offset) offset {
	i := at / markedBytes
	found := slabs.marks[i][k] & (markBit(at) - 1)
	// At most longestSlab/markedBytes + 1 passes, since it is used within one slab.
	for found == 0 {
		i--
		found = slabs.marks[i][k]
	}
	return i*markedBytes + offset(highestBit32(found))*granule
}

// highestBit32 returns the position of the highest set bit of w, which is not zero.
func highestBit32(w uint32) uint32 {
	if hasCLZ {
		return uint32(bits.Len32(w) - 1)
	}
	w |= w >> 1
	w |= w >> 2
	w |= w >> 4
	w |= w >> 8
	w |= w >> 16
	return bitNumber32(w &^ (w >> 1))
}
