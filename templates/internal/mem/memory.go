package mem

import "unsafe"

// This file holds the manager's unsafe code.

// bytesOf lets Init clear a table in place; an assignment could build a copy on the stack.
func bytesOf[T any](table *T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(table)), unsafe.Sizeof(*table))
}

// aligned returns the first multiple of align in a region. A board's linker has
// aligned the region already; elsewhere the region has room to spare for this.
func aligned(region unsafe.Pointer, align uintptr) unsafe.Pointer {
	if linkerAligns {
		return region
	}
	return unsafe.Add(region, -uintptr(region)&(align-1))
}

// arenaAt widens at itself, since TinyGo's unsafe.Add takes a narrow unsigned type as signed.
func arenaAt(at offset) unsafe.Pointer {
	return unsafe.Add(aligned(unsafe.Pointer(&arena), arenaAlign), uintptr(at))
}

// bytesAt returns part of the arena. The tables bound at and size, so no
// check is repeated here.
//
//go:nobounds
func bytesAt(at, size offset) []byte {
	return (*[arenaSize]byte)(arenaAt(0))[at:][:size:size]
}

// copyPiece copies up to pieceBytes, from low addresses to high, so the ends
// may overlap if to is the lower. Both are multiples of 4, and so is size.
// It is written out because its length bounds how long interrupts are masked.
func copyPiece(to, from, size offset) {
	dst, src := arenaAt(to), arenaAt(from)
	if size == pieceBytes {
		copyLine(dst, src, 0)
		copyLine(dst, src, lineBytes)
		return
	}
	if size >= lineBytes {
		copyLine(dst, src, 0)
		dst, src, size = unsafe.Add(dst, lineBytes), unsafe.Add(src, lineBytes), size-lineBytes
	}
	for i := offset(0); i < size; i += 4 {
		*(*uint32)(unsafe.Add(dst, i)) = *(*uint32)(unsafe.Add(src, i))
	}
}

// A piece is what one critical section copies.
const (
	lineBytes  = 32
	pieceBytes = 2 * lineBytes
)

func copyLine(dst, src unsafe.Pointer, at uintptr) {
	d, s := (*[lineBytes / 4]uint32)(unsafe.Add(dst, at)), (*[lineBytes / 4]uint32)(unsafe.Add(src, at))
	d[0], d[1], d[2], d[3] = s[0], s[1], s[2], s[3]
	d[4], d[5], d[6], d[7] = s[4], s[5], s[6], s[7]
}

// rawMemory is the start of a raw pool, or of one of its buffers.
type rawMemory unsafe.Pointer

func rawRegion[R any](region *R, align uintptr) rawMemory {
	return rawMemory(aligned(unsafe.Pointer(region), align))
}

func rawAdd(base rawMemory, distance uintptr) rawMemory {
	return rawMemory(unsafe.Add(unsafe.Pointer(base), distance))
}

func rawBuffer[B any](at rawMemory) *B { return (*B)(at) }

// rawOffset is the reverse of rawAdd. A pointer below the pool wraps to a large distance.
func rawOffset[B any](base rawMemory, p *B) uintptr {
	return uintptr(unsafe.Pointer(p)) - uintptr(base)
}

func rawBytes(base rawMemory, at, size uintptr) []byte {
	return unsafe.Slice((*byte)(rawAdd(base, at)), size)
}

func stringOf(data []byte) string { return unsafe.String(unsafe.SliceData(data), len(data)) }

// readOnlyBytes returns s without a copy, for an io.Writer, which may not change what it is given.
func readOnlyBytes(s string) []byte { return unsafe.Slice(unsafe.StringData(s), len(s)) }
