//mmgen:file hasTasks

package suite

// A suiteCall is a suiteOp with its choices made.
type suiteCall struct {
	kind        suiteKind
	task, other Task
	buf         Buf
	pool        *suiteModelPool
	size, count int
	align       int
}

func (d *suiteModel) resolve(op suiteOp) suiteCall {
	c := suiteCall{kind: op.kind % suiteKinds, task: d.pickTask(op.a), other: d.pickTask(op.b), size: suitePickSize(op.b, op.c)}
	if hasStatic && c.kind == suiteAlloc {
		c.kind = suiteGet
	}
	switch c.kind {
	case suiteGet, suiteTryGet:
		if c.pool = &d.pools[int(op.b)%len(d.pools)]; c.pool.pool == 0 {
			c.pool = &d.pools[int(op.b)%max(len(suitePools), 1)]
		}
	case suiteFree, suiteTouch, suitePin, suiteGive, suiteShare, suiteSize:
		c.task, c.buf = d.pickHold(op)
	case suiteAlloc:
		if op.a%8 == 1 {
			c.align = 1 << (op.c % 8)
		}
	case suiteResize:
		c.task, c.buf = d.pickHold(op)
		for i := range d.holds {
			if h := d.holds[(i+int(op.a))%len(d.holds)]; d.buffer(h.buf).pool == nil && op.c >= 24 {
				c.task, c.buf = h.task, h.buf
			}
		}
	case suiteUnpin, suiteRelease:
		c.task, c.buf = d.pickHold(op)
		for i := range d.holds {
			if h := d.holds[(i+int(op.a))%len(d.holds)]; h.pins != 0 && op.c%4 != 0 {
				c.task, c.buf = h.task, h.buf
			}
		}
	case suiteStep:
		c.count = 1 + int(op.a)>>(op.b%8)
	case suiteNewPool:
		c.size, c.count = 1+c.size/32, 1+int(op.c)%12
	case suiteSetQuota:
		c.size *= int(op.c % 2)
	default:
	}
	return c
}

// apply makes one call. One that this spec lacks does nothing.
func (s *suite) apply(op suiteOp) {
	d := &s.model
	s.beginCall()
	switch c := d.resolve(op); c.kind {
	case suiteGet, suiteTryGet:
		s.modelRequest(suiteRequest{c.task, c.pool, c.pool.size, c.kind == suiteTryGet, op.c%5 == 0, 0}, op.c%4 == 0)
	case suiteAlloc:
		s.modelRequest(suiteRequest{task: c.task, size: c.size, align: c.align}, op.a%4 == 0)
	case suiteResize:
		if hasHeap {
			s.modelResize(c.task, c.buf, c.size, op.a%2 == 0)
		}
	case suiteFree:
		s.modelFree(c.task, c.buf)
	case suiteRelease:
		s.modelRelease(c.task, c.buf)
	case suiteTouch:
		s.modelTouch(c.task, c.buf)
	case suitePin:
		s.modelPin(c.task, c.buf)
	case suiteUnpin:
		s.modelUnpin(c.task, c.buf)
	case suiteGive:
		s.modelGive(c.task, c.buf, c.other)
	case suiteShare:
		if hasSharing {
			s.modelShare(c.task, c.buf, c.other)
		}
	case suiteStep:
		if hasHeap {
			s.modelSteps(c.count)
		}
	case suiteTouchAll:
		s.touchAll()
	case suiteNewTask:
		for i := range d.tasks {
			if slot := &d.tasks[(i+int(op.a))%len(d.tasks)]; !slot.alive {
				s.modelNewTask(slot, op.b)
				break
			}
		}
	case suiteExit:
		s.modelExit(c.task)
	case suiteNewPool:
		if hasTaskPools && c.task != System { // System's pools would never go
			s.modelNewPool(c.task, c.size, c.count)
		}
	case suiteCollect:
		if hasGarbageFree {
			s.modelCollect()
		}
	case suiteReclaim:
		s.modelReclaim()
	case suiteSize:
		s.modelSize(c.task, c.buf)
	default:
		if hasQuotas {
			s.modelSetQuota(c.task, c.size)
		}
	}
	s.audit()
}

// pickTask mostly picks a live task.
func (d *suiteModel) pickTask(choice uint8) Task {
	for i := int(choice); ; i++ {
		if t := d.tasks[i%len(d.tasks)]; t.alive || choice >= 240 {
			return t.id
		}
	}
}

// pickHold mostly picks a task and a buffer that it holds.
func (d *suiteModel) pickHold(op suiteOp) (Task, Buf) {
	if len(d.holds) == 0 || op.c < 6 {
		return d.pickTask(op.a), d.stale
	}
	h := d.holds[int(op.a)%len(d.holds)]
	switch {
	case op.c < 12:
		return h.task, h.buf ^ 1<<(32+op.b%32)
	case op.c < 24 && d.hold(0, h.buf) == nil:
		return d.pickTask(op.b), h.buf
	}
	return h.task, h.buf
}

// suitePickSize spreads sizes from a few bytes to the whole arena.
func suitePickSize(scale, fine uint8) int {
	if hasStatic {
		return suitePools[int(scale)%len(suitePools)].size * int(fine) / 32 // for quotas
	}
	return int(int64(suiteArena>>[...]int{0, 2, 3, 3, 4, 4, 5, 5, 6, 7, 9}[scale%11]+8) * int64(fine) >> 8)
}
