package mem

import "slices"

// Every scene starts from this arena, in which _ is 16 free bytes:
//
//	[low, free slot] [high, free slot] [only] _ [slider] _ [post] _
//
// Packing moves high beside low. The slider is a block that slides by less than its length. The
// post is pinned, and only is all that its pool has. The pool late has no memory yet.
//
// With static pools the things are buffers, and the pool pairs has one left.
type thing uint8

const (
	nothing thing = iota
	low
	high
	only
	slider
	post
	things
)

// What the heap can give after each kind of work.
const (
	afterSlide = 32
	afterPack  = afterSlide + 144
	afterUnpin = afterPack + 16
	afterFree  = afterPack + 96 // of the slider
)

// world is what the programs know of each thing.
var world struct {
	bufs [things]Buf
	//mmgen:if hasStatic
	rest    [4]Buf // System's
	seeds   [things]byte
	holders [things][len(threads) + 1]Task
}

// A scene is a few programs, each to be run as a task. Later ones are more urgent.
type scene struct {
	programs []*program
	equals   bool // all have one priority instead
	start    []byte
	tasks    [len(threads)]Task
}

func must[T any](value T, err error) T {
	ok(err)
	return value
}

func ok(err error) {
	if err != nil {
		expect(false, err.Error())
	}
}

func (sc *scene) build() {
	clear(memoryOf(&world))
	kernel = kernelState{}
	Init()
	b := &world.bufs
	get := func(p Pool) Buf { return must(System.TryGet(p)) }
	b[only] = get(PoolSingle)
	if hasHeap {
		alloc := func(size int) Buf { return must(System.Alloc(size, NoWait)) }
		var spare [4]Buf
		b[low], spare[0], b[high], spare[1] = get(PoolPairs), get(PoolPairs), get(PoolPairs), get(PoolPairs)
		spare[2], b[slider], spare[3], b[post] = alloc(16), alloc(96), alloc(16), alloc(16)
		for _, b := range spare {
			ok(System.Free(b))
		}
	} else {
		b[low], b[high], b[slider], b[post] = get(PoolPairs), get(PoolPairs), get(PoolPairs), get(PoolPairs)
		for i := range world.rest {
			world.rest[i] = get(PoolPairs)
		}
	}

	for i := range sc.programs {
		priority := uint8(i)
		if sc.equals {
			priority = 0
		}
		sc.tasks[i] = must(NewTask(priority))
	}
	for x := low; x < things; x++ {
		world.seeds[x] = 40 * byte(x)
		paint(must(System.Pin(b[x])), world.seeds[x])
		ok(System.Unpin(b[x]))
		sc.handOut(x)
	}
	must(world.holders[post][0].Pin(b[post]))
	eachPart(func(part []byte) { sc.start = append(sc.start, part...) })
}

// handOut gives x to the task whose program uses it. If several do, they share it.
func (sc *scene) handOut(x thing) {
	holders := world.holders[x][:0]
	for i, p := range sc.programs {
		if p.uses == x {
			holders = append(holders, sc.tasks[i])
		}
	}
	if len(holders) == 0 {
		world.holders[x][0] = System
		return
	}
	ok(System.Give(world.bufs[x], holders[0]))
	for _, t := range holders[1:] {
		ok(holders[0].Share(world.bufs[x], t))
	}
}

func (sc *scene) restore() {
	from := sc.start
	eachPart(func(part []byte) { from = from[copy(part, from):] })
	for i := range threads {
		threads[i].threadState = threadState{task: sc.tasks[i]}
		if i < len(sc.programs) {
			threads[i].program = sc.programs[i]
		}
	}
}

func paint(data []byte, seed byte) {
	for i := range data {
		data[i] = seed + byte(i)
	}
}

func inspect(data []byte, seed byte) {
	for i := range data {
		expect(data[i] == seed+byte(i), "a byte has changed")
	}
}

// judge looks at the end of an order, when no thread can go on.
func (sc *scene) judge() {
	sc.judgeOutcomes()
	sc.judgeSleepers()
	if hasHeap {
		judgeMemoryOfFailures()
	}

	// A Share or a Give may have taken effect although its caller was killed before it returned.
	for i, p := range sc.programs {
		if t := &threads[i]; p.passesOn && t.frozen && !t.done {
			if _, err := System.Size(world.bufs[p.uses]); err == nil {
				world.holders[p.uses][len(threads)] = System
			}
		}
	}

	// Whoever lives lets go of all that it knows of. Then it must have nothing left.
	for x := low; x < things; x++ {
		for _, t := range world.holders[x] {
			if t.alive() {
				inspect(must(t.Pin(world.bufs[x])), world.seeds[x])
				for t.Unpin(world.bufs[x]) == nil {
					continue
				}
				ok(t.Free(world.bufs[x]))
			}
		}
	}
	for i := range sc.programs {
		t := &threads[i]
		if !t.task.alive() {
			continue
		}
		if t.got != 0 {
			inspect(must(t.task.Pin(t.got)), byte(t.task))
			ok(t.task.Unpin(t.got))
			ok(t.task.Free(t.got))
		}
		expect(must(t.task.Stats()) == TaskStats{}, "a task has a buffer that it was never told of")
		ok(t.task.Exit())
	}
	if hasHeap {
		Reclaim()
		expect(HeapStats().Largest == arenaSize, "the heap is not whole at the end")
	} else {
		Collect()
		expect(PoolPairs.Stats().InUse == len(world.rest) && PoolSingle.Stats().InUse == 0, "a buffer is lost at the end")
	}
	ok(Check())
}

// judgeMemoryOfFailures asks for each size twice: as things are, and with all that the manager remembers wiped.
//
//mmgen:if hasHeap
func judgeMemoryOfFailures() {
	for _, size := range [...]int{16, afterSlide, afterPack, afterUnpin, afterFree} {
		var remembering, afresh error
		undone(func() { _, remembering = System.Alloc(size, NoWait) })
		undone(func() {
			m.heap.known = 0
			_, afresh = System.Alloc(size, NoWait)
		})
		expect(remembering == afresh, "a request is refused for a failure that no longer holds")
	}
}

func (sc *scene) has(p *program) bool { return slices.Contains(sc.programs, p) }

func (sc *scene) judgeOutcomes() {
	for i, p := range sc.programs {
		t := &threads[i]
		if p.ask == nil || !t.task.alive() {
			continue
		}
		expect(t.err != ErrTask && t.err != ErrLimit, "a request failed for no reason")
		rivals := slices.ContainsFunc(slices.Delete(slices.Clone(sc.programs), i, i+1), func(other *program) bool { return other.takes })
		expect(!p.servable || rivals || t.done && t.err == 0, "a request was refused that reclaiming could serve")
		for j, other := range sc.programs {
			if p.wantsOnly && other.wantsOnly && j < i && !sc.has(raiser) && t.owed && !t.expired {
				expect(threads[j].got == 0, "a less urgent task was served first")
			}
		}
	}
}

// judgeSleepers ends those that still sleep, and asks again for what they wanted.
func (sc *scene) judgeSleepers() {
	var wishes []*program // the least urgent first
	for i, p := range sc.programs {
		if t := &threads[i]; !t.done && !t.frozen {
			expect(t.task.alive(), "a killed task sleeps on")
			expect(must(t.task.Stats()) == TaskStats{}, "a task sleeps on with its memory")
			wishes = append(wishes, p)
		}
	}
	if strictOrder && sc.has(raiser) {
		slices.Reverse(wishes)
	}
	for i := range sc.programs {
		if t := &threads[i]; !t.done && !t.frozen {
			ok(t.task.Exit())
		}
	}
	// With strict order, only the most urgent of those that lack heap has a claim to it.
	for strictOrder && len(wishes) > 1 && !wishes[0].wantsOnly && !wishes[len(wishes)-1].wantsOnly {
		wishes = wishes[1:]
	}
	for _, p := range wishes {
		_, err := p.ask(System, NoWait)
		expect(err != nil, "a task sleeps although it could be served")
	}
}
