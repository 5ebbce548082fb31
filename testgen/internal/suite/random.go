//mmgen:file hasTasks

package suite

// suiteNames are the calls that a sequence is made of, the commonest first. Any that this spec lacks does nothing.
// Touch pins a buffer, checks and writes its bytes, and unpins it.
var suiteNames = [...]string{
	"Get", "TryGet", "Alloc", "Free", "touch", "Pin", "Unpin", "Release", "Give", "Share", "Resize", "Step",
	"touch all", "NewTask", "Exit", "NewPool", "Collect", "Reclaim", "Size", "SetQuota", "Take", "TryTake", "Cancel", "Put",
	"Send", "TrySend", "Receive", "TryReceive", "Drain", "SetName", "Walk", "ResetPeaks",
}

const (
	suiteCommon = 12  // names
	suiteLength = 400 // calls in one sequence
)

// A suiteOp is one call of a sequence. Its bytes choose among what the model
// has at the time, so any bytes make a valid sequence, and so does any part of one.
type suiteOp struct {
	name    string
	a, b, c uint8
}

// A suiteCall is a suiteOp with its choices made.
type suiteCall struct {
	name        string
	task, other Task
	buf         Buf
	pool        *suiteModelPool
	size        int
	//mmgen:if hasQueues
	queue *suiteModelQueue
	//mmgen:if hasHeap
	count, align int
	//mmgen:if hasHeap
	retry bool // if it is refused, it is made again after a Reclaim
}

func (s *suite) agreesWithModel() {
	for seed := range uint32(max(s.steps/suiteLength, 1)) {
		s.seed = seed + 1
		source := suiteSourceOf(s.seed)
		s.begin()
		for s.calls = 0; s.calls < min(suiteLength, s.steps); s.calls++ {
			s.apply(s.model.resolve(source.op(s.calls)))
		}
		s.windUp()
	}
	s.seed = 0
}

func (s *suite) begin() {
	s.restart()
	OnLeak(suiteModelOnLeak)
	s.model.reset()
	s.beforeSequence()
}

// windUp ends a sequence. Once all have let go or ended, nothing may be in use.
func (s *suite) windUp() {
	d := &s.model
	if hasQueues {
		for i := range d.queues {
			s.modelDrain(&d.queues[i])
		}
	}
	s.touchAll()
	for i := len(d.holds) - 1; i >= 0; i-- {
		if h := d.holds[i]; h.task == System || !hasGarbageFree && d.task(h.task) != nil {
			for range h.pins {
				s.modelUnpin(h.task, h.buf)
			}
			s.modelFree(h.task, h.buf)
		}
	}
	for _, t := range d.tasks[1:] {
		s.modelExit(t.id)
	}
	if hasQuotas {
		s.modelSetQuota(System, 0)
	}
	if hasHeap {
		s.apply(suiteCall{name: "Reclaim"})
	} else if hasGarbageFree {
		s.apply(suiteCall{name: "Collect"})
	}
	s.afterSequence()
	if hasGarbageFree {
		s.equal("buffers left", len(d.buffers), 0)
	}
	if hasGarbageFree || len(d.buffers) == 0 {
		s.whole()
	}
}

func (d *suiteModel) resolve(op suiteOp) suiteCall {
	c := suiteCall{name: op.name, task: d.pickTask(op.a)}
	switch c.name {
	case "Get", "TryGet", "Take", "TryTake":
		c.pool = &d.pools[int(op.b)%len(d.pools)]
		if c.pool.pool == 0 {
			c.pool = &d.pools[int(op.b)%max(len(suitePools), 1)]
		}
		c.size = c.pool.size
	case "Free", "touch", "Pin", "Unpin", "Release", "Size", "Put":
		c.task, c.buf = d.pickHold(op)
	case "Give", "Share":
		c.task, c.buf = d.pickHold(op)
		c.other = d.pickTask(op.b)
	case "Cancel":
		if op.c >= 64 { // A canceled task can do little, so it is rare.
			c.task = System
		}
	//mmgen:if hasHeap
	case "Alloc":
		c.size = suitePickSize(op)
		if op.a%8 == 1 {
			c.align = 1 << (op.c % 8)
		}
	//mmgen:if hasHeap
	case "Resize":
		c.task, c.buf = d.pickHold(op)
		c.size = suitePickSize(op)
	//mmgen:if hasHeap
	case "Step":
		c.count = 1 + int(op.a)>>(op.b%8)
	//mmgen:if hasTaskPools
	case "NewPool":
		c.size, c.count = 1+suitePickSize(op)/32, 1+int(op.c)%12
	//mmgen:if hasQueues
	case "Send", "TrySend":
		c.task, c.buf = d.pickHold(op)
		c.queue, c.size = d.pickQueue(op.b), d.pickLength(c.buf, op.c)
	//mmgen:if hasQueues
	case "Receive", "TryReceive", "Drain":
		c.queue = d.pickQueue(op.b)
	//mmgen:if hasQuotas
	case "SetQuota":
		c.size = suitePickSize(op) * int(op.c%2)
	}
	if hasHeap {
		c.retry = op.a/8%3 == 0
	}
	return c
}

// pickTask mostly picks a live task.
func (d *suiteModel) pickTask(choice uint8) Task {
	for i := int(choice); ; i++ {
		if t := d.tasks[i%len(d.tasks)]; t.alive || choice >= 240 {
			return t.id
		}
	}
}

// pickHold mostly picks a task and a buffer that it holds, and one that suits the call.
func (d *suiteModel) pickHold(op suiteOp) (Task, Buf) {
	if len(d.holds) == 0 || op.c < 6 {
		return d.pickTask(op.a), d.stale
	}
	h := d.holds[int(op.a)%len(d.holds)]
	switch {
	case op.c < 12:
		return h.task, h.buf ^ 1<<(32+op.b%32)
	case op.c < 24 && (hasGarbageFree || d.hold(0, h.buf) == nil):
		return d.pickTask(op.b), h.buf
	}
	for i := range d.holds {
		other := d.holds[(i+int(op.a))%len(d.holds)]
		if (op.name == "Unpin" || op.name == "Release") && other.pins != 0 && op.c%4 != 0 ||
			hasHeap && op.name == "Resize" && d.buffer(other.buf).pool == nil {
			h = other
		}
	}
	return h.task, h.buf
}

// suitePickSize spreads sizes from a few bytes to all that there are.
func suitePickSize(op suiteOp) int {
	if hasStatic {
		return suitePools[int(op.b)%len(suitePools)].size * int(op.c) / 32
	}
	return int(int64(suiteArena>>[...]int{0, 2, 3, 3, 4, 4, 5, 5, 6, 7, 9}[op.b%11]+8) * int64(op.c) >> 8)
}

// A suiteSource draws calls. It changes its mood now and then, so that pools fill and thin out again.
type suiteSource struct {
	state     uint32
	mood      string
	favourite uint8
}

func suiteSourceOf(seed uint32) suiteSource { return suiteSource{state: seed * 0x9e3779b1} }

func (r *suiteSource) next() uint32 {
	r.state ^= r.state << 13
	r.state ^= r.state >> 17
	r.state ^= r.state << 5
	return r.state
}

func (r *suiteSource) draw(below int) int { return int(r.next() >> 8 % uint32(below)) }

// op returns the nth call; it must be asked for each n in turn.
func (r *suiteSource) op(n int) suiteOp {
	if n%25 == 0 {
		if hasHeap {
			r.mood = [...]string{"Get", "Get", "Take", "Alloc", "Alloc", "Free", "Free", "Step", "Step", "any"}[r.draw(10)]
		} else {
			r.mood = [...]string{"Get", "Get", "Take", "Free", "Free", "any"}[r.draw(6)]
		}
		r.favourite = uint8(r.next())
	}
	x, dice := r.next(), r.draw(8)
	op := suiteOp{r.mood, uint8(x), uint8(x >> 8), uint8(x >> 16)}
	switch {
	case n < 3:
		op.name = "NewTask"
	case r.mood == "any" || dice == 0:
		op.name = suiteNames[r.draw(len(suiteNames))]
	case dice == 1 || hasHeap && r.mood == "Step" && dice < 4:
		op.name = suiteNames[r.draw(suiteCommon)]
	case hasQueues && dice == 2 && n/25%2 == 0:
		op.name = [...]string{"Send", "Send", "TrySend", "Receive", "TryReceive"}[r.draw(5)]
	case r.mood == "Get" || r.mood == "Take":
		op.b = r.favourite
	}
	return op
}
