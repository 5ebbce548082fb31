package mem

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"strings"
	"unsafe"
)

// A search walks the tree of orders depth first, replaying from the start to
// reach each branch. Two orders that lead to the same bytes, in the manager and
// on every stack, have the same future. So that future is walked once, and
// counted for both.
type search struct {
	scene  *scene
	orders map[uint64]float64 // from each state to the end; zero while it is on the path
	path   []choice
}

// A choice is a thread to run for a step, or one whose wait runs out.
type choice struct {
	thread  uint8
	timeout bool
}

// longestOrder is several times the steps of any order that ends. It stops one
// that never does, and that a counter keeps from repeating a state.
const longestOrder = 1500

// mostStates ends the search of a scene of three that would take hours. The totals say how many it ended.
const mostStates = 100_000

func (sc *scene) cutShort(states int) bool { return len(sc.programs) > 2 && states >= mostStates }

// replaying spares the hashing of steps that are being repeated.
var replaying bool

// explore returns the number of orders and of states, or the first order that goes wrong.
func explore(sc *scene) (orders float64, states int, err error) {
	s := search{scene: sc, orders: map[uint64]float64{}}
	failure = ""
	sc.build()
	s.replay()
	orders = s.visit()
	unwind()
	if failure != "" {
		return 0, 0, fmt.Errorf("%s\n\tin the order %.300s", failure, s.describe())
	}
	return orders, len(s.orders), nil
}

func (s *search) visit() (orders float64) {
	checkAside()
	state := fingerprint()
	known, seen := s.orders[state]
	expect(!seen || known != 0, "the threads can go round in a circle")
	expect(len(s.path) < longestOrder, "the threads go on and on")
	if seen || failure != "" {
		return known
	}
	s.orders[state] = 0

	var room [2 * len(threads)]choice
	choices := s.choices(room[:0])
	if len(choices) == 0 {
		s.scene.judge()
		orders = 1
	}
	before := threads
	for i, c := range choices {
		if i > 0 && s.scene.cutShort(len(s.orders)) {
			break
		}
		if i > 0 {
			s.replay()
			for j := range threads {
				threads[j].stack = before[j].stack
			}
		}
		s.path = append(s.path, c)
		c.take()
		if orders += s.visit(); failure != "" {
			return 0
		}
		s.path = s.path[:len(s.path)-1]
	}
	s.orders[state] = orders
	return orders
}

// aside holds the shared state while undone's function works on it.
var aside []byte

// checkAside calls Check, and takes back what it noted in the tables.
func checkAside() { undone(func() { ok(Check()) }) }

// undone calls f, and puts the shared state back.
func undone(f func()) {
	aside = aside[:0]
	eachPart(func(part []byte) { aside = append(aside, part...) })
	f()
	from := aside
	eachPart(func(part []byte) { from = from[copy(part, from):] })
}

func (s *search) choices(list []choice) []choice {
	for i := range s.scene.programs {
		t := &threads[i]
		if t.runnable() {
			list = append(list, choice{thread: uint8(i)})
		}
		// Time runs out while a thread sleeps. It may see that as it works for the other sleepers.
		if t.bed != 0 && t.timing && !t.expired && !t.frozen {
			list = append(list, choice{thread: uint8(i), timeout: true})
		}
	}
	return list
}

func (c choice) take() {
	if t := &threads[c.thread]; c.timeout {
		t.expired = true
	} else {
		t.step()
	}
}

func (s *search) replay() {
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
func (s *search) describe() string {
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

func fingerprint() (h uint64) {
	eachPart(func(part []byte) { h = hash(h, part) })
	for i := range threads {
		h = hash(h, memoryOf(&threads[i].threadState))
	}
	return h
}

// eachPart visits all the state that the threads share.
func eachPart(visit func([]byte)) {
	eachTable(visit)
	if hasHeap {
		visit(memoryOf(&arena))
	} else {
		visit(memoryOf(&buffersOfPairs))
		visit(memoryOf(&buffersOfSingle))
	}
	visit(memoryOf(&kernel))
	visit(memoryOf(&world))
}

func memoryOf[T any](p *T) []byte { return unsafe.Slice((*byte)(unsafe.Pointer(p)), unsafe.Sizeof(*p)) }

// hash does not let data escape, which hash/maphash does not promise.
func hash(h uint64, data []byte) uint64 {
	mix := func(word uint64) {
		high, low := bits.Mul64(h^word^0xa0761d6478bd642f, 0x9e3779b97f4a7c15)
		h = high ^ low
	}
	for ; len(data) >= 8; data = data[8:] {
		mix(binary.LittleEndian.Uint64(data))
	}
	for _, b := range data {
		mix(uint64(b))
	}
	return h
}
