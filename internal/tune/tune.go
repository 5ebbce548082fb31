// Package tune finds the spec that serves a recorded load in the least RAM.
//
// A profile of the load and the layout's arithmetic choose the pools. Replays
// on the generated manager then find the arena, and prove the result.
package tune

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/mmgen/mmgen/internal/layout"
	"github.com/mmgen/mmgen/internal/replay"
	"github.com/mmgen/mmgen/internal/trace"
	"github.com/mmgen/mmgen/spec"
)

// DefaultMaxPools bounds the pools, unless the load was recorded with more.
const DefaultMaxPools = 16

// Options say what to tune for.
type Options struct {
	// Base gives what a load does not decide: target, features, board and raw
	// pools. It defaults to the spec that the load was recorded with.
	Base     *spec.Spec
	Assume   replay.Assumption // the default is Movable, unless Base has no compaction
	Headroom int               // percent, added to every limit
	MaxPools int               // managed ones; negative for the default
	Progress func(doing string)
}

// Tuned is a spec and its proof.
type Tuned struct {
	*replay.Result       // of the spec, which served every request
	LeastRAM       int   // without headroom
	StaticRAM      int64 // of static power-of-two pools
	Headroom       int
	Merged         []string // recorded pools that are gone

	demand     demand
	leastArena int
}

type tuner struct {
	load     *trace.Load
	opts     Options
	base     *spec.Spec
	profile  *profile
	prices   prices
	maxPools int
	workshop *replay.Workshop
	replays  int
}

// Tune finds a spec for a load.
func Tune(ctx context.Context, w *replay.Workshop, load *trace.Load, opts Options) (*Tuned, error) {
	t := &tuner{load: load, opts: opts, workshop: w}
	if err := t.prepare(); err != nil {
		return nil, err
	}
	winner, least, err := t.search(ctx)
	if err != nil {
		return nil, err
	}
	tuned := &Tuned{
		Result: least, LeastRAM: least.Layout.RAM, Headroom: opts.Headroom,
		demand: winner.demand, leastArena: least.Layout.Spec.Heap.Size,
	}
	if opts.Headroom > 0 {
		roomy := &trial{draft: winner.draft.withHeadroom(opts.Headroom), demand: winner.demand}
		arena := raise(int64(tuned.leastArena), opts.Headroom)
		if tuned.Result, _, err = t.grow(ctx, roomy, arena, arena/precision, math.MaxInt64); err != nil {
			return nil, err
		}
	}
	for _, p := range load.Pools {
		if !poolSet(winner.draft.Pools).has(p.Name) {
			tuned.Merged = append(tuned.Merged, p.Name)
		}
	}
	tuned.StaticRAM, err = staticRAM(load)
	return tuned, err
}

func (t *tuner) prepare() (err error) {
	base := cmp.Or(t.opts.Base, t.load.Spec)
	if base == nil {
		if base, err = spec.Parse("defaults", []byte("{heap: {size: 8}, features: {sharing: false}}")); err != nil {
			return err
		}
	}
	t.base = new(*base)
	features := &t.base.Features
	if t.opts.Assume == "" && !features.Compaction {
		t.opts.Assume = replay.Fixed
	}
	features.Compaction = t.opts.Assume != replay.Fixed
	features.Sharing = features.Sharing || t.load.PeakShares > 0
	if t.opts.Progress == nil {
		t.opts.Progress = func(string) {}
	}
	t.opts.Progress("profiling the load")
	t.profile, err = newProfile(t.load, features.GarbageFree)
	return err
}

// search replays the promising pool sets, and returns the one that took least.
func (t *tuner) search(ctx context.Context) (winner *trial, best *replay.Result, err error) {
	t.opts.Progress("choosing pools")
	required, optional, err := t.candidates()
	if err != nil {
		return nil, nil, err
	}
	if t.prices, err = t.price(slices.Concat(required, optional)); err != nil {
		return nil, nil, err
	}
	finalists := []estimate{t.choose(required, optional, pooled)}
	if t.opts.Assume == replay.Fixed {
		// No arithmetic tells how fixed buffers will scatter, so more sets get a replay.
		finalists = append(finalists, t.choose(required, optional, kept), t.estimate(t.inOrder(required), pooled))
	}
	for i, e := range finalists {
		if slices.ContainsFunc(finalists[:i], func(other estimate) bool { return slices.Equal(other.set, e.set) }) {
			continue
		}
		d, err := measure(t.load, e.set, t.base.Features.GarbageFree)
		if err != nil {
			return nil, nil, err
		}
		tr := &trial{draft: t.draft(e.set, d), demand: d}
		r, err := t.shrink(ctx, tr, e.arena, tr.ceiling(best))
		if err != nil {
			return nil, nil, err
		}
		if r != nil && (best == nil || r.Layout.RAM < best.Layout.RAM) {
			winner, best = tr, r
		}
	}
	return winner, best, nil
}

// ceiling is the arena past which a trial would lose to the best so far.
func (tr *trial) ceiling(best *replay.Result) int64 {
	l, err := layout.New(tr.draft.withArena(tr.demand.bytes))
	if best == nil || err != nil {
		return math.MaxInt64
	}
	return int64(best.Layout.RAM - (l.RAM - l.Arena))
}
