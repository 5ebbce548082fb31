//mmgen:file hasTasks

package suite

// apply makes one call, holds its outcome against the model, and brings the model up to date.
func (s *suite) apply(c suiteCall) {
	s.beforeCall()
	switch c.name {
	case "Get", "TryGet", "Take", "TryTake":
		s.modelRequest(c)
	//mmgen:if hasHeap
	case "Alloc":
		s.modelRequest(c)
	//mmgen:if hasHeap
	case "Resize":
		s.modelResize(c)
	case "Free":
		s.modelFree(c.task, c.buf)
	case "Release":
		s.modelRelease(c.task, c.buf)
	case "touch":
		s.modelPin(c.task, c.buf)
		s.modelUnpin(c.task, c.buf)
	case "touch all":
		s.touchAll()
	case "Pin":
		s.modelPin(c.task, c.buf)
	case "Unpin":
		s.modelUnpin(c.task, c.buf)
	case "Size":
		s.modelSize(c.task, c.buf)
	case "Give":
		s.modelGive(c.task, c.buf, c.other)
	//mmgen:if hasSharing
	case "Share":
		s.modelShare(c.task, c.buf, c.other)
	case "NewTask":
		s.modelNewTask()
	case "Exit":
		s.modelExit(c.task)
	case "Cancel":
		s.modelCancel(c.task)
	//mmgen:if hasTaskPools
	case "NewPool":
		s.modelNewPool(c.task, c.size, c.count)
	//mmgen:if hasQuotas
	case "SetQuota":
		s.modelSetQuota(c.task, c.size)
	//mmgen:if hasGarbageFree
	case "Collect":
		s.modelCollect()
	//mmgen:if hasHeap
	case "Reclaim":
		s.modelReclaim()
	//mmgen:if hasHeap
	case "Step":
		s.modelSteps(c.count)
	//mmgen:if hasPools
	case "Put":
		s.modelPut(c.task, c.buf)
	//mmgen:if hasQueues
	case "Send", "TrySend":
		s.modelSend(c)
	//mmgen:if hasQueues
	case "Receive", "TryReceive":
		s.modelReceive(c)
	//mmgen:if hasQueues
	case "Drain":
		s.modelDrain(c.queue)
	//mmgen:if hasStats
	case "SetName":
		s.modelSetName(c.task)
	//mmgen:if hasStats
	case "Walk":
		s.modelWalk()
	//mmgen:if hasStats
	case "ResetPeaks":
		s.modelResetPeaks()
	default:
		return
	}
	s.audit()
}

// audit follows every call.
// {hasCompaction} It pins nothing, since a Pin would drop the move under way.
func (s *suite) audit() {
	s.beforeCall()
	s.ok("Check", Check())
	if hasCompaction {
		for i := range s.model.buffers {
			s.model.loosen(&s.model.buffers[i])
		}
	}
	if hasGuards {
		s.equal("faults", s.seen.faults, 0)
	}
	if hasStats {
		s.auditStats()
	}
}

func (s *suite) modelNewTask() {
	d := &s.model
	alive := d.tasksAlive()
	if alive == len(d.tasks)-1 {
		return
	}
	t, err := NewTask(uint8(len(d.holds)))
	if alive == suiteTasks {
		s.returns("NewTask past the limit", err, ErrLimit)
		return
	}
	s.ok("NewTask", err)
	slot := 0
	for i, other := range d.tasks {
		s.that("the Task is new", t != 0 && t != other.id)
		if !other.alive && (slot == 0 || other.id == 0) {
			slot = i
		}
	}
	d.tasks[slot] = suiteModelTask{id: t, alive: true}
}

func (s *suite) modelExit(t Task) {
	want := s.model.mayStop(t)
	if want == nil {
		s.model.task(t).alive = false
	}
	s.beforeCall()
	s.returns("Exit", t.Exit(), want)
}

func (s *suite) modelCancel(t Task) {
	want := s.model.mayStop(t)
	if want == nil {
		s.model.task(t).canceled = true
	}
	s.returns("Cancel", t.Cancel(), want)
}

// mayStop returns the error of Exit and Cancel.
func (d *suiteModel) mayStop(t Task) error {
	switch {
	case d.task(t) == nil:
		return ErrTask
	case t == System:
		return ErrLimit
	}
	return nil
}

func (s *suite) modelRelease(t Task, b Buf) {
	h, want := s.model.claim(t, b)
	switch {
	case want != nil:
	case h.pins == 0:
		want = ErrNotPinned
	case h.pins > 1:
		want = ErrPinned
	}
	s.returns("Release", t.Release(b), want)
	if want == nil {
		s.model.dropHold(h)
	}
}

func (s *suite) modelFree(t Task, b Buf) {
	h, want := s.model.claim(t, b)
	if want == nil && h.pins != 0 {
		want = ErrPinned
	}
	s.beforeCall()
	s.returns("Free", t.Free(b), want)
	if want == nil {
		s.model.dropHold(h)
	}
}

// modelPin also checks every byte, and writes new ones.
func (s *suite) modelPin(t Task, b Buf) {
	h, want := s.model.claim(t, b)
	if want == nil && h.pins == 255 {
		want = ErrLimit
	}
	s.beforeCall()
	data, err := t.Pin(b)
	s.returns("Pin", suitePinErr(data, err), want)
	if want != nil {
		return
	}
	h.pins++
	buffer := s.model.buffer(b)
	s.modelPlace(buffer, data)
	s.hasPattern(data, buffer.seed)
	buffer.seed++
	suiteFill(data, buffer.seed)
}

// modelPlace checks where a buffer lies, and notes it.
func (s *suite) modelPlace(b *suiteModelBuffer, data []byte) {
	if hasStatic || b.pool != nil {
		s.hasShape(data, b.size, b.pool.align)
	} else {
		s.hasShape(data, b.size, max(b.align, 8))
	}
	s.that("what may not move has not", b.at == 0 || b.at == suiteAddress(data))
	b.at = suiteAddress(data)
}

func (s *suite) modelUnpin(t Task, b Buf) {
	h, want := s.model.claim(t, b)
	if want == nil && h.pins == 0 {
		want = ErrNotPinned
	}
	s.returns("Unpin", t.Unpin(b), want)
	if want == nil {
		h.pins--
	}
}

// modelPut pins a pool's buffer and puts its last byte back, which must do what Release does.
//
//mmgen:if hasPools
func (s *suite) modelPut(t Task, b Buf) {
	h, want := s.model.claim(t, b)
	if want != nil || h.pins == 255 || hasHeap && s.model.buffer(b).pool == nil {
		return
	}
	data := s.pin(t, b)
	t.Slices(s.model.buffer(b).pool.pool, NoWait).Put(data[len(data)-1:])
	if h.pins == 0 {
		s.model.dropHold(h)
	} else {
		s.ok("Unpin after a Put that had to be ignored", t.Unpin(b))
	}
	s.modelSize(t, b)
}

func (s *suite) modelSize(t Task, b Buf) {
	_, want := s.model.claim(t, b)
	size, err := t.Size(b)
	s.returns("Size", err, want)
	if want == nil {
		s.equal("Size", size, s.model.buffer(b).size)
	}
}

func (s *suite) modelGive(t Task, b Buf, to Task) {
	d := &s.model
	h, want := d.claim(t, b)
	switch {
	case want != nil:
	case d.task(to) == nil:
		want = ErrTask
	case h.pins != 0:
		want = ErrPinned
	}
	if hasQuotas && want == nil && d.hold(to, b) == nil && d.overQuota(to, d.buffer(b).size) {
		want = ErrQuota
	}
	s.returns("Give", t.Give(b, to), want)
	switch {
	case want != nil || to == t:
	case hasSharing && d.hold(to, b) != nil:
		d.dropHold(h)
	default:
		h.task = to
	}
}

//mmgen:if hasSharing
func (s *suite) modelShare(t Task, b Buf, with Task) {
	d := &s.model
	if d.full() {
		return
	}
	_, want := d.claim(t, b)
	if want == nil && d.task(with) == nil {
		want = ErrTask
	}
	err := t.Share(b, with)
	if want != nil || d.hold(with, b) != nil {
		s.returns("Share", err, want)
		return
	}
	// A collection under way may have made plain owners of some ended holders.
	shares, unsure := 1, 0
	for _, h := range d.holds {
		if h.buf == b || d.buffer(h.buf).shared {
			shares++
			if d.task(h.task) == nil {
				unsure++
			}
		}
	}
	if shares > suiteShares && (shares-unsure > suiteShares || suiteIs(err, ErrLimit)) {
		want = ErrLimit
	}
	if hasQuotas && want == nil && d.overQuota(with, d.buffer(b).size) {
		want = ErrQuota
	}
	s.returns("Share", err, want)
	if want == nil {
		d.buffer(b).shared = true
		d.addHold(with, b)
	}
}

//mmgen:if hasQuotas
func (s *suite) modelSetQuota(t Task, bytes int) {
	task := s.model.task(t)
	if task == nil {
		s.returns("SetQuota", t.SetQuota(bytes), ErrTask)
		return
	}
	s.ok("SetQuota", t.SetQuota(bytes))
	task.quota = bytes
}

//mmgen:if hasGarbageFree
func (s *suite) modelCollect() {
	s.model.freed = 0
	freed := Collect()
	s.equal("what Collect frees", freed, s.model.freed)
	s.modelCollected()
}

// modelCollected is for when a whole collection has just ended.
func (s *suite) modelCollected() {
	s.equal("holds of ended tasks after a collection", s.model.garbage(), 0)
	if hasTaskPools {
		for i := range s.model.pools {
			p := &s.model.pools[i]
			p.alive = p.alive && !s.model.abandoned(p)
		}
	}
}

// touchAll checks every byte that a live task holds.
func (s *suite) touchAll() {
	for _, h := range s.model.holds {
		if s.model.task(h.task) != nil && h.pins < 255 {
			s.modelPin(h.task, h.buf)
			s.modelUnpin(h.task, h.buf)
		}
	}
}
