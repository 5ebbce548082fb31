//go:build s3c2800

package interrupt

import "device/s3c2800"

// State is the CPSR before Disable.
type State uint32

//export s3c2800_mask
func mask() State

//export s3c2800_unmask
func unmask(State)

// Disable masks interrupts until the Restore that gets its result. Pairs nest.
// The compiler moves no memory access across either.
//
//go:inline
func Disable() State { return mask() }

// Restore undoes one Disable.
//
//go:inline
func Restore(state State) { unmask(state) }

var inHandler bool

// In tells whether an interrupt handler is running.
func In() bool { return inHandler }

// Enable lets the source interrupt, at once if it is pending.
func (i Interrupt) Enable() {
	state := Disable()
	s3c2800.Interrupts.INTMSK.SetBits(1 << i.num)
	Restore(state)
}

// Disable keeps the source from interrupting.
func (i Interrupt) Disable() {
	state := Disable()
	s3c2800.Interrupts.INTMSK.ClearBits(1 << i.num)
	Restore(state)
}

// serve runs the handlers of all that is pending.
//
//export s3c2800_interrupt
func serve() {
	inHandler = true
	pending := s3c2800.Interrupts.IRQPND.Get()
	s3c2800.Interrupts.SRCPND.Set(pending)
	dispatch(pending)
	inHandler = false
}

// The compiler replaces each call with the handlers that New was given for that source.
//
//go:linkname callHandlers runtime/interrupt.callHandlers
func callHandlers(source int)

// dispatch spells out every source, because callHandlers takes only constants.
// Those without a handler compile to nothing.
func dispatch(pending uint32) {
	// The clock goes first, so that the other handlers read the right time.
	if pending&(1<<s3c2800.IRQTimer0) != 0 {
		callHandlers(s3c2800.IRQTimer0)
	}
	if pending&(1<<0) != 0 {
		callHandlers(0)
	}
	if pending&(1<<1) != 0 {
		callHandlers(1)
	}
	if pending&(1<<2) != 0 {
		callHandlers(2)
	}
	if pending&(1<<3) != 0 {
		callHandlers(3)
	}
	if pending&(1<<4) != 0 {
		callHandlers(4)
	}
	if pending&(1<<5) != 0 {
		callHandlers(5)
	}
	if pending&(1<<6) != 0 {
		callHandlers(6)
	}
	if pending&(1<<7) != 0 {
		callHandlers(7)
	}
	if pending&(1<<8) != 0 {
		callHandlers(8)
	}
	if pending&(1<<9) != 0 {
		callHandlers(9)
	}
	if pending&(1<<10) != 0 {
		callHandlers(10)
	}
	if pending&(1<<11) != 0 {
		callHandlers(11)
	}
	if pending&(1<<12) != 0 {
		callHandlers(12)
	}
	if pending&(1<<13) != 0 {
		callHandlers(13)
	}
	if pending&(1<<15) != 0 {
		callHandlers(15)
	}
	if pending&(1<<16) != 0 {
		callHandlers(16)
	}
	if pending&(1<<17) != 0 {
		callHandlers(17)
	}
	if pending&(1<<18) != 0 {
		callHandlers(18)
	}
	if pending&(1<<19) != 0 {
		callHandlers(19)
	}
	if pending&(1<<20) != 0 {
		callHandlers(20)
	}
	if pending&(1<<21) != 0 {
		callHandlers(21)
	}
	if pending&(1<<22) != 0 {
		callHandlers(22)
	}
	if pending&(1<<23) != 0 {
		callHandlers(23)
	}
	if pending&(1<<24) != 0 {
		callHandlers(24)
	}
	if pending&(1<<25) != 0 {
		callHandlers(25)
	}
	if pending&(1<<26) != 0 {
		callHandlers(26)
	}
	if pending&(1<<27) != 0 {
		callHandlers(27)
	}
	if pending&(1<<28) != 0 {
		callHandlers(28)
	}
}
