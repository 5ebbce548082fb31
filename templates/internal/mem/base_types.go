//mmgen:file hasTasks || hasGuards

package mem

// A Task holds buffers. Its low bits are a slot of the task table, and the rest
// count the slot's uses. The zero Task is never valid.
type Task uint32

// A Pool is a set of equal buffers. The zero Pool is never valid.
type Pool uint32

// A Buf names a buffer, and which use of it is meant. The zero Buf is never valid.
type Buf uint64

// An offset is a number of bytes.
type offset uint32

// Wait is how long a call may wait for memory, in milliseconds.
// {!hasSleep} With kernel none, every Wait is NoWait.
//
//mmgen:if hasTasks
type Wait uint32

// The shortest wait and the longest.
//
//mmgen:if hasTasks
const (
	NoWait  Wait = 0
	Forever Wait = 1<<32 - 1
)
