package mem

// A claim is a buffer or a pointer, and the actor that was last known to have it.
type claim struct {
	buf     Buf
	pointer *byte
	by      uint32
}

var (
	claims [24]claim
	//mmgen:if hasTaskPools
	madePools [2]Pool
	//mmgen:if hasRaw
	rawClaims [4]*byte
)

func startAfresh() {
	Init()
	setHandlers()
	for i := range actors {
		actors[i] = actor{}
	}
	for i := range claims {
		claims[i] = claim{}
	}
	if hasTasks {
		actors[0].task = System
	}
	if hasRaw {
		for i := range rawClaims {
			rawClaims[i] = nil
		}
	}
}

// use observes where some bytes are and what is at their ends, and then writes all of them.
func use(p *byte, size int) {
	observe(offsetOf(p))
	observe(uint32(size))
	data, value := bytesFrom(p, size), uint8(below(256))
	if size > 0 {
		observe(uint32(data[0])<<8 | uint32(data[size-1]))
	}
	for i := range data {
		data[i] = value + uint8(i)
	}
}

func anyCall() {
	switch {
	case hasRaw && (!hasTasks || below(16) == 0):
		rawCall()
	case hasTasks:
		taskCall()
	}
}

//mmgen:if hasRaw
func rawCall() {
	i := below(uint32(len(rawClaims)))
	p := rawClaims[i]
	rawClaims[i] = nil
	if p == nil {
		p = getRaw()
		fuse = 0
		if p != nil {
			use(p, rawSize)
		}
		rawClaims[i] = p
		return
	}
	fuse = 0
	succeeded(freeRaw(pointerPast(p, 4)))
	succeeded(freeRaw(p))
	succeeded(freeRaw(p))
}

//mmgen:if hasTasks
func endTask(who uint32) {
	t := actors[who].task
	actors[who].task = 0
	for i := range claims {
		if claims[i].by == who {
			claims[i].pointer = nil
		}
	}
	succeeded(t.Exit())
}

//mmgen:if hasTasks
func taskCall() {
	t := actors[current].task
	if t == 0 {
		fuse = 0
		made, err := NewTask(uint8(below(3)))
		succeeded(err)
		actors[current].task = made
		return
	}
	c := &claims[below(uint32(len(claims)))]
	switch {
	case below(12) == 0:
		rareCall(t)
	case hasHeap && c.pointer != nil:
		pointerCall(c)
	case hasQueues && below(4) == 0:
		queueCall(t, c)
	case c.buf == 0 || below(16) == 0:
		obtainCall(t, c)
	default:
		holderCall(t, c)
	}
}

//mmgen:if hasTasks
func anyWait() Wait {
	if below(3) == 0 {
		return Wait(1 + below(30))
	}
	return NoWait
}

//mmgen:if hasTasks
func anySize() int {
	switch below(16) {
	case 0:
		return int(below(3)) - 1
	case 1, 2:
		return int(below(largestRequest))
	case 3, 4, 5, 6:
		return int(below(600))
	}
	return int(below(64))
}

//mmgen:if hasTasks
func anyPool() Pool {
	if hasTaskPools && below(4) == 0 {
		return madePools[below(2)]
	}
	return Pool(below(specPools + 2))
}

//mmgen:if hasTasks
func rareCall(t Task) {
	other := below(actorCount)
	switch below(16) {
	case 0:
		if current != 0 {
			endTask(current)
		}
	case 1:
		if below(4) == 0 {
			succeeded(actors[other].task.Cancel())
		}
	case 2, 3:
		succeeded(actors[other].task.SetPriority(uint8(below(3))))
	case 4:
		p, err := Fit(anySize())
		succeeded(err)
		observe(uint32(p))
	case 5:
		if Check() != nil {
			tally[tallyCorrupt]++
		}
	default:
		featureCall(t)
	}
}

//mmgen:if hasTasks
func featureCall(t Task) {
	switch choice := below(16); {
	case hasGarbageFree && choice == 0:
		observe(uint32(Collect()))
	case hasHeap && choice == 1:
		observe(uint32(Reclaim()))
	case hasHeap && choice >= 2 && choice < 8:
		for n := below(40); n > 0 && Step(); n-- {
			observe(n)
		}
	case hasQuotas && choice == 8:
		succeeded(t.SetQuota(anySize() * int(below(2))))
	case hasTaskPools && choice == 9:
		p, err := t.NewPool(int(below(100)), int(below(12)), anyWait())
		succeeded(err)
		madePools[below(2)] = p
	case hasQueues && choice == 10:
		observe(uint32(Queue(below(3)).Drain()))
	case hasStats && choice == 11:
		stats, err := t.Stats()
		succeeded(err)
		observe(uint32(stats.Buffers + stats.Blocks<<4 + stats.Pinned<<8))
	case hasStats && choice == 12:
		ResetPeaks()
	case hasGuards && hasCompaction && choice == 13:
		Shuffle(below(4) == 0)
	default:
		succeeded(t.SetPriority(uint8(choice % 3)))
	}
}

// queueCall mostly waits, so that senders and receivers are served in their sleep.
//
//mmgen:if hasQueues
func queueCall(t Task, c *claim) {
	q, w := Queue(1+below(16)/15), Wait(below(4)*10)
	if nesting == 1 && below(4) != 0 || below(4) == 0 {
		b, err := t.Get(1, NoWait)
		if hasHeap && err != nil {
			b, err = t.Alloc(8, NoWait)
		}
		if err == nil && !succeeded(t.Send(q, b, int(below(10)), w)) {
			succeeded(t.Free(b))
		}
		return
	}
	b, p, size, err := receiveFrom(t, q, w)
	if succeeded(err) {
		use(p, size)
		*c = claim{buf: b, by: current}
	}
}

// obtainCall forgets whatever c had, which its holder then leaks.
//
//mmgen:if hasTasks
func obtainCall(t Task, c *claim) {
	var b Buf
	var p *byte
	var size int
	var err error
	switch choice := below(12); {
	case hasHeap && choice < 3:
		b, err = t.Alloc(anySize(), anyWait())
	case hasHeap && choice == 3:
		b, err = t.AllocAligned(anySize(), int(1<<below(8)+below(16)/15), anyWait())
	case hasHeap && choice < 6:
		size = anySize()
		p, err = mallocFor(t, size, int(uint32(1)<<below(3+choice%2*4)), anyWait())
	case choice == 7:
		b, p, err = takeFrom(t, anyPool(), anyWait())
	case choice == 8:
		b, err = t.TryGet(anyPool())
	default:
		b, err = t.Get(anyPool(), anyWait())
	}
	if !succeeded(err) {
		return
	}
	observe(uint32(b) ^ uint32(b>>32))
	*c = claim{buf: b, by: current}
	if p != nil {
		use(p, size)
	}
	if b == 0 {
		c.pointer = p
	}
}

//mmgen:if hasHeap
func pointerCall(c *claim) {
	p, by := c.pointer, c.by
	if by != current && actors[by].busy {
		return
	}
	// Nothing may end the owner meanwhile, or the pointer could be another's by the time that it is freed.
	if by != current {
		fuse = 0
	}
	*c = claim{}
	size := anySize()
	if below(3) != 0 || size <= 0 {
		succeeded(freePointer(p))
		succeeded(freePointer(pointerPast(p, 4)))
		return
	}
	moved := reallocPointer(p, size)
	fuse = 0
	if moved != nil {
		p = moved
	}
	use(p, sizeOfPointer(p))
	*c = claim{pointer: p, by: by}
}

// holderCall makes a call on a buffer. Most are the holder's, and some are with a forged handle.
//
//mmgen:if hasTasks
func holderCall(t Task, c *claim) {
	b, other := c.buf, below(actorCount)
	if c.by != current && !actors[c.by].busy && below(8) != 0 {
		fuse = 0
		giveUp(actors[c.by].task, c)
		return
	}
	if below(32) == 0 {
		b ^= 1 << (32 + below(16))
	}
	switch choice := below(12); {
	case choice < 3:
		pinCall(t, b)
	case choice == 3:
		succeeded(t.Unpin(b))
	case choice == 4 && succeeded(t.Give(b, actors[other].task)):
		c.by = other
	case hasSharing && choice == 5:
		succeeded(t.Share(b, actors[other].task))
	case hasHeap && (choice == 6 || choice == 7):
		succeeded(t.Resize(b, anySize(), anyWait()))
	case choice == 9:
		size, err := t.Size(b)
		succeeded(err)
		observe(uint32(size))
	default:
		giveUp(t, c)
	}
}

//mmgen:if hasTasks
func pinCall(t Task, b Buf) {
	p, size, err := pinBytes(t, b)
	if succeeded(err) {
		use(p, size)
		if below(4) != 0 {
			succeeded(t.Unpin(b))
		}
	}
}

//mmgen:if hasTasks
func giveUp(t Task, c *claim) {
	b := c.buf
	c.buf = 0
	if !succeeded(t.Free(b)) && !succeeded(t.Release(b)) && succeeded(t.Unpin(b)) {
		*c = claim{buf: b, by: c.by}
	}
}
