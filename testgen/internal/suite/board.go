//mmgen:file hasSelfTest

package suite

// SelfTest runs the generated suite on the board itself. It prints a line for
// each case and then PASS; at the first failure it prints why, and panics.
//
// It calls Init before and after each case, so nothing else may use the manager
// meanwhile, interrupt handlers included. Firmware that does not call it holds
// none of its code or RAM.
func SelfTest() {
	s := &suiteState
	s.runCase, s.abort, s.steps = suitePrintCase, suitePrintFailure, suiteSteps/suiteBoardShare
	s.allCases()
	println("PASS")
}

// suiteBoardShare makes the random run shorter on a board, which is slower.
const suiteBoardShare = 16

var suiteGroup, suiteCase string // being run

func suitePrintCase(group, name string, body func(*suite)) {
	suiteGroup, suiteCase = group, name
	suiteState.fresh(body)
	print("ok ", group, "/", name, "\n")
}

func suitePrintFailure(f suiteFailure) {
	print("FAIL ", suiteGroup, "/", suiteCase, ": ")
	f.write(func(text string) { print(text) }, func(n int) { print(n) })
	if s := &suiteState; s.seed != 0 {
		print(" (seed ", s.seed, ", call ", s.calls+1, ")")
	}
	println()
	panic("self-test failed")
}
