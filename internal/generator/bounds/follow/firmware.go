package follow

import (
	"errors"
	"maps"
	"slices"

	"github.com/mmgen/mmgen/internal/generator/bounds/source"
)

// LongestSection returns the longest masked run of the manager anywhere in a program,
// also where the compiler has inlined a call into the program's own functions.
func (m *Image) LongestSection() (*Run, error) {
	a := m.newAnalysis()
	a.onlySections = true
	starts, err := a.waysIn()
	if err != nil {
		return nil, err
	}
	longest := nothing
	for _, function := range starts {
		limits, err := a.limits(function)
		if err != nil {
			return nil, err
		}
		longest = longest.or(limits.Masked)
	}
	if longest.Instructions == 0 && longest.Endless == nil {
		return nil, errors.New("nothing in the program takes the manager's lock")
	}
	return longest, nil
}

// waysIn returns the functions from which all of the manager's code is reached: the program's
// own that use it, and those of the manager that are only called through a pointer.
func (a *analysis) waysIn() (starts []uint32, _ error) {
	usesManager, called := map[string]bool{}, map[uint32]bool{}
	for address, in := range a.code.Instructions {
		places := a.source.Places(address)
		if i := slices.IndexFunc(places, isLockHook); i >= 0 && slices.ContainsFunc(places[i:], a.source.InManager) {
			return nil, errors.New("the lock's hook is inlined into the manager, so its sections cannot be found; link without -flto")
		}
		target, direct := in.Target()
		callsManager := direct && a.code.Functions[target] != "" && a.code.Functions[target] != in.Function && a.isManagers(target)
		if callsManager {
			called[target] = true
		}
		if callsManager || slices.ContainsFunc(places, a.source.InManager) {
			usesManager[in.Function] = true
		}
	}
	for _, address := range slices.Sorted(maps.Keys(a.code.Functions)) {
		if usesManager[a.code.Functions[address]] && !called[address] {
			starts = append(starts, address)
		}
	}
	return starts, nil
}

func isLockHook(p source.Place) bool { return lockHook.MatchString(p.Function) }
