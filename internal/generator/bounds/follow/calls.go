package follow

import (
	"regexp"
	"slices"

	"github.com/mmgen/mmgen/internal/generator/bounds/arm"
	"github.com/mmgen/mmgen/internal/generator/bounds/source"
)

// These are the functions that are not followed.
var (
	lockHook   = regexp.MustCompile(`_hook_lock$`)
	unlockHook = regexp.MustCompile(`_hook_unlock$`)
	// In Go, the program's own code is reached through an interface, or lies in its main package.
	otherHook = regexp.MustCompile(`_hook_\w+$|\$invoke$|^\(?\*?main\.`)
	// Where a debugger is the console, it does the printing.
	debugger = regexp.MustCompile(`^s3c2800_semihost$`)
	panics   = regexp.MustCompile(`^runtime\.\w*[pP]anic\w*$`)
)

// call returns the edges for each way in which a call can end.
func (w *walk) call(e edge, s state, in *arm.Instruction, flow arm.Flow) (edges []edge, _ error) {
	callee, err := w.callee(s, in, flow)
	if err != nil {
		return nil, err
	}
	bytes, _ := s.registers.Stack()
	w.stack = max(w.stack, bytes+callee.stack)
	s.registers = s.registers.Forgotten()
	for locks, inside := range callee.exits {
		if inside.whole == nil {
			continue
		}
		var more []edge
		after := e.then(edge{span: inside})
		switch s.locks = locks; {
		case locks == stopped:
			more = w.stop(after)
		case flow.Tail:
			more, err = w.leave(after, s, in)
		case w.endsFunction(in):
			more = w.stop(after) // The compiler knows that this call does not return.
		default:
			more, err = w.goTo(after, s, in.Next)
		}
		if err != nil {
			return nil, err
		}
		edges = append(edges, more...)
	}
	return edges, nil
}

func (w *walk) endsFunction(in *arm.Instruction) bool {
	next := w.code.Instructions[in.Next]
	return next == nil || next.Function != in.Function
}

func (w *walk) callee(s state, in *arm.Instruction, flow arm.Flow) (*summary, error) {
	outsideSections := w.onlySections && s.locks == 0
	if len(flow.Targets) == 0 {
		if outsideSections || w.source.CallsHook(in.Address) {
			return leftOut(s.locks), nil
		}
		return nil, w.errorAt(in.Address, "makes an indirect call, and no comment says that this is a hook")
	}
	start := state{address: flow.Targets[0], locks: s.locks, registers: arm.AtEntry()}
	switch name := w.code.Functions[start.address]; {
	case lockHook.MatchString(name):
		return leftOut(s.locks + 1), nil
	case unlockHook.MatchString(name):
		return leftOut(max(s.locks-1, 0)), nil
	case panics.MatchString(name):
		return leftOut(stopped), nil
	case otherHook.MatchString(name), debugger.MatchString(name), outsideSections && !w.isManagers(start.address):
		return leftOut(s.locks), nil
	case s.exact:
		start.registers, start.exact = s.registers.Passed(), true
	case byteHelper.MatchString(name):
		return w.summariseHelper(start, s.registers, in)
	}
	return w.summarise(start)
}

// leftOut is the summary of a function that counts for nothing, and returns with so many locks.
func leftOut(locks int) *summary {
	var sum summary
	sum.exits[locks] = stay
	return &sum
}

// isManagers reports whether the manager's source declares the function at an address.
func (a *analysis) isManagers(function uint32) bool {
	places := a.source.Places(function)
	return len(places) > 0 && a.source.InManager(places[len(places)-1])
}

// masksForOthers reports whether an instruction is known to mask interrupts for code that is
// not the manager's, such as TinyGo's clock and scheduler. If that is in doubt, it counts as the manager's.
func (a *analysis) masksForOthers(in *arm.Instruction) bool {
	places := a.source.Places(in.Address)
	i := slices.IndexFunc(places, func(p source.Place) bool { return p.Function == "interrupt.Disable" })
	return i >= 0 && i+1 < len(places) && places[i+1].Line != 0 && !a.source.InManager(places[i+1])
}

// switchesStacks reports whether in passes the core to another goroutine. When this one runs again, its stack is as it was.
func switchesStacks(in *arm.Instruction) bool {
	return in.Function == "tinygo_swapTask" && in.Text == "mov sp, r0"
}
