// Package switches is copied into a manager whose faults are chosen at run
// time. Each mutated expression and statement asks it whether its fault is on.
package switches

import (
	"os"
	"runtime/debug"
	"strconv"
)

// mutantFuel is how many turns of loops one exported call may take. A sound manager
// on a small spec stays ten times below it, so more means an endless loop.
const mutantFuel = 500_000

// mutantSurvey is the value of MUTANT that switches no fault on, and prints the id of each switch that is reached.
const mutantSurvey = -1

var (
	mutantChosen, _ = strconv.Atoi(os.Getenv("MUTANT")) // 0: no fault
	mutantSpent     int
	mutantReached   [1 << 16]bool
)

// Endless recursion then ends at once.
func init() { debug.SetMaxStack(1 << 20) }

// MutantEnter starts every exported function.
func MutantEnter() { mutantSpent = 0 }

// MutantTurn starts the body of every loop.
func MutantTurn() {
	if mutantSpent++; mutantSpent > mutantFuel {
		mutantHang()
	}
}

// MutantAmong reports whether the chosen fault is one of a function's.
func MutantAmong(first, last int) bool {
	return first <= mutantChosen && mutantChosen <= last || mutantChosen == mutantSurvey
}

// MutantOn reports whether fault id is the chosen one.
func MutantOn(id int) bool {
	if mutantChosen == mutantSurvey && !mutantReached[id] {
		mutantReach(id)
	}
	return id == mutantChosen
}

func mutantReach(id int) {
	mutantReached[id] = true
	println("reached", id)
}

//go:noinline
func mutantHang() {
	println("endless loop")
	os.Exit(1)
}

// MutantPick returns faulty if fault id is on, and otherwise sound.
func MutantPick[T any](id int, sound, faulty T) T {
	if MutantOn(id) {
		return faulty
	}
	return sound
}

// MutantFlip negates b if fault id is on.
func MutantFlip(id int, b bool) bool { return b != MutantOn(id) }

type mutantInteger interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

// MutantLess is a < b, or a <= b if orEqual.
func MutantLess[T mutantInteger](a, b T, orEqual bool) bool { return a < b || orEqual && a == b }

// MutantMore is a > b, or a >= b if orEqual.
func MutantMore[T mutantInteger](a, b T, orEqual bool) bool { return a > b || orEqual && a == b }

// MutantShift shifts a by n bits, to the left or to the right.
func MutantShift[T, N mutantInteger](a T, n N, left bool) T {
	if left {
		return a << n
	}
	return a >> n
}

// MutantApply applies a binary operator, given as Go spells it.
func MutantApply[T mutantInteger](a, b T, operator string) T {
	switch operator {
	case "+":
		return a + b
	case "-":
		return a - b
	case "*":
		return a * b
	case "/":
		return a / b
	case "%":
		return a % b
	case "&":
		return a & b
	case "|":
		return a | b
	case "^":
		return a ^ b
	default:
		return a &^ b
	}
}
