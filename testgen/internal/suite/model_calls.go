//mmgen:file hasTasks

package suite

// Each method here makes one call, holds its outcome against the model, and
// brings the model up to date.

func (s *suite) modelNewTask(slot *suiteModelTask, priority uint8) {
	d := &s.model
	t, err := NewTask(priority)
	if d.tasksAlive() == suiteTasks {
		s.returns("NewTask past the limit", err, ErrLimit)
		return
	}
	s.ok("NewTask", err)
	for _, other := range d.tasks {
		s.that("the Task is new", t != 0 && t != other.id)
	}
	*slot = suiteModelTask{id: t, alive: true}
}

func (s *suite) modelExit(t Task) {
	s.beginCall()
	switch task := s.model.task(t); {
	case task == nil:
		s.returns("Exit", t.Exit(), ErrTask)
	case t == System:
		s.returns("Exit", t.Exit(), ErrLimit)
	default:
		task.alive = false
		s.ok("Exit", t.Exit())
	}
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
	s.beginCall()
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
	s.beginCall()
	data, err := t.Pin(b)
	s.returns("Pin", err, want)
	if want != nil {
		s.that("a refused Pin gives nil", data == nil)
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
	at, align := suiteAddress(data), max(b.align, 8)
	if b.pool != nil {
		align = b.pool.align
	}
	s.equal("len", len(data), b.size)
	s.equal("cap", cap(data), b.size)
	s.equal("bytes past the alignment", int(at%uintptr(align)), 0)
	s.that("what may not move has not", b.loose || at == b.at)
	b.at, b.loose = at, false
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

func (s *suite) modelTouch(t Task, b Buf) {
	s.modelPin(t, b)
	s.modelUnpin(t, b)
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
	case d.hold(to, b) != nil:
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
	d := &s.model
	before := d.freed
	freed := Collect()
	s.equal("what Collect frees", freed, d.freed-before)
	s.modelCollected()
}

// modelCollected is for when a whole collection has just ended.
func (s *suite) modelCollected() {
	d := &s.model
	s.equal("holds of ended tasks after a collection", d.garbage(), 0)
	for i := range d.pools {
		if p := &d.pools[i]; d.abandoned(p) {
			p.alive = false
		}
	}
}

func (s *suite) modelReclaim() {
	s.beginCall()
	if hasStatic {
		suiteTakeBack()
		s.modelCollected()
		return
	}
	if hasStats {
		before := HeapStats().Free
		s.equal("what Reclaim gains", Reclaim(), HeapStats().Free-before)
	} else {
		s.between("what Reclaim gains", Reclaim(), 0, suiteArena)
	}
	s.modelReclaimed()
}

// modelReclaimed is for when no reclaiming is left to do.
func (s *suite) modelReclaimed() {
	s.modelCollected()
	s.that("Step has nothing left to do", !Step())
	if hasStats {
		d := &s.model
		for i := range d.pools {
			if p := &d.pools[i]; p.alive {
				s.that("a reclaimed pool keeps no more than it must", int64(p.pool.Stats().Capacity*p.stride) <= d.mostBytes(p))
			}
		}
	}
}

//mmgen:if hasHeap
func (s *suite) modelSteps(n int) {
	for range n {
		s.beginCall()
		if !Step() {
			s.modelReclaimed()
			return
		}
	}
}
