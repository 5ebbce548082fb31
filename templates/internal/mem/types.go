//mmgen:file hasHeap || hasGuards

package mem

// A Task holds buffers. The zero Task is never valid.
//
// Its low bits are a slot and the rest count the slot's uses, so an ended Task
// is refused until its slot has been used 1<<(32-taskBits) more times. The
// package comment has the number.
type Task uint32

// A Pool is a set of equal buffers. The zero Pool is never valid.
type Pool uint32

// A Buf is the handle of a buffer or a heap block. The zero Buf is never valid.
//
// Its low half is an entry of the handle table and its high half counts the
// entry's uses, so a freed Buf is refused until its entry has been used 1<<32
// more times.
type Buf uint64

// Wait is how long a call may sleep, in milliseconds.
//
//mmgen:if hasHeap
type Wait uint32

// The shortest wait and the longest.
//
//mmgen:if hasHeap
const (
	NoWait  Wait = 0
	Forever Wait = 1<<32 - 1
)
