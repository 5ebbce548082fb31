// Package tune finds the spec that serves a recorded load in the least RAM.
//
// A profile of the load and the layout's arithmetic choose the pools. Replays
// on the generated manager then find the arena, and prove the result.
package tune

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/loads/replay"
	"github.com/mmgen/mmgen/internal/loads/trace"
	"github.com/mmgen/mmgen/spec"
)

const (
	// DefaultMaxPools bounds the pools, unless the load was recorded with more.
	DefaultMaxPools = 16
	// DefaultHeadroom is a percentage.
	DefaultHeadroom = 10

	// largestArena is the most that a spec allows.
	largestArena = 1 << 30
)

// Options say what to tune for.
type Options struct {
	// Base gives what a load does not decide: target, features, board and raw
	// pools. It defaults to the spec that the load was recorded with, less its trace ring.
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
	lostRing   bool // the recorded spec had a trace ring, and nobody asked to keep it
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
	if load.PeakBytes > largestArena {
		return nil, fmt.Errorf("%w: it has %d bytes in use at once, and an arena holds at most %d", ErrNoSpec, load.PeakBytes, largestArena)
	}
	t := &tuner{load: load, opts: opts, workshop: w}
	if err := t.prepare(); err != nil {
		return nil, err
	}
	winner, arena, err := t.search(ctx)
	if err != nil {
		return nil, err
	}
	least, err := winner.prove(ctx, arena)
	if err != nil {
		return nil, err
	}
	tuned := &Tuned{
		Result: least, LeastRAM: least.Layout.RAM, Headroom: opts.Headroom,
		demand: winner.demand, leastArena: least.Layout.Spec.Heap.Size,
		lostRing: opts.Base == nil && load.Spec != nil && load.Spec.Features.Trace,
	}
	if opts.Headroom > 0 {
		winner.draft = winner.draft.withHeadroom(opts.Headroom)
		if tuned.Result, err = winner.prove(ctx, raise(int64(tuned.leastArena), opts.Headroom)); err != nil {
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

func (t *tuner) prepare() error {
	defaults, err := spec.Parse("defaults", []byte("{heap: {size: 8}, features: {sharing: false}}"))
	if err != nil {
		return err
	}
	t.base = new(*cmp.Or(t.opts.Base, t.load.Spec, defaults))
	features := &t.base.Features
	if t.opts.Base == nil {
		// The ring was there to make the recording, and can outweigh all the rest.
		features.Trace, t.base.TraceEvents = false, defaults.TraceEvents
	}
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

// search replays the promising pool sets, and returns the one that took least RAM, and its arena.
func (t *tuner) search(ctx context.Context) (winner *trial, arena int64, err error) {
	t.opts.Progress("choosing pools")
	required, optional, err := t.candidates()
	if err != nil {
		return nil, 0, err
	}
	if t.prices, err = t.price(slices.Concat(required, optional)); err != nil {
		return nil, 0, err
	}
	finalists := []estimate{t.choose(required, optional, pooled)}
	if t.opts.Assume == replay.Fixed {
		// No arithmetic tells how fixed buffers will scatter, so more sets get a replay.
		finalists = append(finalists, t.choose(required, optional, kept), t.estimate(t.inOrder(required), pooled))
	}
	leastRAM := math.MaxInt
	for i, e := range finalists {
		if slices.ContainsFunc(finalists[:i], func(other estimate) bool { return slices.Equal(other.set, e.set) }) {
			continue
		}
		d, err := measure(t.load, e.set, t.base.Features.GarbageFree)
		if err != nil {
			return nil, 0, err
		}
		tr := &trial{tuner: t, draft: t.draft(e.set, d), demand: d}
		least, err := tr.leastArena(ctx, e.arena)
		if err != nil {
			return nil, 0, err
		}
		l, err := layout.New(tr.draft.withArena(least))
		if err != nil {
			return nil, 0, err
		}
		if l.RAM < leastRAM {
			winner, arena, leastRAM = tr, least, l.RAM
		}
	}
	return winner, arena, nil
}
