//mmgen:file hasHeap

package suite

import (
	"math/bits"
	"reflect"
	"strconv"
)

// The damages name the manager's own tables and fields.

func suiteTables() []any {
	tables := []any{&m, &handles, &blocks, &chunks, &pools, &requests, &links}
	if hasSharing {
		tables = append(tables, &holds)
	}
	return tables
}

func suitePlus(n int) func(uint64) uint64 { return func(old uint64) uint64 { return old + uint64(n) } }
func suiteSet(n int) func(uint64) uint64  { return func(uint64) uint64 { return uint64(n) } }

func (s *suite) damageIsNoticed() {
	s.makeBusy()
	s.inflict(suiteHeapDamages())
	s.inflict(suitePoolDamages())
	s.inflict(suiteHolderDamages())
	if hasPools && len(suitePools) > 1 {
		if p := suitePools[max(len(suitePools)-1, 0)]; p.count-p.reserve > p.chunk {
			s.breakStacks()
		}
	}
	if hasGoroutines && hasBlocks && suiteTasks >= 2 && s.canRunOut() {
		s.restart()
		s.obtain(System)
		first, second := s.park(s.task(1), s.askForever), s.park(s.task(2), s.askForever)
		s.inflict(suiteQueueDamages())
		s.dismiss(first)
		s.dismiss(second)
	}
}

// Init must clear every table, and Check must not trust them until it has.
func (s *suite) checkBeforeInit() {
	missed := 0
	for _, table := range suiteTables() {
		missed += int(reflect.TypeOf(table).Elem().Size())
	}
	suiteBookkeeping(func(table []byte) {
		missed -= len(table)
		for i := range table {
			table[i] = 0xff
		}
	})
	s.that("Init knows every table", missed <= 0)
	s.noticed("everything", "Init has not run", suiteCopyTables())
	s.restart()
}

// suiteRootPastTheEnd spoils the holding of a shared buffer, whose top bit is set.
//
//mmgen:if hasSharing
func suiteRootPastTheEnd(old uint64) uint64 {
	if n := bits.Len64(old); n == 8*int(reflect.TypeOf(&handles).Elem().Elem().Field(2).Type.Size()) {
		return 1<<(n-1) | uint64(len(holds))
	}
	return old
}

// makeBusy takes what it can of a little of everything. The last pool is left idle.
func (s *suite) makeBusy() {
	t := s.task(0)
	Reclaim()
	var bufs []Buf
	keep := func(b Buf, err error) {
		if err == nil {
			bufs = append(bufs, b)
		}
	}
	for range 4 {
		keep(t.Alloc(24, NoWait))
	}
	for _, p := range suitePools[:max(len(suitePools)-1, min(len(suitePools), 1))] {
		for range min(p.reserve+p.chunk+1, 70) {
			keep(t.TryGet(p.pool))
		}
	}
	for i, b := range bufs {
		switch {
		case i%5 == 1:
			s.ok("Free", t.Free(b))
		case i%5 == 2:
			s.pin(t, b)
		case hasSharing && i%5 == 0:
			_ = t.Share(b, System) // as far as the spec's shares go
		}
	}
}

func suiteHeapDamages() []suiteDamage {
	damages := []suiteDamage{
		{"block.gap", "!block.size", suitePlus(8), "tile"},
		{"block.gap", "block.size", suitePlus(8), ""},
		{"block.above", "block.size", suiteSet(len(blocks)), "tile"},
		{"block.below", "block.size", suitePlus(1), "tile"},
		{"block.start", "block.size", suitePlus(8), "tile"},
		{"block.start", "#0", suitePlus(8), "tile"},
		{"block.class", "block.size", suitePlus(1), "size class"},
		{"heapState.classes", "#0", suitePlus(1), "size class"},
		{"heapState.free", "#0", suitePlus(8), "tile"},
		{"heapState.freeBlock", "#0 heapState.freeBlock", suiteSet(len(blocks)), "tile"},
	}
	if hasCompaction {
		damages = append(damages,
			suiteDamage{"block.anchors", "!block.size", suitePlus(1), "tile"},
			suiteDamage{"block.anchors", "block.size", suitePlus(1), "pins"})
	}
	return damages
}

func suitePoolDamages() []suiteDamage {
	damages := []suiteDamage{
		{"chunk.slots", "block.size", suitePlus(2), "a chunk disagrees"},
		{"chunk.kept", "!block.size", nil, "a chunk disagrees"},
		{"block.free", "block.size chunk.slots", suiteSet(-1), ""},
		{"block.pool", "block.size chunk.slots", suiteSet(len(pools)), ""},
		{"pool.capacity", "", suitePlus(1), "counts"},
		{"pool.peak", "", suitePlus(1), "counts"},
		{"pool.reserve", "!pool.capacity", suitePlus(1), "counts"},
		{"pool.unbuilt", "pool.unbuilt", suiteSet(0), "stack"},
		{"stock.open", "stock.open", suiteSet(len(blocks)), "stack"},
		{"stock.headroom", "", suitePlus(1), "counts"},
	}
	if hasTaskPools {
		damages = append(damages, suiteDamage{"manager.freePool", "#0", suiteSet(len(pools)), "counts"})
	}
	if hasStats {
		damages = append(damages, suiteDamage{"pool.limit", "pool.capacity", suiteSet(0), "counts"})
	}
	if hasCompaction {
		damages = append(damages, suiteDamage{"pool.leaving", "", suitePlus(1), "counts"})
	}
	if hasSharing {
		damages = append(damages,
			suiteDamage{"chunk.shared", "block.size block.free", suiteSet(-1), "a chunk disagrees"},
			suiteDamage{"chunk.shared", "block.size", suiteSet(0), "holders"})
	}
	if hasSharing && hasStats {
		damages = append(damages, suiteDamage{"pool.shared", "", suitePlus(1), "counts"})
	}
	return damages
}

func suiteHolderDamages() []suiteDamage {
	damages := []suiteDamage{
		{"handle.place", "handle.holding", suitePlus(1), ""},
		{"handle.place", "!handle.holding", suiteSet(0), "handles"},
		{"handle.place", "!handle.holding handle.place", suiteSet(len(handles)), "handles"},
		{"handle.place", "handle.holding", suiteSet(-1), "handles"},
		{"handle.place", "handle.holding", suiteSet(0), "handles"},
		{"handle.holding", "", suiteSet(0), "handles"},
		{"handle.holding", "handle.holding", suiteSet(suiteTasks + 3), "holders"}, // past the last task
		{"queueState.unused", "#0", suiteSet(len(requests)), "queue"},
		{"rosterState.clean", "#0", suitePlus(1), "task table"},
		{"request.state", "", suitePlus(1), "queue"},
		{"manager.checks", "#0", suitePlus(1), "queue"},
	}
	for slotBits := range 7 {
		damages = append(damages, suiteDamage{"handle.place", "handle.holding", suiteSet(len(blocks) << slotBits), ""})
	}
	if suiteTasks+3 <= 32 {
		damages = append(damages, suiteDamage{"manager.taskIDs", "#3", suitePlus(2), "task table"})
	}
	if suiteTasks > 1 {
		damages = append(damages,
			suiteDamage{"task.requests", "#4", suitePlus(1), "task table"},
			suiteDamage{"rosterState.first", "#0", suiteSet(suiteTasks + 3), "task table"},
			suiteDamage{"rosterState.last", "#0", suitePlus(1), "task table"})
	}
	if hasQuotas {
		damages = append(damages, suiteDamage{"task.held", "", suitePlus(1), "task table"})
	}
	if hasSharing {
		damages = append(damages,
			suiteDamage{"handle.holding", "handle.holding", suiteSet(-1), "holders"},
			suiteDamage{"handle.holding", "handle.holding", suiteRootPastTheEnd, "holders"},
			suiteDamage{"hold.holding", "#2 hold.holding", suiteSet(3), "holders"}, // the owner, twice
			suiteDamage{"hold.holding", "hold.holding", suiteSet(0), "holders"},
			suiteDamage{"hold.holding", "hold.holding", suiteSet(4), "holders"}, // a slot with no task
			suiteDamage{"hold.child", "hold.child", suiteSet(len(holds)), "holders"},
			suiteDamage{"hold.handle", "hold.holding", suitePlus(1), "holders"},
			suiteDamage{"hold.handle", "hold.holding", suiteSet(len(handles)), "holders"},
			suiteDamage{"manager.freeHold", "#0 manager.freeHold", suiteSet(len(holds)), "holders"})
	}
	return damages
}

// Node 1 is the head of the sleepers, and node 3 is request 1, the less urgent of two.
//
//mmgen:if hasGoroutines
func suiteQueueDamages() []suiteDamage {
	lastNode := "#" + strconv.Itoa(len(links)-1) // in no pool's ring
	return []suiteDamage{
		{"request.priority", "#1", suiteSet(3), "queue"},
		{"link.next", "#1", suiteSet(len(links)), "queue"},
		{"link.prev", "#1", suiteSet(1), "queue"},
		{"link.next", "#3", suiteSet(len(links)), "queue"},
		{"link.prev", "#3", suiteSet(len(links)), "queue"},
		{"link.prev", "#3", suiteSet(1), "queue"},
		{"link.next", "#0", suiteSet(3), "queue"},
		{"link.next", lastNode, suiteSet(0), "queue"},
		{"link.prev", lastNode, suiteSet(0), "queue"},
	}
}

// breakStacks clears every backward link. The idle pool has a stack of at least two chunks.
//
//mmgen:if hasPools
func (s *suite) breakStacks() {
	sound := suiteCopyTables()
	for _, v := range suiteAllFields()["stackLink.prev"] {
		v.SetZero()
	}
	s.noticed("stackLink.prev", "stack", sound)
}
