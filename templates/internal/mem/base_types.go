//mmgen:file hasTasks || hasGuards

package mem

// A Task is the owner of buffers. Its low bits pick a slot of the task table, and the
// rest count how often that slot has been used. The zero Task is never valid.
// {!hasTasks} This manager has no tasks, and needs the type only for a field of Fault.
type Task uint32

// A Pool is a set of equal buffers. The zero Pool is never valid.
type Pool uint32

// A Buf names one buffer, from when it is handed out until it is freed. The zero Buf is never valid.
type Buf uint64

// An offset is a number of bytes: a size, or a distance from the start of some memory.
type offset uint32

// Wait is how long a call may wait for memory, in milliseconds.
// {!hasSleep} With kernel none, every Wait is NoWait.
//
//mmgen:if hasTasks
type Wait uint32

// NoWait makes a call fail if it would have to wait, and Forever lets it wait as long as it takes.
//
//mmgen:if hasTasks
const (
	NoWait  Wait = 0
	Forever Wait = 1<<32 - 1
)
