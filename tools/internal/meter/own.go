package meter

import (
	"strings"

	"github.com/mmgen/mmgen/tools/internal/board"
)

// Own is the most that a call took by the rules of `mmgen bounds`, which leaves out the hooks of C firmware.
// It counts from the watched function, also if that only wraps another.
type Own struct {
	Function uint32 `json:"function"` // the watched one, or zero
	Whole    int    `json:"whole"`
	Masked   int    `json:"masked"`
	Stack    int    `json:"stack"` // bytes, up to the first switch to another goroutine
}

// An ownCount is Own for the call under way.
type ownCount struct {
	whole, masked int
	top           uint32 // of the call's stack, or zero if that is not followed
	stackMoved    bool   // the last instruction may have done that
	inHook        bool
	hookReturn    uint32
	hookStack     uint32
}

const (
	stackPointer = 13
	switchStacks = 0xe1a0d000 // mov sp, r0
)

func hooksOf(image *board.Image) map[uint32]bool {
	hooks := map[uint32]bool{}
	for _, s := range image.Symbols {
		if s.Function && strings.Contains(s.Name, "_hook_") {
			hooks[s.Address] = true
		}
	}
	return hooks
}

func (m *Meter) countOwn(pc uint32) {
	c, most := &m.call.own, &m.call.reading.Own
	if c.stackMoved && c.top != 0 {
		most.Stack = max(most.Stack, int(int32(c.top-m.board.Register(board.SP))))
	}
	c.stackMoved = false
	if !m.board.Masked() {
		c.masked = 0
	}
	if m.isInHook(pc) {
		return
	}
	c.whole++
	if m.board.Masked() {
		c.masked++
	}
	most.Whole, most.Masked = max(most.Whole, c.whole), max(most.Masked, c.masked)

	// To read a register is slow, so the stack pointer is read only after an instruction that has it for its base.
	word, err := m.board.Word(pc)
	c.stackMoved = err != nil || word>>16&0xf == stackPointer
	if word == switchStacks {
		c.top = 0
	}
}

func (m *Meter) isInHook(pc uint32) bool {
	c := &m.call.own
	switch {
	case c.inHook:
		c.inHook = pc != c.hookReturn || m.board.Register(board.SP) != c.hookStack
	case len(m.hooks) > 0 && m.hooks[pc]:
		c.inHook, c.hookReturn, c.hookStack = true, m.board.Register(board.LR), m.board.Register(board.SP)
	}
	return c.inHook
}
