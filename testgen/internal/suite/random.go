//mmgen:file hasTasks

package suite

// A suiteOp is one call of a sequence. Its bytes choose among what the model
// has at the time, so any bytes make a valid sequence, and so does any part of one.
type suiteOp struct {
	kind    suiteKind
	a, b, c uint8
}

type suiteKind uint8

const (
	suiteGet suiteKind = iota
	suiteTryGet
	suiteAlloc
	suiteFree
	suiteTouch // Pin, check and write the bytes, Unpin
	suitePin
	suiteUnpin
	suiteRelease
	suiteGive
	suiteShare
	suiteResize
	suiteStep
	suiteTouchAll
	suiteNewTask
	suiteExit
	suiteNewPool
	suiteCollect
	suiteReclaim
	suiteSize
	suiteSetQuota
	suiteKinds
)

// suiteLength is the calls in one sequence.
const suiteLength = 400

func (s *suite) agreesWithModel() {
	for seed := range max(s.steps/suiteLength, 1) {
		s.trySeed(uint32(seed + 1))
	}
}

func (s *suite) trySeed(seed uint32) {
	s.seed, s.calls = seed, 0
	source := suiteSourceOf(seed)
	s.begin()
	for ; s.calls < min(suiteLength, s.steps); s.calls++ {
		s.apply(source.op(s.calls))
	}
	s.windUp()
	s.seed = 0
}

func (s *suite) begin() {
	s.restart()
	OnLeak(suiteModelOnLeak)
	s.model.reset()
	suiteBetweenSections(suiteCountPause)
}

// A suiteSource draws calls. It changes its mood now and then, so that pools
// fill, thin out, and are packed while other calls come between the steps.
type suiteSource struct {
	state     uint32
	mood      suiteKind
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
		moods := [...]suiteKind{suiteGet, suiteGet, suiteGet, suiteAlloc, suiteAlloc, suiteFree, suiteFree, suiteStep, suiteStep, suiteKinds}
		r.mood, r.favourite = moods[r.next()%uint32(len(moods))], uint8(r.next())
	}
	x, dice := r.next(), r.next()
	op := suiteOp{r.mood, uint8(x), uint8(x >> 8), uint8(x >> 16)}
	switch {
	case n < 3:
		op.kind = suiteNewTask
	case r.mood == suiteKinds || dice%8 == 0:
		op.kind = suiteKind(x>>24) % suiteKinds
	case dice%8 == 1 || r.mood == suiteStep && dice%8 < 4:
		op.kind = suiteKind(x>>24) % (suiteStep + 1)
	case r.mood == suiteGet:
		op.b = r.favourite
	}
	return op
}
