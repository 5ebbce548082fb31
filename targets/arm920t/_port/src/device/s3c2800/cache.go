//go:build s3c2800

package s3c2800

import "unsafe"

// CacheLine is the bytes in a line of the data cache. A buffer that a device
// writes must have its lines to itself: give its pool this `align`.
const CacheLine = 32

// CleanCache writes to memory what the data cache and the write buffer hold of data.
// Call it before a device reads data. It takes time by data's length, masks
// nothing, and is safe in a handler, as InvalidateCache is.
func CleanCache(data []byte) {
	if len(data) == 0 {
		return
	}
	start, end := bounds(data)
	for line := start &^ (CacheLine - 1); line < end; line += CacheLine {
		cleanLine(line)
	}
	drainWriteBuffer()
}

// InvalidateCache drops data from the data cache. Call it before a device writes data,
// and do not touch data until the device is done.
//
// It writes back each changed line first. Otherwise the bytes that the device does not
// write would go back to what memory held before, such as a secret that was wiped.
func InvalidateCache(data []byte) {
	if len(data) == 0 {
		return
	}
	start, end := bounds(data)
	for line := start &^ (CacheLine - 1); line < end; line += CacheLine {
		cleanAndInvalidateLine(line)
	}
	drainWriteBuffer() // or an earlier store could land on what the device writes
}

func bounds(data []byte) (start, end uintptr) {
	start = uintptr(unsafe.Pointer(unsafe.SliceData(data)))
	return start, start + uintptr(len(data))
}

//export s3c2800_clean_line
func cleanLine(line uintptr)

//export s3c2800_clean_and_invalidate_line
func cleanAndInvalidateLine(line uintptr)

//export s3c2800_drain_write_buffer
func drainWriteBuffer()
