package mem

import (
	"encoding/binary"
	"math/bits"
	"unsafe"
)

// eachPart visits all the state that the threads share.
func eachPart(visit func([]byte)) {
	eachTable(visit)
	if hasHeap {
		if hasRegions {
			visit(memoryOf(&arena0))
			visit(memoryOf(&arena1))
		} else {
			visit(memoryOf(&arena))
		}
		visit(memoryOf(&usesResize))
	} else {
		visit(memoryOf(&buffersOfPairs))
		visit(memoryOf(&buffersOfSingle))
	}
	visit(memoryOf(&usesCancel))
	visit(memoryOf(&kernel))
	visit(memoryOf(&world))
}

func save(to []byte) []byte {
	eachPart(func(part []byte) { to = append(to, part...) })
	return to
}

func load(from []byte) {
	eachPart(func(part []byte) { from = from[copy(part, from):] })
}

// aside holds the shared state while undone's function works on it.
var aside []byte

// undone calls f, and puts the shared state back.
func undone(f func()) {
	aside = save(aside[:0])
	f()
	load(aside)
}

// fingerprints returns a hash of the shared state, and one of that and the threads together.
func fingerprints() (shared, whole uint64) {
	eachPart(func(part []byte) { shared = hash(shared, part) })
	whole = shared
	for i := range threads {
		whole = hash(whole, memoryOf(&threads[i].threadState))
	}
	return shared, whole
}

func memoryOf[T any](p *T) []byte { return unsafe.Slice((*byte)(unsafe.Pointer(p)), unsafe.Sizeof(*p)) }

// hash does not let data escape, which hash/maphash does not promise.
func hash(h uint64, data []byte) uint64 {
	mix := func(word uint64) {
		high, low := bits.Mul64(h^word^0xa0761d6478bd642f, 0x9e3779b97f4a7c15)
		h = high ^ low
	}
	for ; len(data) >= 8; data = data[8:] {
		mix(binary.LittleEndian.Uint64(data))
	}
	for _, b := range data {
		mix(uint64(b))
	}
	return h
}
