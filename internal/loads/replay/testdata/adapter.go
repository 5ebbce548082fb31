package mem

// This file joins a generated package in the replay program, specialised as the
// templates are. It lies in testdata because it compiles nowhere else.

import (
	"errors"
	"math/bits"

	"github.com/mmgen/mmgen/internal/loads/replay/driver"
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
	return bufAnswer(Task(t).Alloc(size, NoWait))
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

func (Adapter) Collect() {
	if hasGarbageFree {
		Collect()
	}
}

func (Adapter) Reclaim()          { Reclaim() }
func (Adapter) Step() bool        { return Step() }
func (Adapter) Check() error      { return Check() }
func (Adapter) BytesMoved() int64 { return int64(m.totals.bytesMoved) }
func (Adapter) FreeBytes() int    { return int(m.heap.free) }

func (Adapter) PoolStats(p driver.Pool) driver.PoolStats {
	s := Pool(p).Stats()
	return driver.PoolStats{InUse: s.InUse, Capacity: s.Capacity}
}

func (Adapter) HeapStats() driver.HeapStats {
	s := HeapStats()
	return driver.HeapStats{Size: s.Size, Free: s.Free, Largest: s.Largest, LowestFree: s.LowestFree, Blocks: s.Blocks, Moves: s.Moves}
}

func (Adapter) Room(b driver.Buf) int {
	at := Buf(b).index().place()
	if at.inPool() {
		return int(at.pool().at().stride)
	}
	return int(span(at.block().at().size))
}

func (Adapter) Extents(named driver.Owner) []driver.Extent {
	var extents []driver.Extent
	for b := blockIndex(0).above(); b != 0; b = b.above() {
		size := int(span(b.at().size))
		e := driver.Extent{Start: int(b.at().start), Size: size, Used: size, Owner: named + driver.OwnerBlocks}
		if b.isChunk() {
			c := b.chunk()
			e.Owner = min(driver.Owner(b.pool()-1), named+driver.OwnerTaskPools)
			e.Used = (int(c.slots) - bits.OnesCount64(uint64(b.at().free))) * int(b.pool().at().stride)
		}
		if hasCompaction {
			e.Stuck = !b.movable()
		}
		extents = append(extents, e)
	}
	return extents
}
