package layout

import (
	"slices"

	"github.com/mmgen/mmgen/spec"
)

// Flags returns the constants by which the templates are specialised.
func (l *Layout) Flags() map[string]bool {
	s, on := l.Spec, l.Spec.Features
	compaction, sharing := l.Heap && on.Compaction, l.Managed && on.Sharing
	garbageFree, stats, quotas := l.Managed && on.GarbageFree, l.Managed && on.Stats, l.Managed && on.Quotas
	static := l.Managed && !l.Heap
	flags := map[string]bool{
		"hasTasks":     l.Managed,
		"hasStatic":    static,
		"hasHeap":      l.Heap,
		"hasPools":     len(l.Pools) > 0,
		"hasRaw":       len(l.Raw) > 0,
		"hasTaskPools": s.TaskPools > 0,
		"hasQueues":    len(s.Queues) > 0,
		"hasRegions":   len(l.Regions) > 1,
		"hasChunks":    l.Heap && len(l.Pools)+s.TaskPools > 0,
		"hasAlign":     l.ArenaAlign > Granule,
		"hasFixed":     slices.ContainsFunc(l.Pools, func(p Pool) bool { return p.Kind == spec.KindFixed }),
		"hasTypes":     slices.ContainsFunc(l.Typed(), Pool.Managed),
		"hasRawTypes":  slices.ContainsFunc(l.Raw, func(p Pool) bool { return p.GoType != nil }),
		"onePool":      static && len(l.Pools) == 1,
		"manyWords":    l.dimensions().words > len(l.Pools),

		"hasCompaction":  compaction,
		"hasGarbageFree": garbageFree,
		"hasSharing":     sharing,
		"hasStats":       stats,
		"hasHeapStats":   stats && l.Heap,
		"hasTrace":       l.Managed && on.Trace,
		"hasQuotas":      quotas,
		"hasGuards":      on.Guards,
		"hasReuse":       on.Guards && len(l.Pools)+s.TaskPools > 0,
		"hasCallers":     on.Guards && l.Managed && s.Kernel != spec.KernelC,
		"hasWipe":        on.Wipe,
		"hasTotals":      l.Heap || sharing || stats || quotas || len(s.Queues) > 0 || l.Managed && s.Kernel == spec.KernelC,
		"moveShared":     compaction && sharing && on.MoveShared,
		"mayOverlap":     compaction && on.Overlap,
		"overlapToServe": compaction && !on.Overlap && !on.NoOverlap,
		"shareCollects":  sharing && garbageFree && on.ShareCollects,
		"firstFit":       l.Heap && s.Heap.Policy == spec.PolicyFirstFit,
		"strictOrder":    l.Heap && l.sleeps() && s.Heap.Order == spec.OrderStrict,

		"hasRequests":       l.Heap || l.sleeps() || l.Managed && on.Trace,
		"hasLowMemory":      l.Heap || l.sleeps(),
		"sweepsInStrides":   l.Heap, // a search's pause is dear
		"hasQuickPins":      l.Heap,
		"freeIsAlwaysQuick": static && !sharing && !on.Wipe,
		"usesMemset":        l.Heap || s.Target == spec.TargetS3C2800,

		"hasLock":       s.Kernel != spec.KernelNone,
		"hasSleep":      l.sleeps(),
		"hasGoroutines": l.Managed && s.Kernel == spec.KernelGo,
		"hasPointers":   l.Heap && s.Kernel == spec.KernelC,
		"hasSlabs":      l.Slabs(),
		"hasHooks":      s.Kernel == spec.KernelC,
		"inC":           false, // gen sets it for the source that it translates

		"onBoard":         s.Target != spec.TargetHost,
		"inlinesClosures": s.Target != spec.TargetHost && s.Kernel == spec.KernelNone,
		"twoCompilers":    l.TwoCompilers(),
		"hasSections":     s.Target == spec.TargetS3C2800,
		"hasCLZ":          s.Target != spec.TargetS3C2800,
		"wideWord":        s.BitmapWord == 64,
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

func (l *Layout) sleeps() bool { return l.Managed && l.Spec.Kernel != spec.KernelNone }

// Slabs reports whether small C pointers share blocks. Guards need a block for each, to put a canary after it.
func (l *Layout) Slabs() bool {
	return l.Heap && l.Spec.Kernel == spec.KernelC && l.Spec.Features.Slabs && !l.Spec.Features.Guards
}
