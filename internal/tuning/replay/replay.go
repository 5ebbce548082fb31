// Package replay runs a recorded load on the manager that a spec generates. It
// compiles that manager with package driver, using the go command.
package replay

import (
	"cmp"
	"context"
	"slices"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/tuning/replay/driver"
	"github.com/mmgen/mmgen/internal/tuning/trace"
	"github.com/mmgen/mmgen/spec"
)

// Assumption is what a figure takes for granted about the program's code.
type Assumption string

// The assumptions.
const (
	Movable Assumption = "movable"
	Fixed   Assumption = "fixed"
)

// Describe says what an assumption asks of the program.
func (a Assumption) Describe() string {
	if a == Fixed {
		return "fixed buffers: nothing is ever moved, so the code may keep plain pointers"
	}
	return "movable buffers: the code keeps handles, and pins a buffer only to use it"
}

// DefaultAssumption is Fixed for a spec that moves nothing, and for a trace of malloc in C.
func DefaultAssumption(s *spec.Spec, load *trace.Load) Assumption {
	if !s.Features.Compaction || s.Kernel == spec.KernelC && load.Spec == nil {
		return Fixed
	}
	return Movable
}

// Options say how to replay.
type Options struct {
	Assume Assumption // Fixed turns compaction off; DefaultAssumption gives the default
	// CopyBudget, if set, stops the replay at the first refusal, or once serving
	// requests has made compaction copy more bytes than this.
	CopyBudget int64
	Film       bool // take the samples and frames of a report
}

// Result is what came of a replay.
type Result struct {
	Layout *layout.Layout // of the spec as given
	Load   *trace.Load
	Assume Assumption
	driver.Outcome
}

// Replay runs a load on the manager of a spec.
func (w *Workshop) Replay(ctx context.Context, s *spec.Spec, load *trace.Load, opts Options) (*Result, error) {
	r, err := w.prepare(ctx, s, load, opts.Assume)
	if err != nil {
		return nil, err
	}
	return w.perform(ctx, r, driver.Job{CopyBudget: opts.CopyBudget, Film: opts.Film})
}

// prepare builds the program, and returns a Result that lacks only its Outcome.
func (w *Workshop) prepare(ctx context.Context, s *spec.Spec, load *trace.Load, assume Assumption) (r Result, err error) {
	l, err := layout.New(s)
	if err != nil {
		return r, err
	}
	if !l.Managed {
		return r, s.Errorf("pools", "the spec has raw pools only, and a replay needs a pool of another kind, or a heap")
	}
	r = Result{Layout: l, Load: load, Assume: Movable}
	if cmp.Or(assume, DefaultAssumption(s, load)) == Fixed || !s.Features.Compaction {
		r.Assume = Fixed
	}
	if r.Assume == Fixed && l.Heap && s.Kernel == spec.KernelC {
		r.Load = load.AsPointers()
	}
	return r, w.build(ctx, r.standIn(), load.Ops)
}

func (w *Workshop) perform(ctx context.Context, r Result, job driver.Job) (_ *Result, err error) {
	job.Path, job.Ops, job.PeakOp, job.NamedPools = r.Load.Path, r.Load.Ops, r.Load.PeakOp, len(r.Layout.Pools)
	job.Pointers = r.Load.Pointers
	for _, recorded := range r.Load.Pools {
		i := slices.IndexFunc(r.Layout.Pools, func(p layout.Pool) bool { return StandsFor(p.Pool, recorded) })
		job.Pools = append(job.Pools, driver.Pool(i+1))
	}
	for _, q := range r.Load.Queues {
		job.Depths = append(job.Depths, r.depthOf(q.Name))
	}
	if r.Outcome, err = w.run(ctx, job); err != nil {
		return nil, err
	}
	return &r, nil
}

// StandsFor reports whether p serves the requests that were made of a recorded
// pool. If no pool does, they go to the smallest that fits.
func StandsFor(p, recorded spec.Pool) bool { return p.Name == recorded.Name && p.Size >= recorded.Size }

// standIn is the spec that is compiled. Beyond the assumption, it differs only
// in what has no say in where memory goes: nobody sleeps, all is counted, and the queues are the load's.
func (r *Result) standIn() *spec.Spec {
	s := *r.Layout.Spec
	if s.Package, s.SkipTests = "mem", true; !r.Load.Pointers {
		s.Kernel = spec.KernelNone
	}
	s.Features.Stats, s.Features.Trace = true, false
	s.Features.Compaction = r.Assume == Movable
	s.Queues = r.standInQueues()
	return &s
}

// OwnerNames names each driver.Owner.
func (r *Result) OwnerNames() []string {
	var names []string
	for _, p := range r.Layout.Pools {
		names = append(names, "pool "+p.Name)
	}
	if r.Load.Pointers && r.Load.Spec == nil {
		return append(names, "task pools", "mm_malloc")
	}
	return append(names, "task pools", "heap blocks")
}
