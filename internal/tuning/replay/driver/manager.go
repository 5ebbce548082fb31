// Package driver is the replay program: it makes a load's calls on a generated
// manager and reports what happened. mmgen carries its source, and compiles it
// with the manager of the spec being tried. It uses the standard library alone.
package driver

// The generated package's types, which this one cannot import.
type (
	// Task is a mem.Task. Zero is none.
	Task uint32
	// Pool is a mem.Pool. Zero is none.
	Pool uint32
	// Buf is a mem.Buf. Zero is none.
	Buf uint64
	// Queue is a mem.Queue. The manager has the recorded queues, in their order, from 1.
	Queue uint32
)

// Answer is a call's error.
type Answer uint8

// The answers.
const (
	Served Answer = iota
	NoMemory
	Limit
	BadSize
	Absent // the spec leaves the call out
	Misuse // any other error
)

// Manager is the generated package. No call waits. Static pools pass for an arena
// that has them end to end, with an Extent for each buffer and no free heap.
type Manager interface {
	Init() (system Task)
	NewTask(priority uint8) (Task, Answer)
	Exit(t Task) Answer
	Fit(size int) (Pool, Answer)
	NewPool(t Task, size, count int) (Pool, Answer)
	Get(t Task, p Pool) (Buf, Answer)
	TryGet(t Task, p Pool) (Buf, Answer)
	Alloc(t Task, size int) (Buf, Answer)
	AllocAligned(t Task, size, align int) (Buf, Answer)
	Resize(t Task, b Buf, size int) Answer
	Free(t Task, b Buf) Answer
	Pin(t Task, b Buf) Answer
	Unpin(t Task, b Buf) Answer
	Share(t Task, b Buf, with Task) Answer
	Give(t Task, b Buf, to Task) Answer
	Send(t Task, q Queue, b Buf) Answer
	// Receive leaves the buffer without the pin that mem's gives it.
	Receive(t Task, q Queue) Answer
	// These are mm_malloc, mm_realloc and mm_mfree, with a Buf that stands for the pointer.
	Malloc(t Task, size int) (Buf, Answer)
	Realloc(pointer Buf, size int) (Buf, Answer)
	FreePointer(pointer Buf) Answer
	Collect()
	Reclaim()
	Step() bool
	HasHeap() bool
	Check() error

	PoolStats(p Pool) PoolStats
	HeapStats() HeapStats
	// FreeInRegions has the free bytes of each region. It is empty unless there are several.
	FreeInRegions() []int
	// BytesMoved and FreeBytes take constant time, which HeapStats does not.
	BytesMoved() int64
	FreeBytes() int
	// Room is what b takes of the arena.
	Room(b Buf) int
	PointerRoom(pointer Buf) int
	// Extents lists the arena's chunks and blocks by address, given the number of named pools.
	Extents(named Owner) []Extent
}

// PoolStats is part of mem.PoolStats.
type PoolStats struct{ InUse, Capacity int }

// HeapStats is part of mem.HeapStatistics.
type HeapStats struct{ Size, Free, Largest, LowestFree, Blocks, PeakBlocks, Moves int }

// Owner says what a piece of the arena serves: a named managed pool, by its
// place among them, or one of the two constants below, added to their number.
type Owner int

// The owners that follow the named pools.
const (
	OwnerTaskPools Owner = iota
	OwnerBlocks
	otherOwners
)

// Extent is a chunk, a block or a static buffer.
type Extent struct {
	Start, Size int
	Owner       Owner
	Used        int  // bytes in slots or cells that are in use; all of any other block
	Stuck       bool // pinned, shared or fixed, so that compaction must go round it
}
