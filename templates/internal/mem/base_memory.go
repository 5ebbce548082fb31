package mem

import "unsafe"

// The helpers from here on turn offsets and sizes into memory, so that the later layers need no unsafe code for that.

// bytesOf returns a table's bytes, so that Init can clear it in place. Assigning a zero value could build a copy on the stack.
func bytesOf[T any](table *T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(table)), unsafe.Sizeof(*table))
}

// An address is the start of some of the managed memory.
type address unsafe.Pointer

// aligned returns the first address that is a multiple of align in a region, which is an array that buffers lie in.
// {twoCompilers} TinyGo's linker has aligned the region already. Under Go, the region has bytes to spare for this.
// {!twoCompilers} The region has bytes to spare for this.
func aligned[R any](region *R, align uintptr) address {
	start := unsafe.Pointer(region)
	if linkerAligns {
		return address(start)
	}
	return address(unsafe.Add(start, -uintptr(start)&(align-1)))
}

// addressAt returns the address that is so many bytes past base.
func addressAt(base address, distance uintptr) address {
	return address(unsafe.Add(unsafe.Pointer(base), distance))
}

// bytesAt returns size bytes at a distance from base. It checks nothing, since both numbers come from the tables.
//
//go:nobounds
func bytesAt(base address, distance, size uintptr) []byte {
	const most = min(1<<30, uint64(^uintptr(0)>>1)) // An AVR's addresses have 16 bits.
	return (*[most]byte)(unsafe.Add(unsafe.Pointer(base), distance))[:size:size]
}

// distanceTo is the reverse of addressAt. A pointer below base wraps round to a large distance.
func distanceTo[T any](base address, p *T) uintptr { return uintptr(unsafe.Pointer(p)) - uintptr(base) }

func startOf(data []byte) address { return address(unsafe.SliceData(data)) }

// bufferAt returns an address as a pointer to the type that is kept there.
func bufferAt[T any](at address) *T { return (*T)(at) }

// copyUpwards copies from low addresses to high, so the two ranges may overlap if to is
// the lower. The addresses and the size are multiples of 4. It calls no library,
// because its length decides how long interrupts are masked.
func copyUpwards(to, from address, size uintptr) {
	dst, src := unsafe.Pointer(to), unsafe.Pointer(from)
	// {hasCompaction} At most pieceBytes/32 passes.
	for ; size >= 32; size -= 32 {
		d, s := (*[8]uint32)(dst), (*[8]uint32)(src)
		d[0], d[1], d[2], d[3] = s[0], s[1], s[2], s[3]
		d[4], d[5], d[6], d[7] = s[4], s[5], s[6], s[7]
		dst, src = unsafe.Add(dst, 32), unsafe.Add(src, 32)
	}
	// At most 7 passes.
	for i := uintptr(0); i < size; i += 4 {
		*(*uint32)(unsafe.Add(dst, i)) = *(*uint32)(unsafe.Add(src, i))
	}
}

// copyWords copies size bytes, a word at a time. The step is 4 to go up through memory, or -4 to go down.
// {hasWipe} It zeroes each word that it has read.
func copyWords(to, from address, size uintptr, step int) {
	// At most 16 passes, since copyShortPiece copies 64 bytes.
	for at := 0; size != 0; at, size = at+step, size-4 {
		source := (*uint32)(unsafe.Add(unsafe.Pointer(from), at))
		*(*uint32)(unsafe.Add(unsafe.Pointer(to), at)) = *source
		if hasWipe {
			*source = 0
		}
	}
}

// canaryOffset returns how far from the start of a pool's buffer its canary lies. That is at the buffer's end,
// unless the pool is aligned to cache lines. A device may then own the last line, so the canary starts the next.
// Only such a pool has a whole line to spare in its stride.
func canaryOffset(size, stride uintptr) uintptr {
	const cacheLine = 32
	if onBoard && stride-size >= cacheLine {
		return (size + cacheLine - 1) / cacheLine * cacheLine
	}
	return size
}

// stringOf returns data as a string without a copy, so it does not allocate.
func stringOf(data []byte) string { return unsafe.String(unsafe.SliceData(data), len(data)) }

// readOnlyBytes returns s without a copy, for an io.Writer, which may not change what it is given.
func readOnlyBytes(s string) []byte { return unsafe.Slice(unsafe.StringData(s), len(s)) }
