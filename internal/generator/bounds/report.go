package bounds

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/bounds/follow"
	"github.com/mmgen/mmgen/spec"
)

// arm920t is the one core whose cycles are known.
const arm920t = "arm920t"

// Report has the bounds of a manager.
type Report struct {
	CPU    string
	Masked *follow.Run // the longest of all; nil if a feature takes the bound away
	Calls  []Call
	Image  *follow.Image

	spec  *spec.Spec
	notes []string
	lost  []loss
}

// Call has the bounds of one public call.
type Call struct {
	Name      string
	InHandler bool
	Masked    *follow.Run // nil if a feature takes the bound away
	Whole     *follow.Run // the same, and nil unless the call is safe in a handler
	Stack     int
}

// A loss is the calls of which a feature takes one kind of bound away.
type loss struct {
	key, bound string
	calls      []string
}

// The kinds of bound that a feature can take away.
const (
	maskedRun = "the masked run"
	wholeCall = "the whole call"
)

func (m *Manager) newReport(image *follow.Image, cpu string) *Report {
	return &Report{CPU: cpu, Image: image, spec: m.Spec, notes: m.notes}
}

func (r *Report) add(c publicCall, limits follow.Limits) (err error) {
	call := Call{Name: c.name, InHandler: c.inHandler, Stack: limits.Stack}
	call.Masked, err = r.bounded(limits.Masked, maskedRun, c.name)
	if c.inHandler && err == nil {
		call.Whole, err = r.bounded(limits.Whole, wholeCall, c.name)
	}
	r.Calls = append(r.Calls, call)
	return err
}

func (r *Report) addLongestSection() error {
	longest, err := r.Image.LongestSection()
	if err == nil {
		r.Masked, err = r.bounded(longest, maskedRun, "")
	}
	if err != nil {
		return fmt.Errorf("the masked run cannot be bounded: %w", err)
	}
	return nil
}

// bounded returns a run if it has an end. An endless one is an error, unless a feature of the spec explains it.
func (r *Report) bounded(run *follow.Run, bound, call string) (*follow.Run, error) {
	if run.Endless == nil {
		return run, nil
	}
	key := r.featureAgainst(bound, call)
	if key == "" {
		return nil, run.Endless
	}
	i := slices.IndexFunc(r.lost, func(l loss) bool { return l.key == key && l.bound == bound })
	if i < 0 {
		i, r.lost = len(r.lost), append(r.lost, loss{key: key, bound: bound})
	}
	if call != "" {
		r.lost[i].calls = append(r.lost[i].calls, call)
	}
	return nil, nil
}

// featureAgainst returns the key of a feature that makes work grow with the sizes of buffers or tables, or "".
func (r *Report) featureAgainst(bound, call string) string {
	switch on := r.spec.Features; {
	case on.Guards:
		return "features.guards"
	case bound == maskedRun:
		return ""
	case on.Wipe:
		return "features.wipe"
	case on.Overlap:
		return "features.overlap"
	case on.ShareCollects && strings.HasSuffix(strings.ToLower(call), "share"):
		return "features.share_collects"
	}
	return ""
}

// Notes says what the figures leave out, and which bounds the spec's features take away.
func (r *Report) Notes() []string {
	notes := slices.Clone(r.notes)
	for _, l := range r.lost {
		note := fmt.Sprintf("%s takes away the bound on %s", l.key, l.bound)
		if len(l.calls) > 0 {
			note += " of " + strings.Join(l.calls, ", ")
		}
		notes = append(notes, note+".")
	}
	if r.spec.Kernel == spec.KernelC {
		notes = append(notes, "Your hooks are left out, in time and in stack. Those that lock, unlock and wake add to the masked run.")
	} else {
		notes = append(notes, "Your hooks, which are the functions that you pass in, are left out. So are the sections of TinyGo's clock, timers and scheduler.")
	}
	if on := r.spec.Features; len(r.Calls) > 0 && !r.spec.Static && on.Compaction && !on.Overlap && !on.NoOverlap {
		notes = append(notes, "A whole call is that of a handler which acts as System.")
	}
	return notes
}

// Stack returns the call that takes the most stack, or a zero one if there are no calls.
func (r *Report) Stack() (deepest Call) {
	for _, c := range r.Calls {
		if c.Stack > deepest.Stack {
			deepest = c
		}
	}
	return deepest
}

// OverBudget says what is over the budget, and by how much.
func (r *Report) OverBudget(b spec.Budget) (complaints []string) {
	switch {
	case b.Masked == 0:
	case r.Masked == nil:
		complaints = append(complaints, fmt.Sprintf("budget.masked is %d, but features.guards takes away the bound on the masked run", b.Masked))
	case r.Masked.Instructions > b.Masked:
		complaints = append(complaints, fmt.Sprintf("interrupts may be masked for %d instructions%s, which is %d over budget.masked of %d",
			r.Masked.Instructions, r.longestIn(), r.Masked.Instructions-b.Masked, b.Masked))
	}
	if deepest := r.Stack(); b.Stack != 0 && deepest.Stack > b.Stack {
		complaints = append(complaints, fmt.Sprintf("%s may take %d bytes of stack, which is %d over budget.stack of %d",
			deepest.Name, deepest.Stack, deepest.Stack-b.Stack, b.Stack))
	}
	return complaints
}

// longestIn names a call that has the longest masked run, if any has.
func (r *Report) longestIn() string {
	for _, c := range r.Calls {
		if c.Masked.Instructions == r.Masked.Instructions {
			return " in " + c.Name
		}
	}
	return ""
}
