package tune

import (
	"cmp"
	"fmt"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/tuning/trace"
	"github.com/mmgen/mmgen/spec"
)

// keptLimits are those that the traces could not show a need for, as the user's
// spec has them. Each is zero if the traces decide it, or if there is no spec.
type keptLimits struct {
	tasks, shares int
}

func limitsToKeep(base *spec.Spec, load *trace.Load) (k keptLimits) {
	base = cmp.Or(base, load.Spec)
	if base == nil {
		return k
	}
	if load.TasksUnknown {
		k.tasks = base.Tasks
	}
	if load.SharesUnknown && base.Features.Sharing {
		k.shares = base.Shares
		// The layout fills in the default. It fails for a base whose arena is too small, which can still be tuned.
		if l, err := layout.New(base); err == nil {
			k.shares = l.Shares
		}
	}
	return k
}

func (k keptLimits) notes() (notes []string) {
	if k.tasks > 0 {
		notes = append(notes, fmt.Sprintf("a trace names no tasks, so the spec's %d are kept; lower tasks if the program has fewer", k.tasks))
	}
	if k.shares > 0 {
		notes = append(notes, fmt.Sprintf("a trace cannot show sharing, so the spec's %d shares are kept", k.shares))
	}
	return notes
}

// deal prepares the load on which slabs are priced. A slab belongs to one task, so
// the pointers of several tasks take more room than the same pointers of one.
func (t *tuner) deal() (err error) {
	if t.dealt == nil && t.load.Pointers && t.kept.tasks > 1 {
		t.dealt, err = t.load.DealtAmong(t.kept.tasks)
	}
	return err
}

// isDealt reports whether the trial's draft must also serve the dealt load.
func (tr *trial) isDealt() bool {
	return tr.dealt != nil && tr.draft.Features.Slabs && !tr.draft.Features.Guards
}

// spareSlabs is the room, in bytes, for tasks that share the pointers less evenly than
// the dealt load has it. Each task but one may then have one more slab that is nearly empty.
func (tr *trial) spareSlabs() int64 {
	if !tr.isDealt() {
		return 0
	}
	return int64(tr.kept.tasks-1) * layout.SlabBytes
}
