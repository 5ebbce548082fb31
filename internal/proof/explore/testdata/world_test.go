package mem

// Most scenes start from this arena, in which _ is 16 free bytes:
//
//	[low, free slot] [high, free slot] [only] _ [slider] _ [post] _
//
// Packing moves high beside low. The slider is a block that slides by less than its length. The
// post is pinned, and only is all that its pool has. The pool late has no memory yet.
//
// A scene with a large block starts from this one, in which low is a block too and there is no high:
//
//	[only] [low] _ _ [slider of 288 bytes] _ _ _ [post] _ _ _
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

	afterLargeSlide = 80
)

// The sizes of the blocks.
const (
	smallSize  = 16
	sliderSize = 96
	largeSize  = 288
)

// world is what the programs know of each thing.
var world struct {
	bufs [things]Buf
	//mmgen:if hasStatic
	rest  [4]Buf // System's
	seeds [things]byte
	quota int // of the first task, or zero
	//mmgen:if hasQueues
	sent, received [things]bool
	//mmgen:if hasQueues
	drained int
	holders [things][len(threads) + 1]Task
}

// A scene is a few programs, each to be run as a task. Later ones are more urgent.
type scene struct {
	programs []*program
	equals   bool // all have one priority instead
	large    bool // the slider is a large block
	full     bool // the queue has a message
	quota    int  // of the first task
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
	usesCancel = false
	Init()
	sc.layOut()
	for i := range sc.programs {
		priority := uint8(i)
		if sc.equals {
			priority = 0
		}
		sc.tasks[i] = must(NewTask(priority))
	}
	if hasQuotas && sc.quota != 0 {
		world.quota = sc.quota
		ok(sc.tasks[0].SetQuota(sc.quota))
	}
	b := &world.bufs
	for x := low; x < things; x++ {
		if b[x] == 0 {
			continue
		}
		world.seeds[x] = 40 * byte(x)
		paint(must(System.Pin(b[x])), world.seeds[x])
		ok(System.Unpin(b[x]))
		sc.handOut(x)
	}
	must(world.holders[post][0].Pin(b[post]))
	if hasQueues && sc.full {
		sc.fillQueue()
	}
	sc.start = save(nil)
}

// layOut gives System all the things.
func (sc *scene) layOut() {
	b := &world.bufs
	get := func(p Pool) Buf { return must(System.TryGet(p)) }
	b[only] = get(PoolSingle)
	if hasHeap {
		usesResize = false
		m.heap.tickets, m.move.serial = ^uint32(0), ^uint8(0) // Each wraps at its first use.
		alloc := func(size int) Buf { return must(System.Alloc(size, NoWait)) }
		var spare []Buf
		if sc.large {
			Reclaim()
			spare = make([]Buf, 2)
			b[low], spare[0], b[slider], spare[1] = alloc(smallSize), alloc(32), alloc(largeSize), alloc(48)
		} else {
			spare = make([]Buf, 4)
			b[low], spare[0], b[high], spare[1] = get(PoolPairs), get(PoolPairs), get(PoolPairs), get(PoolPairs)
			spare[2], b[slider], spare[3] = alloc(16), alloc(sliderSize), alloc(16)
		}
		b[post] = alloc(smallSize)
		for _, b := range spare {
			ok(System.Free(b))
		}
	} else {
		b[low], b[high], b[slider], b[post] = get(PoolPairs), get(PoolPairs), get(PoolPairs), get(PoolPairs)
		for i := range world.rest {
			world.rest[i] = get(PoolPairs)
		}
	}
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
	load(sc.start)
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
