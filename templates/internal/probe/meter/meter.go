// Package meter drives the device with which the board model counts instructions.
// No real board has it. tools/internal/meter is the other side, and describes the registers.
package meter

import "unsafe"

const (
	base uintptr = 0x20000000

	textAddress = base + 0x00
	textLength  = base + 0x04
	watch       = base + 0x08
	scene       = base + 0x0c
	begin       = base + 0x10
	end         = base + 0x14
	interruptAt = base + 0x18
	figure      = base + 0x1c
)

// Watch has every call of the function f counted, under a name. Since f's address
// leaves the program, the compiler cannot fit f to the arguments that it gets here.
func Watch[F any](name string, f F) {
	type funcValue struct{ context, code uintptr } // as TinyGo lays it out
	text(name)
	write(watch, (*funcValue)(unsafe.Pointer(&f)).code)
}

// Scene starts counting, and files what follows under a name.
func Scene(name string) {
	text(name)
	write(scene, 1)
}

// Pause stops counting until the next Scene, so that the emulator runs at full speed.
func Pause() { write(scene, 0) }

// Begin counts all that runs until End as one call, whichever goroutine runs it.
func Begin(name string) {
	text(name)
	write(begin, 1)
}

// End ends what Begin or InterruptAt began, or a watched call that has gone to sleep.
func End() { write(end, 1) }

// InterruptAt raises InterruptSource before the nth instruction from now, counting
// from 1 and only those that run with interrupts enabled.
func InterruptAt(n int) { write(interruptAt, uintptr(n)) }

// InterruptSource is one that no device of the board model uses.
const InterruptSource = 0

// Figure reports a number that the firmware worked out itself.
func Figure(name string, value int) {
	text(name)
	write(figure, uintptr(value))
}

func text(s string) {
	write(textAddress, uintptr(unsafe.Pointer(unsafe.StringData(s))))
	write(textLength, uintptr(len(s)))
}
