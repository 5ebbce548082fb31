//mmgen:file hasSlabs

package mem

// A rack has those slabs of one task that have a hole. They are in stacks, one for each
// length of the widest hole. The last stack takes all whose hole holds any cell.
type rack struct {
	filled [rackStacks / 32]uint32 // has a bit for each stack that is not empty
	tops   [rackStacks]blockRef
}

const rackStacks = largestCell/granule + 1

// stackFor returns the number of the stack for a length.
func stackFor(bytes offset) uint32 { return uint32(min(bytes, largestCell) / granule) }

//go:nobounds
func (t taskIndex) rack() *rack { return &slabs.racks[t-systemSlot] }

// tightest returns the slab whose widest hole is the shortest that holds so many bytes, or zero if there is none.
// Filling those slabs first lets the others empty.
//
//go:inline
func (k *rack) tightest(bytes offset) slab {
	first := stackFor(bytes)
	wanted := ^uint32(0) << (first % 32)
	// At most rackStacks/32 passes.
	for i := first / 32; i < rackStacks/32; i++ {
		if k.filled[i]&wanted != 0 {
			return slab(k.tops[i*32+lowestBit32(k.filled[i]&wanted)])
		}
		wanted = ^uint32(0)
	}
	return 0
}

// widestCell returns the size of the largest cell that a hole in k would hold.
//
//mmgen:if hasHeapStats
func (k *rack) widestCell() (bytes offset) {
	for i := range uint32(rackStacks / 32) {
		if k.filled[i] != 0 {
			bytes = offset(i*32+highestBit32(k.filled[i])) * granule
		}
	}
	return bytes
}

// slabWithRoom returns a slab whose widest hole holds a cell, or zero.
//
//go:inline
func (k *rack) slabWithRoom(size offset, align alignShift) slab {
	b := k.tightest(size)
	if align != 0 && b != 0 && padding(b.widestHole(), align)+size > b.room() {
		// A hole with room for the worst padding fits wherever it starts.
		return k.tightest(align.bytes() - granule + size)
	}
	return b
}

// file makes b's record name the hole between two offsets, and puts b on top of the stack for that. It must be in no stack.
func (k *rack) file(b slab, from, to offset) {
	record, stack := b.at(), stackFor(to-from)
	next := k.tops[stack]
	record.hole, record.room = uint8((from-b.start())/granule), uint8((to-from)/granule)
	record.prev, record.next = 0, next
	if next != 0 {
		slab(next).at().prev = blockRef(b)
	}
	k.tops[stack] = blockRef(b)
	k.filled[stack/32] |= 1 << (stack % 32)
}

// unfile takes b out of its stack, if it is in one.
func (k *rack) unfile(b slab) {
	if b.room() == 0 {
		return
	}
	stack, prev, next := stackFor(b.room()), b.at().prev, b.at().next
	b.at().room = 0
	if next != 0 {
		slab(next).at().prev = prev
	}
	if prev != 0 {
		slab(prev).at().next = next
		return
	}
	k.tops[stack] = next
	if next == 0 {
		k.filled[stack/32] &^= 1 << (stack % 32)
	}
}
