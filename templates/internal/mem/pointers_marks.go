//mmgen:file hasSlabs

package mem

import "math/bits"

// A marks is a set of offsets, with a bit for each granule of the arena.
type marks [arenaSize/markedBytes + 1]uint32

// markedBytes is how much of the arena one word of marks stands for.
const markedBytes = 32 * granule

func markOf(at offset) uint32 { return 1 << (at / granule % 32) }

//go:nobounds
func (k *marks) wordAt(at offset) *uint32 { return &k[at/markedBytes] }

func (k *marks) has(at offset) bool { return *k.wordAt(at)&markOf(at) != 0 }
func (k *marks) add(at offset)      { *k.wordAt(at) |= markOf(at) }
func (k *marks) remove(at offset)   { *k.wordAt(at) &^= markOf(at) }

// next returns the first offset in k from at onwards. If there is none before limit, it returns limit.
func (k *marks) next(at, limit offset) offset {
	found := *k.wordAt(at) & -markOf(at)
	at -= at % markedBytes
	// At most longestSlab/markedBytes + 2 passes, since it is used within one slab.
	for found == 0 {
		at += markedBytes
		if at >= limit {
			return limit
		}
		found = *k.wordAt(at)
	}
	return min(at+offset(lowestBit32(found))*granule, limit)
}

// previous returns the last offset in k before at. There must be one.
func (k *marks) previous(at offset) offset {
	found := *k.wordAt(at) & (markOf(at) - 1)
	at -= at % markedBytes
	// At most longestSlab/markedBytes + 1 passes, since it is used within one slab.
	for found == 0 {
		at -= markedBytes
		found = *k.wordAt(at)
	}
	return at + offset(highestBit32(found))*granule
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
