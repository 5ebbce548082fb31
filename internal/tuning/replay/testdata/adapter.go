package mem

// This file joins a generated package in the replay program, specialised as the
// templates are. It lies in testdata because it compiles nowhere else.

import (
	"errors"
	"math/bits"

	"github.com/mmgen/mmgen/internal/tuning/replay/driver"
)

// Adapter is a driver.Manager.
type Adapter struct{}

func answerOf(err error) driver.Answer {
	switch {
	case err == nil:
		return driver.Served
	case errors.Is(err, ErrNoMemory):
		return driver.NoMemory
	case errors.Is(err, ErrLimit):
		return driver.Limit
	case errors.Is(err, ErrSize):
		return driver.BadSize
	}
	return driver.Misuse
}

func bufAnswer(b Buf, err error) (driver.Buf, driver.Answer) { return driver.Buf(b), answerOf(err) }

func (Adapter) Init() driver.Task {
	Init()
	return driver.Task(System)
}

func (Adapter) NewTask(priority uint8) (driver.Task, driver.Answer) {
	t, err := NewTask(priority)
	return driver.Task(t), answerOf(err)
}

func (Adapter) Exit(t driver.Task) driver.Answer { return answerOf(Task(t).Exit()) }

func (Adapter) Fit(size int) (driver.Pool, driver.Answer) {
	p, err := Fit(size)
	return driver.Pool(p), answerOf(err)
}

func (Adapter) NewPool(t driver.Task, size, count int) (driver.Pool, driver.Answer) {
	if hasTaskPools {
		p, err := Task(t).NewPool(size, count, NoWait)
		return driver.Pool(p), answerOf(err)
	} else {
		return 0, driver.Absent
	}
}

func (Adapter) Get(t driver.Task, p driver.Pool) (driver.Buf, driver.Answer) {
	return bufAnswer(Task(t).Get(Pool(p), NoWait))
}

func (Adapter) TryGet(t driver.Task, p driver.Pool) (driver.Buf, driver.Answer) {
	return bufAnswer(Task(t).TryGet(Pool(p)))
}

func (Adapter) Alloc(t driver.Task, size int) (driver.Buf, driver.Answer) {
	if hasHeap {
		return bufAnswer(Task(t).Alloc(size, NoWait))
	} else {
		return 0, driver.Absent
	}
}

func (Adapter) AllocAligned(t driver.Task, size, align int) (driver.Buf, driver.Answer) {
	if hasHeap {
		return bufAnswer(Task(t).AllocAligned(size, align, NoWait))
	} else {
		return 0, driver.Absent
	}
}

func (Adapter) Resize(t driver.Task, b driver.Buf, size int) driver.Answer {
	if hasHeap {
		return answerOf(Task(t).Resize(Buf(b), size, NoWait))
	} else {
		return driver.Absent
	}
}

func (Adapter) Free(t driver.Task, b driver.Buf) driver.Answer { return answerOf(Task(t).Free(Buf(b))) }

func (Adapter) Pin(t driver.Task, b driver.Buf) driver.Answer {
	_, err := Task(t).Pin(Buf(b))
	return answerOf(err)
}

func (Adapter) Unpin(t driver.Task, b driver.Buf) driver.Answer {
	return answerOf(Task(t).Unpin(Buf(b)))
}

func (Adapter) Share(t driver.Task, b driver.Buf, with driver.Task) driver.Answer {
	if hasSharing {
		return answerOf(Task(t).Share(Buf(b), Task(with)))
	} else {
		return driver.Absent
	}
}

func (Adapter) Give(t driver.Task, b driver.Buf, to driver.Task) driver.Answer {
	return answerOf(Task(t).Give(Buf(b), Task(to)))
}

func (Adapter) Send(t driver.Task, q driver.Queue, b driver.Buf) driver.Answer {
	if hasQueues {
		return answerOf(Task(t).TrySend(Queue(q), Buf(b), 0))
	} else {
		return driver.Absent
	}
}

func (Adapter) Receive(t driver.Task, q driver.Queue) driver.Answer {
	if hasQueues {
		b, _, err := Task(t).TryReceive(Queue(q))
		if err == nil {
			err = Task(t).Unpin(b)
		}
		return answerOf(err)
	} else {
		return driver.Absent
	}
}

// A pointer's Buf is its offset in the arena, and one.
//
//mmgen:if hasPointers
func pointerAnswer(p *byte, err error) (driver.Buf, driver.Answer) {
	if p == nil {
		return 0, answerOf(err)
	}
	return driver.Buf(arenaOffset(address(p)) + 1), driver.Served
}

func (Adapter) Malloc(t driver.Task, size int) (driver.Buf, driver.Answer) {
	if hasPointers {
		return pointerAnswer(Task(t).allocPlain(size, NoWait))
	} else {
		return 0, driver.Absent
	}
}

func (Adapter) Realloc(pointer driver.Buf, size int) (driver.Buf, driver.Answer) {
	if hasPointers {
		return pointerAnswer(reallocPlain(pointerTo(offset(pointer-1)), size))
	} else {
		return 0, driver.Absent
	}
}

func (Adapter) FreePointer(pointer driver.Buf) driver.Answer {
	if hasPointers {
		return answerOf(freePlain(pointerTo(offset(pointer - 1))))
	} else {
		return driver.Absent
	}
}

func (Adapter) Collect() {
	if hasGarbageFree {
		Collect()
	}
}

func (a Adapter) Reclaim() {
	if hasHeap {
		Reclaim()
	} else {
		a.Collect()
	}
}

func (Adapter) Step() bool    { return hasHeap && Step() }
func (Adapter) HasHeap() bool { return hasHeap }
func (Adapter) Check() error  { return Check() }

func (Adapter) PoolStats(p driver.Pool) driver.PoolStats {
	s := Pool(p).Stats()
	return driver.PoolStats{InUse: s.InUse, Capacity: s.Capacity}
}

func (a Adapter) HeapStats() driver.HeapStats {
	if hasHeap {
		s := HeapStats()
		return driver.HeapStats{Size: s.Size, Free: a.FreeBytes(), Largest: s.Largest, LowestFree: s.LowestFree, Blocks: s.Blocks, PeakBlocks: peakBlocks(), Moves: s.Moves}
	} else {
		extents := a.Extents(0)
		last := extents[len(extents)-1]
		return driver.HeapStats{Size: last.Start + last.Size}
	}
}

func (Adapter) FreeInRegions() (free []int) {
	if hasRegions {
		for r := range regionCount {
			free = append(free, RegionStats(r).Free)
		}
	}
	return free
}

// The rest reads the manager's tables, since its API does not tell these, or not in constant time.

// peakBlocks counts the records of blocks that have ever been used. A new one is taken only when all of those are in use.
// It is an estimate, since a record that last lay at the start of the arena looks unused.
//
//mmgen:if hasHeap
func peakBlocks() int {
	count := 1
	for b := block(firstAllocBlock); b < blockSlots; b++ {
		if b.at().start != 0 {
			count++
		}
	}
	return count
}

func (Adapter) BytesMoved() int64 {
	if hasCompaction {
		return int64(m.stats.bytesMoved)
	} else {
		return 0
	}
}

func (Adapter) FreeBytes() int {
	if hasHeap {
		return int(m.heap.free)
	} else {
		return 0
	}
}

func (Adapter) Room(b driver.Buf) int {
	if hasStatic {
		return int(handle(b).pool().spec().stride)
	} else {
		at := handle(b).place().block()
		if hasChunks && at.isChunk() {
			return int(at.pool().stock().stride)
		}
		return int(at.at().end - at.at().start)
	}
}

func (a Adapter) PointerRoom(pointer driver.Buf) int {
	if hasPointers {
		p := findPlain(pointerTo(offset(pointer - 1)))
		if hasSlabs && p.isCell() {
			return int(p.size)
		}
		return a.Room(driver.Buf(p.handle))
	} else {
		return 0
	}
}

//mmgen:if hasStatic
func (Adapter) Extents(driver.Owner) (extents []driver.Extent) {
	start := 0
	for p := poolIndex(1); p <= namedPools; p++ {
		for h := p.spec().first; h < p.spec().end; h++ {
			e := driver.Extent{Start: start, Size: int(p.spec().stride), Owner: driver.Owner(p - 1)}
			if h.at().holding != 0 {
				e.Used = e.Size
			}
			extents, start = append(extents, e), start+e.Size
		}
	}
	return extents
}

//mmgen:if hasHeap
func (Adapter) Extents(named driver.Owner) (extents []driver.Extent) {
	for b := block(0).above(); b != 0; b = b.above() {
		if hasRegions && b.isWall() {
			continue
		}
		size := int(b.at().end - b.at().start)
		e := driver.Extent{Start: int(b.at().start), Size: size, Used: size, Owner: named + driver.OwnerBlocks}
		if hasChunks && b.isChunk() {
			c := b.at()
			e.Owner = min(driver.Owner(c.pool-1), named+driver.OwnerTaskPools)
			e.Used = (int(c.slots) - bits.OnesCount64(uint64(c.free))) * int(b.pool().stock().stride)
		}
		if hasSlabs && slab(b).exists() {
			for at := slab(b).start(); at < slab(b).end(); at = slab(b).endOf(at) {
				e.Used -= int(slab(b).pastHole(at) - at)
			}
		}
		if hasCompaction {
			e.Stuck = !b.movable()
		}
		extents = append(extents, e)
	}
	return extents
}
