package layout

import (
	"slices"

	"github.com/mmgen/mmgen/spec"
)

// Flags returns the constants by which the templates are specialised.
func (l *Layout) Flags() map[string]bool {
	s, on := l.Spec, l.Spec.Features
	compaction, sharing := l.Managed && on.Compaction, l.Managed && on.Sharing
	flags := map[string]bool{
		"hasHeap":      l.Managed,
		"hasPools":     len(l.Pools) > 0,
		"hasRaw":       len(l.Raw) > 0,
		"hasTaskPools": s.TaskPools > 0,
		"hasAlign":     l.ArenaAlign > Granule,
		"hasFixed":     slices.ContainsFunc(l.Pools, func(p Pool) bool { return p.Kind == spec.KindFixed }),

		"hasCompaction":  compaction,
		"hasGarbageFree": l.Managed && on.GarbageFree,
		"hasSharing":     sharing,
		"hasStats":       l.Managed && on.Stats,
		"hasTrace":       l.Managed && on.Trace,
		"hasQuotas":      l.Managed && on.Quotas,
		"hasGuards":      on.Guards,
		"moveShared":     compaction && sharing && on.MoveShared,
		"mayOverlap":     compaction && on.Overlap,
		"firstFit":       s.Heap.Policy == spec.PolicyFirstFit,

		"hasLock":       s.Kernel != spec.KernelNone,
		"hasSleep":      l.Managed && s.Kernel != spec.KernelNone,
		"hasGoroutines": l.Managed && s.Kernel == spec.KernelGo,
		"hasHooks":      s.Kernel == spec.KernelC,

		"onBoard":     s.Target != spec.TargetHost,
		"fewTasks":    l.dimensions().taskBits <= 5,
		"hasSections": s.Target == spec.TargetS3C2800,
		"hasCLZ":      s.Target != spec.TargetS3C2800,
		"wideWord":    s.BitmapWord == 64,
	}
	// With hooks it depends on the compiler, and the kernel's files say.
	if s.Kernel != spec.KernelC {
		flags["callersDie"] = s.Kernel == spec.KernelNone
	}
	// Elsewhere these depend on the compiler, and the lock's files say.
	if !l.TwoCompilers() {
		flags["masksInterrupts"], flags["linkerAligns"] = false, false
	}
	return flags
}

// TwoCompilers reports whether the package has files for TinyGo beside those for Go.
func (l *Layout) TwoCompilers() bool {
	return l.Spec.Target != spec.TargetHost || l.Spec.Kernel == spec.KernelC
}
