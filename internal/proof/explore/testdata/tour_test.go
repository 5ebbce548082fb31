package mem

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A tour walks the tree of a scene's orders depth first, replaying from the start
// to reach each branch. Two orders that lead to the same bytes, in the manager and
// on every stack, have the same future. So that future is walked once, and
// counted for both.
type tour struct {
	scene      *scene
	mostStates int
	futures    map[uint64]future // of each state; empty while the state is on the path
	servable   map[uint64]bool   // for each shared state that has been checked, whether a sleeper could be served
	path       []turn
	cutShort   bool // some orders were left out
}

// A future sums up all the ways from one state to the end.
type future struct {
	orders   float64
	sections [len(threads)]int16 // the most that each thread's call can still take
}

// A turn is a thread to run for a step, or one whose wait runs out.
type turn struct {
	thread  uint8
	timeout bool
}

// statesPerSample sets how many random orders are tried in a scene that is cut short.
const statesPerSample = 50

// replaying spares the hashing of stacks where no state is compared.
var replaying bool

// explore tries every order of a scene, and returns the first that goes wrong. If there are
// more than so many states it stops. It has then varied only the ends of the orders, so it adds random ones.
func explore(sc *scene, mostStates int) (_ *tour, orders float64, _ error) {
	s := &tour{scene: sc, mostStates: mostStates, futures: map[uint64]future{}, servable: map[uint64]bool{}}
	failure = ""
	sc.build()
	s.replay()
	orders = s.visit().orders
	random := rand.New(rand.NewPCG(2800, 0))
	for n := 0; s.cutShort && n < mostStates/statesPerSample && failure == ""; n++ {
		s.sample(random)
	}
	unwind()
	if failure != "" {
		return s, 0, fmt.Errorf("%s\n\tin the order %.300s", failure, s.describe())
	}
	return s, orders, nil
}

func (s *tour) visit() (f future) {
	shared, state := fingerprints()
	f, seen := s.futures[state]
	expect(!seen || f.orders != 0, "the threads can go round in a circle")
	for i := range s.scene.programs {
		threads[i].checkSections(int(f.sections[i]))
	}
	if seen {
		return f
	}
	s.futures[state] = f
	s.check(shared)

	var room [2 * len(threads)]turn
	turns := s.turns(room[:0])
	if len(turns) == 0 {
		s.scene.judgeEnd()
		f.orders = 1
	}
	var before [len(threads)]thread
	copy(before[:], threads[:])
	for i, next := range turns {
		if failure != "" {
			break
		}
		if i > 0 && len(s.futures) >= s.mostStates {
			s.cutShort = true
			break
		}
		if i > 0 {
			s.replay()
			for j := range threads {
				threads[j].stack = before[j].stack
			}
		}
		s.follow(next, &f)
	}
	s.futures[state] = f
	return f
}

// follow takes a turn, and adds all that can come after it to f.
func (s *tour) follow(next turn, f *future) {
	t := &threads[next.thread]
	before := t.tally
	s.path = append(s.path, next)
	next.take()
	after := t.tally
	rest := s.visit()
	if failure != "" {
		return
	}
	s.path = s.path[:len(s.path)-1]

	if after.call == before.call {
		rest.sections[next.thread] += int16(after.sections - before.sections)
	} else {
		rest.sections[next.thread] = 1 // The call has ended with this section.
	}
	f.orders += rest.orders
	for i := range f.sections {
		f.sections[i] = max(f.sections[i], rest.sections[i])
	}
}

// sample runs one random order. Some switch threads at nearly every step, and others hardly ever.
func (s *tour) sample(random *rand.Rand) {
	s.path = s.path[:0]
	s.replay()
	replaying = true
	defer func() { replaying = false }()
	burst := 2 << random.IntN(7)
	var room [2 * len(threads)]turn
	for turns := s.turns(room[:0]); len(turns) != 0; turns = s.turns(room[:0]) {
		next := turns[random.IntN(len(turns))]
		t := &threads[next.thread]
		for n := 1 + random.IntN(burst); n > 0; n-- {
			s.path = append(s.path, next)
			next.take()
			shared, _ := fingerprints()
			s.check(shared)
			t.checkSections(0)
			if failure != "" {
				return
			}
			if next.timeout || !t.runnable() {
				break
			}
		}
	}
	s.scene.judgeEnd()
}

// check judges the present state. Many states share the manager's tables, so the costly part is done once for them all.
func (s *tour) check(shared uint64) {
	servable, checked := s.servable[shared]
	if !checked {
		s.scene.judgeTables()
		servable = s.scene.canServeASleeper()
		s.servable[shared] = servable
	}
	if servable {
		s.scene.judgeServableSleeper()
	}
}

func (s *tour) turns(list []turn) []turn {
	for i := range s.scene.programs {
		t := &threads[i]
		if t.runnable() {
			list = append(list, turn{thread: uint8(i)})
		}
		if t.timing && !t.expired && !t.frozen {
			list = append(list, turn{thread: uint8(i), timeout: true})
		}
	}
	return list
}

func (c turn) take() {
	if t := &threads[c.thread]; c.timeout {
		t.expire()
	} else {
		t.step()
	}
}

func (s *tour) replay() {
	unwind()
	s.scene.restore()
	// Nothing happens before a thread first asks for the lock.
	for i := range s.scene.programs {
		threads[i].step()
	}
	replaying = true
	for _, c := range s.path {
		c.take()
	}
	replaying = false
}

// describe writes the path as runs of steps: "A3 B1 A! A2" has A's wait run out after B's step.
func (s *tour) describe() string {
	var text strings.Builder
	for i, n := 0, 1; i < len(s.path); i, n = i+1, n+1 {
		switch c := s.path[i]; {
		case c.timeout:
			fmt.Fprintf(&text, "%c! ", 'A'+c.thread)
			n = 0
		case i+1 == len(s.path) || s.path[i+1] != c:
			fmt.Fprintf(&text, "%c%d ", 'A'+c.thread, n)
			n = 0
		}
	}
	return text.String()
}
