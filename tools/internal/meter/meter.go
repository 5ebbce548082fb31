// Package meter is a device for the board model with which firmware has its own calls
// counted, and has itself interrupted at an instruction of its choice.
//
// Its registers are write-only words at 0x20000000. Some act on a name, which is
// the text that the first two describe.
//
//	+0x00  the text's address
//	+0x04  the text's length
//	+0x08  watch: count each call of the function at this address, under the name. If that
//	       function only wraps one whose symbol ends in ".NAME", the wrapping is left out.
//	+0x0c  scene: 1 counts from here on and files the counts under the name; 0 pauses
//	+0x10  begin: count all that runs from here as one call, under the name
//	+0x14  end the call that is being counted, and call off an interrupt
//	+0x18  interrupt: raise source 0 before this many more instructions have run unmasked.
//	       Outside a call, all that runs from here is counted as the call "interrupted".
//	+0x1c  figure: add this number to the named figure
package meter

import (
	"fmt"
	"strings"

	"github.com/mmgen/mmgen/tools/internal/board"
)

const (
	base = 0x20000000
	span = 4 << 10

	interruptSource = 0
	longestName     = 200
)

const (
	textAddress = 4 * iota
	textLength
	watch
	scene
	begin
	end
	interruptAt
	figure
)

// Report is all that a run measured.
type Report struct {
	Readings   []*Reading     `json:"readings"` // in order of first appearance
	Figures    map[string]int `json:"figures"`
	Inlined    []uint32       `json:"inlined"`    // the watched functions that hold their call's code
	Interrupts int            `json:"interrupts"` // raised on request
	Masked     int            `json:"masked"`     // the longest run since the meter's first use, but for a C kernel's own; set by Finish
}

// Meter is the device.
type Meter struct {
	Report
	board *board.Board
	err   error

	textAddress, textLength uint32
	scene                   string
	readings                map[[2]string]*Reading // by scene and call
	wrappers                map[uint32]*wrapper    // by address
	lowest, highest         uint32                 // of those addresses
	hooks                   map[uint32]bool        // by address
	used                    bool
	call                    call
	countdown               uint32
}

// Attach fits a meter to a board.
func Attach(b *board.Board) (*Meter, error) {
	m := &Meter{
		Report:   Report{Figures: map[string]int{}},
		board:    b,
		readings: map[[2]string]*Reading{},
		wrappers: map[uint32]*wrapper{},
		lowest:   ^uint32(0),
		hooks:    hooksOf(b.Image()),
	}
	for _, s := range b.Image().Symbols {
		if s.Function && strings.HasSuffix(s.Name, "_hook_lock") {
			b.TimeOnlyRunsFrom(s) // A kernel also masks to switch threads, and that is no run of the manager's.
		}
	}
	return m, b.MapDevice(base, span, m)
}

// Finish completes the report, and returns the firmware's first misuse of the device.
func (m *Meter) Finish() error {
	m.Masked = int(m.board.TakeLongestMasked())
	return m.err
}

// Read returns zero.
func (m *Meter) Read(uint32) uint32 { return 0 }

// Write acts on a register.
func (m *Meter) Write(offset, value uint32) {
	if !m.used {
		m.used = true
		m.board.TakeLongestMasked() // The start-up code runs masked.
	}
	switch offset {
	case textAddress:
		m.textAddress = value
	case textLength:
		m.textLength = value
	case watch:
		m.watch(m.name(), value)
	case scene:
		m.finish()
		if m.scene = ""; value != 0 {
			m.scene = m.name()
		}
		m.follow()
	case begin:
		if m.finish(); m.scene != "" {
			m.start(m.name(), nil)
		}
	case end:
		m.countdown = 0
		m.finish()
		m.follow()
	case interruptAt:
		m.countdown = value
		if m.call.reading == nil {
			m.start(interruptedCall, nil)
		}
		m.follow()
	case figure:
		m.Figures[m.name()] += int(int32(value))
	default:
		m.refuse(fmt.Errorf("there is no register at +%#x", offset))
	}
}

// follow looks at instructions only during a scene or a call, since that is slow.
func (m *Meter) follow() {
	if m.scene == "" && m.call.reading == nil {
		m.board.OnInstruction(nil)
	} else {
		m.board.OnInstruction(m.count)
	}
}

func (m *Meter) countDown() (raised bool) {
	if m.board.Masked() {
		return false
	}
	m.countdown--
	if m.countdown == 0 {
		m.Interrupts++
		m.board.Raise(interruptSource)
	}
	return m.countdown == 0
}

func (m *Meter) name() string {
	text := make([]byte, min(m.textLength, longestName))
	if err := m.board.Read(m.textAddress, text); err != nil {
		m.refuse(err)
	}
	return string(text)
}

func (m *Meter) refuse(err error) {
	if m.err == nil {
		m.err = fmt.Errorf("the meter: %w", err)
	}
}
