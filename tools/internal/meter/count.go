package meter

import (
	"slices"
	"strings"

	"github.com/mmgen/mmgen/tools/internal/board"
)

const (
	noReturn  = 1 // no ARM instruction has an odd address
	vectorIRQ = 0x18
	modeMask  = 0x1f
	modeIRQ   = 0x12

	longestTrail = 2000

	// interruptedCall is what runs around a requested interrupt. Only its Own.Masked is complete.
	interruptedCall = "interrupted"
)

// Reading sums up the calls of one function in one scene. A call runs from the
// function's first instruction through its return. A masked run has the instruction
// that unmasks, and not the one that masks. Interrupt handlers are left out.
type Reading struct {
	Scene  string `json:"scene"`
	Call   string `json:"call"`
	Calls  int    `json:"calls"`
	Total  int    `json:"total"`
	Worst  int    `json:"worst"`
	Masked int    `json:"masked"` // the longest run
	Own    Own    `json:"own"`

	// The addresses of the first instructions of the worst call and the longest masked run.
	WorstTrail  []uint32 `json:"worst_trail"`
	MaskedTrail []uint32 `json:"masked_trail"`
}

// A call is the one being counted. Watched functions that it calls are part of it.
type call struct {
	reading         *Reading // nil between calls
	wrapper         *wrapper // nil once the function that it wraps is entered
	returnTo, stack uint32
	interrupted     bool
	untraced        bool
	whole, masked   trail
	own             ownCount
}

// A wrapper is a watched function. The compiler has either inlined a call into it, or
// has left that as a function which the wrapper calls.
type wrapper struct {
	name    string
	address uint32
	wrapped []uint32
}

func (m *Meter) watch(name string, address uint32) {
	w := &wrapper{name: name, address: address}
	for _, s := range m.board.Image().Symbols {
		if s.Function && s.Address != address && strings.HasSuffix(strings.ReplaceAll(s.Name, ")", ""), "."+name) {
			w.wrapped = append(w.wrapped, s.Address)
		}
	}
	if w.wrapped == nil {
		m.Inlined = append(m.Inlined, address)
	}
	m.wrappers[address] = w
	m.lowest, m.highest = min(m.lowest, address), max(m.highest, address)
}

type trail struct {
	length    int
	addresses []uint32
}

func (t *trail) add(pc uint32) {
	if t.length++; t.length <= longestTrail {
		t.addresses = append(t.addresses, pc)
	}
}

// close empties t, and keeps it in place of the longest so far if it is longer.
func (t *trail) close(longest *int, addresses *[]uint32) {
	if t.length > *longest {
		*longest, *addresses = t.length, slices.Clone(t.addresses)
	}
	t.empty()
}

func (t *trail) empty() { t.length, t.addresses = 0, t.addresses[:0] }

func (m *Meter) count(pc uint32) {
	if m.countdown != 0 && m.countDown() {
		return // The interrupt comes first, and then this instruction has its turn again.
	}
	c := &m.call
	if c.interrupted = pc == vectorIRQ || c.interrupted && m.board.Register(board.CPSR)&modeMask == modeIRQ; c.interrupted {
		return
	}
	if c.reading != nil && c.reading.Call == interruptedCall && m.countdown == 0 {
		// The interrupt is over. The board can time the remaining masked runs itself, which is much faster.
		m.board.TakeLongestMasked()
		m.board.OnInstruction(nil)
		c.untraced = true
		return
	}
	if c.reading != nil && pc == c.returnTo && m.board.Register(board.SP) == c.stack {
		m.finish()
	}
	if c.reading == nil {
		if pc < m.lowest || pc > m.highest || m.wrappers[pc] == nil {
			return
		}
		m.start(m.wrappers[pc].name, m.wrappers[pc])
	} else if c.wrapper != nil && slices.Contains(c.wrapper.wrapped, pc) {
		c.whole.empty()
		c.wrapper, c.returnTo, c.stack = nil, m.board.Register(board.LR), m.board.Register(board.SP)
	}
	m.countOwn(pc)
	c.whole.add(pc)
	if m.board.Masked() {
		c.masked.add(pc)
	} else {
		c.masked.close(&c.reading.Masked, &c.reading.MaskedTrail)
	}
}

// start begins a call, which without a wrapper lasts until the firmware ends it.
func (m *Meter) start(name string, w *wrapper) {
	key := [2]string{m.scene, name}
	if m.readings[key] == nil {
		m.readings[key] = &Reading{Scene: m.scene, Call: name}
		m.Readings = append(m.Readings, m.readings[key])
	}
	c := &m.call
	c.reading, c.wrapper, c.returnTo, c.own = m.readings[key], w, noReturn, ownCount{}
	if w != nil {
		c.returnTo, c.stack = m.board.Register(board.LR), m.board.Register(board.SP)
		c.own.top, c.reading.Own.Function = c.stack, w.address
	}
}

func (m *Meter) finish() {
	c := &m.call
	if r := c.reading; r != nil {
		if c.untraced {
			r.Own.Masked, c.untraced = max(r.Own.Masked, int(m.board.TakeLongestMasked())), false
		}
		r.Calls++
		r.Total += c.whole.length
		c.whole.close(&r.Worst, &r.WorstTrail)
		c.masked.close(&r.Masked, &r.MaskedTrail)
		c.reading = nil
	}
}
