//mmgen:file hasTasks

package suite

import (
	"math/bits"
	"reflect"
	"strconv"
)

// The damages name the manager's own tables and fields.

func suitePlus(n int) func(uint64) uint64 { return func(old uint64) uint64 { return old + uint64(n) } }
func suiteSet(n int) func(uint64) uint64  { return func(uint64) uint64 { return uint64(n) } }

func (s *suite) damageIsNoticed() {
	s.makeBusy()
	fields := suiteAllFields()
	s.inflict(suiteTaskDamages())
	if hasStatic {
		s.inflict(suiteStaticDamages(fields))
	}
	if hasHeap {
		s.inflict(suiteHeapDamages(fields))
	}
	if hasChunks {
		s.inflict(suitePoolDamages(fields))
		s.breakStacks(fields)
	}
	if hasSharing {
		s.inflict(suiteSharingDamages(fields))
	}
	if hasRegions {
		s.inflict(suiteRegionDamages(fields))
	}
	if hasStatic {
		s.pool = &suitePools[0]
	}
	if hasSleep && (hasBlocks || hasStatic) && suiteTasks >= 2 && s.canRunOut() {
		s.restart()
		s.exhaust(System) //nolint:errcheck // any refusal will do
		first, second := s.park(s.task(1), s.askForever), s.park(s.task(2), s.askForever)
		s.inflict(suiteWaitListDamages(fields))
		s.dismiss(first)
		s.dismiss(second)
	}
	s.pool = nil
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

// makeBusy takes what it can of a little of everything. The last pool is left idle.
func (s *suite) makeBusy() {
	t := s.task(0)
	suiteTakeBack()
	var bufs []Buf
	keep := func(b Buf, err error) {
		if err == nil {
			bufs = append(bufs, b)
		}
	}
	if hasHeap {
		for range 4 {
			keep(t.Alloc(24, NoWait))
		}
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

var suiteFirstTask = "#" + strconv.Itoa(firstTask)

// The first task is alive.
func suiteTaskDamages() []suiteDamage {
	holding := "records.holding"
	damages := []suiteDamage{
		{"m.tasks.ids", "#0", suitePlus(1), "task table"},
		{"m.tasks.ids", suiteFirstTask, suitePlus(-1), "task table"},
		{"m.tasks.last", "", suitePlus(1), "task table"},
		{holding, holding, suiteSet(0), ""},
		{holding, "!" + holding + " records.generation", suiteSet(1), ""}, // a record between two pools has none
		{holding, holding, suiteSet(taskSlots), "holders"},                // past the last task
	}
	if suiteTasks > 1 {
		damages = append(damages,
			suiteDamage{holding, holding, suiteSet(firstTask + 1), "holders"}, // a slot with no task
			suiteDamage{"m.tasks.ids", "#" + strconv.Itoa(taskSlots-1), suitePlus(1), "task table"})
	}
	if hasGarbageFree {
		damages = append(damages,
			suiteDamage{"m.tasks.ended", "", suitePlus(1), "task table"},
			suiteDamage{"m.tasks.swept", "", suitePlus(1), "task table"},
			suiteDamage{"m.tasks.taken", "", suitePlus(-1), "task table"})
	}
	if hasQuotas {
		damages = append(damages, suiteDamage{"quotas.held", "", suitePlus(1), "task table"})
	}
	if hasStats {
		damages = append(damages,
			suiteDamage{"m.stats.pools.peak", "m.stats.pools.peak", suiteSet(0), "counts"},
			suiteDamage{"m.stats.pools.peak", "m.stats.pools.peak", suiteSet(-1), "counts"})
	}
	if hasStats && hasStatic {
		damages = append(damages, suiteDamage{"m.stats.pools.inUse", "m.stats.pools.inUse", suitePlus(-1), "counts"})
	}
	return damages
}

//mmgen:if hasStatic
func suiteStaticDamages(f suiteFields) []suiteDamage {
	const free = "m.static.words.free"
	damages := []suiteDamage{{free, "", suiteSet(-1), "handles"}, {free, "", suiteSet(0), "handles"}}
	for bit := range suiteWord {
		damages = append(damages, suiteDamage{free, "#0", func(old uint64) uint64 { return old ^ 1<<bit }, "handles"})
	}
	if manyWords {
		damages = append(damages,
			suiteDamage{"m.static.open", "", suiteSet(0), "lists"},
			suiteDamage{"m.static.open", "", suiteSet(len(f[free]) + 1), "lists"},
			suiteDamage{"m.static.words.next", free, suiteSet(1), "lists"},
			suiteDamage{"m.static.words.next", free, suiteSet(0), "lists"})
	}
	if manyWords && !onePool {
		damages = append(damages, suiteDamage{"m.static.words.pool", "", func(old uint64) uint64 { return old%uint64(len(suitePools)) + 1 }, ""})
	}
	return damages
}

//mmgen:if hasHeap
func suiteHeapDamages(f suiteFields) []suiteDamage {
	blocks := len(f["blocks.end"])
	damages := []suiteDamage{
		{"blocks.start", "blocks.end", suitePlus(8), ""},
		{"blocks.start", "#0", suitePlus(8), "tile"},
		{"blocks.end", "blocks.end", suitePlus(8), ""},
		{"blocks.end", "blocks.end", suitePlus(-4), ""},
		{"blocks.end", "!blocks.end", suitePlus(8), ""},
		{"blocks.above", "blocks.end", suiteSet(blocks), "tile"},
		{"blocks.below", "blocks.end", suitePlus(1), "tile"},
		{"blocks.class", "blocks.end", suitePlus(1), "size class"},
		{"blocks.class", "!blocks.start !blocks.end", suitePlus(1), "tile"},
		{"m.heap.gaps", "m.heap.gaps", suiteSet(0), "size class"},
		{"m.heap.gaps", "m.heap.gaps", suiteSet(blocks), "stack"},
		{"m.heap.classes", "", suitePlus(1), "size class"},
		{"m.heap.free", "", suitePlus(8), "tile"},
		{"m.heap.unusedBlocks", "m.heap.unusedBlocks", suiteSet(blocks), "tile"},
		{"m.heap.unusedHandles", "m.heap.unusedHandles", suiteSet(suiteBuffers + 2), "handles"},
		{"records.place", "records.holding", suitePlus(1), ""},
		{"records.place", "records.holding", suiteSet(-1), "handles"},
		{"records.place", "records.holding", suiteSet(0), "handles"},
		{"records.place", "!records.holding records.generation", suiteSet(0), "handles"},
		{"records.place", "!records.holding records.place", suiteSet(suiteBuffers + 2), "handles"},
	}
	for slotBits := range 7 {
		damages = append(damages, suiteDamage{"records.place", "records.holding", suiteSet(blocks << slotBits), ""})
	}
	if hasCompaction {
		damages = append(damages,
			suiteDamage{"blocks.anchors", "!blocks.start !blocks.end", suitePlus(1), "tile"},
			suiteDamage{"blocks.anchors", "blocks.end", suitePlus(1), "pins"})
	}
	return damages
}

//mmgen:if hasChunks
func suitePoolDamages(f suiteFields) []suiteDamage {
	pools := len(f["m.stocks.size"])
	damages := []suiteDamage{
		{"blocks.slots", "blocks.end blocks.pool", suitePlus(2), "a chunk disagrees"},
		{"blocks.free", "blocks.end blocks.pool", suiteSet(-1), ""},
		{"blocks.free", "blocks.end blocks.pool", suiteSet(0), ""},
		{"blocks.pool", "blocks.pool", suiteSet(pools), "a chunk disagrees"},
		{"blocks.pool", "blocks.pool", suiteSet(0), ""},
		{"pools.unbuilt", "pools.unbuilt", suiteSet(0), "stack"},
		{"m.stocks.open", "m.stocks.size", suitePlus(1), "stack"},
		{"pools.capacity", "", suitePlus(1), "counts"},
		{"m.stocks.inUse", "m.stocks.size", suitePlus(1), "counts"},
		{"pools.reserve", "!pools.capacity", suitePlus(1), "counts"},
	}
	if hasTaskPools {
		damages = append(damages,
			suiteDamage{"m.taskPools.unused", "", suiteSet(pools), "counts"},
			suiteDamage{"m.taskPools.spareChunks", "", suitePlus(1), "counts"})
	}
	if hasCompaction {
		damages = append(damages,
			suiteDamage{"pools.leaving", "", suitePlus(1), "counts"},
			suiteDamage{"blocks.leaving", "blocks.end blocks.pool", nil, ""})
	}
	return damages
}

//mmgen:if hasSharing
func suiteSharingDamages(f suiteFields) []suiteDamage {
	const held = "holds.holds.holding"
	holding, holds, width := "records.holding", len(f[held]), f[held][0].Type().Bits()
	rootPastTheEnd := func(old uint64) uint64 {
		if bits.Len64(old) == width {
			return 1<<(width-1) | uint64(holds)
		}
		return old
	}
	damages := []suiteDamage{
		{holding, holding, suiteSet(-1), "holders"},
		{holding, holding, rootPastTheEnd, "holders"},
		{held, "#2 " + held, suiteSet(firstTask), "holders"}, // the owner, twice
		{held, held, suiteSet(0), "holders"},
		{held, held, suiteSet(taskSlots), "holders"},
		{"holds.holds.child", "holds.holds.child", suiteSet(holds), "holders"},
		{"holds.handles", held, suitePlus(1), "holders"},
		{"holds.handles", held, suiteSet(0), "holders"},
		{"holds.unused", "", suiteSet(holds), "holders"},
		{"holds.left", "", suitePlus(1), "holders"},
	}
	for first := range 8 { // just past the records, wherever their numbers start
		damages = append(damages, suiteDamage{"holds.handles", "#1 " + held, suiteSet(len(f[holding]) + 1<<first>>1), "holders"})
	}
	if hasStats {
		damages = append(damages, suiteDamage{"m.stats.pools.shared", "", suitePlus(1), "counts"})
	}
	return damages
}

// Request 1 is the less urgent of two, and has entry 0 of the records.
//
//mmgen:if hasSleep
func suiteWaitListDamages(f suiteFields) []suiteDamage {
	requests := len(f["m.waitList.all.next"])
	damages := []suiteDamage{
		{"m.waitList.sleepers.priority", "#0", suiteSet(3), "wait list"},
		{"m.waitList.sleepers.err", "#0", suiteSet(0), "wait list"},
		{"m.waitList.sleepers.task", "#0", suiteSet(0), "wait list"},
		{"m.waitList.sleepers.task", "#0", suiteSet(taskSlots), "wait list"},
		{"m.waitList.sleepers.task", "#0", suiteSet(-1), "wait list"},
		{"m.waitList.sleepers.pool", "#1", suitePlus(1), "wait list"},
		{"m.waitList.waiters.calls", suiteFirstTask, suiteSet(0), "wait list"},
		{"m.waitList.unused", "", suiteSet(requests), "wait list"},
		{"m.waitList.unused", "", suiteSet(1), "wait list"},
		{"m.waitList.all.next", "", suiteSet(requests), "wait list"},
		{"m.waitList.all.prev", "", suitePlus(1), "wait list"},
	}
	if !onePool {
		damages = append(damages,
			suiteDamage{"m.waitList.byPool.next", "", suitePlus(1), "wait list"},
			suiteDamage{"m.waitList.byPool.prev", "", suiteSet(len(f["m.waitList.byPool.prev"])), "wait list"})
	}
	return damages
}

// breakStacks clears every backward link, which shows if some stack has two blocks.
//
//mmgen:if hasChunks
func (s *suite) breakStacks(f suiteFields) {
	if len(suitePools) < 2 {
		return
	}
	if idle := suitePools[:][max(len(suitePools)-1, 0)]; idle.count-idle.reserve > idle.chunk {
		sound := suiteCopyTables()
		for _, v := range f["blocks.links.prev"] {
			v.SetZero()
		}
		s.noticed("blocks.links.prev", "stack", sound)
	}
}
