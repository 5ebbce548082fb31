// Package tune finds the spec that serves a recorded load in the least RAM.
//
// A profile of the load and the layout's arithmetic choose the pools. Replays
// on the generated manager then find the arena, and prove the result.
package tune

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/tuning/replay"
	"github.com/mmgen/mmgen/internal/tuning/trace"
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
	// Base gives what a load does not decide: target, features, board, queues, regions and raw
	// pools. It defaults to the spec that the load was recorded with, less its trace ring.
	// If it has static pools, so has the result, unless a heap takes less RAM.
	Base     *spec.Spec
	Assume   replay.Assumption // replay.DefaultAssumption gives the default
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
	Choice         string   // why static pools got a heap, or did not; empty if there was one already

	demand     demand
	kept       keptLimits
	dealt      bool // the arena has room for the slabs of the kept tasks
	leastArena int
	regions    regions // of the base
	queueNotes []string
	dropped    []string // managed pools of the base, which the load does not name
	lostRing   bool     // the recorded spec had a trace ring, and nobody asked to keep it
}

type tuner struct {
	load               *trace.Load
	dealt              *trace.Load // the same requests made by the kept tasks, or nil if that changes nothing
	kept               keptLimits
	opts               Options
	base               *spec.Spec // with a heap in one piece, whatever it was given with
	regions            regions    // that it was given with
	queueNotes         []string
	static             bool    // it was given without a heap
	named              poolSet // the pools that code may name
	required, optional poolSet
	profile            *profile
	prices             prices
	maxPools           int
	workshop           *replay.Workshop
	replays            int
}

// Tune finds a spec for a load.
func Tune(ctx context.Context, w *replay.Workshop, load *trace.Load, opts Options) (*Tuned, error) {
	if load.PeakBytes > largestArena {
		return nil, fmt.Errorf("%w: it has %d bytes in use at once, and an arena holds at most %d", ErrNoSpec, load.PeakBytes, largestArena)
	}
	t := &tuner{load: load, opts: opts, workshop: w, kept: limitsToKeep(opts.Base, load)}
	defer t.close()
	if err := t.prepare(); err != nil {
		return nil, err
	}
	tuned, err := t.best(ctx)
	if err != nil {
		return nil, err
	}
	tuned.regions, tuned.queueNotes = t.regions, t.queueNotes
	tuned.lostRing = opts.Base == nil && load.Spec != nil && load.Spec.Features.Trace
	for _, p := range t.named {
		if !poolSet(tuned.Layout.Spec.Pools).has(p.Name) {
			tuned.Merged = append(tuned.Merged, p.Name)
		}
	}
	for _, p := range t.base.Pools {
		if !poolSet(tuned.Layout.Spec.Pools).has(p.Name) && !t.named.has(p.Name) {
			tuned.dropped = append(tuned.dropped, p.Name)
		}
	}
	tuned.StaticRAM, err = baselineRAM(load)
	return tuned, err
}

func (t *tuner) close() {
	if t.dealt != nil {
		_ = t.dealt.Close() // a file that is left over changes no result
	}
}

// withHeap finds the best spec that has a heap.
func (t *tuner) withHeap(ctx context.Context) (*Tuned, error) {
	winner, arena, err := t.search(ctx)
	if err != nil {
		return nil, err
	}
	if len(t.regions) > 0 {
		return winner.finishInRegions(ctx, arena)
	}
	return winner.finish(ctx, arena)
}

// finish proves a draft in an arena of some size or more, and again with headroom.
func (tr *trial) finish(ctx context.Context, arena int64) (*Tuned, error) {
	least, err := tr.prove(ctx, arena)
	if err == nil && least.Layout.Slabs() && !tr.isDealt() && least.PeakBlocks < least.Layout.Blocks {
		// The search has allowed a block for each slab that the arena could hold. The load needs fewer.
		tr.draft.pointers = min(tr.draft.pointers, least.PeakBlocks)
		least, err = tr.prove(ctx, int64(least.Layout.Arena))
	}
	if err != nil {
		return nil, err
	}
	headroom := tr.opts.Headroom
	tuned := &Tuned{
		Result: least, LeastRAM: least.Layout.RAM, Headroom: headroom,
		demand: tr.demand, kept: tr.kept, dealt: tr.isDealt(), leastArena: least.Layout.Arena,
	}
	if headroom > 0 {
		tr.draft = tr.draft.withHeadroom(headroom)
		tuned.Result, err = tr.prove(ctx, raise(int64(tuned.leastArena), headroom))
	}
	if errors.Is(err, ErrNoSpec) {
		return nil, fmt.Errorf("%w; it is served with --headroom 0", err)
	}
	return tuned, err
}

func (t *tuner) prepare() error {
	defaults, err := spec.Parse("defaults", []byte("{version: 2, heap: {size: 8}}"))
	if err != nil {
		return err
	}
	t.base = new(*cmp.Or(t.opts.Base, t.load.Spec, defaults))
	t.static, t.base.Static = t.base.Static, false
	t.regions, t.base.Regions = t.base.Regions, nil
	t.base.Queues, t.queueNotes = queuesFor(t.base, t.load)
	t.named = slices.Clone(t.load.Pools)
	for _, p := range t.base.Pools {
		if (t.static || inFamily(t.base)) && !isRaw(p) && !t.named.has(p.Name) {
			t.named = append(t.named, p)
		}
	}
	features := &t.base.Features
	if t.opts.Base == nil {
		// The ring was there to make the recording, and can outweigh all the rest.
		features.Trace, t.base.TraceEvents = false, defaults.TraceEvents
	}
	t.opts.Assume = cmp.Or(t.opts.Assume, replay.DefaultAssumption(t.base, t.load))
	features.Compaction = t.opts.Assume != replay.Fixed
	features.Sharing = features.Sharing || t.load.PeakShares > 0
	if t.opts.Progress == nil {
		t.opts.Progress = func(string) {}
	}
	return t.study()
}

// study profiles the load, as pointers if that is what a replay will make of it.
func (t *tuner) study() (err error) {
	if !t.static && t.base.Kernel == spec.KernelC && t.opts.Assume == replay.Fixed {
		t.load = t.load.AsPointers()
	}
	if err := t.deal(); err != nil {
		return err
	}
	t.opts.Progress("profiling the load")
	if t.profile, err = newProfile(t.load, t.base.Features.GarbageFree); err != nil {
		return err
	}
	t.opts.Progress("choosing pools")
	if t.required, t.optional, err = t.candidates(); err != nil {
		return err
	}
	t.prices, err = t.price(slices.Concat(t.required, t.optional, poolSet{t.catchAll()}))
	return err
}

// search replays the promising pool sets, and returns the one that took least RAM, and its arena.
func (t *tuner) search(ctx context.Context) (winner *trial, arena int64, err error) {
	required, optional := t.required, t.optional
	finalists := []estimate{t.choose(required, optional, pooled)}
	if t.opts.Assume == replay.Fixed {
		// No arithmetic tells how fixed buffers will scatter, so more sets get a replay.
		finalists = append(finalists, t.choose(required, optional, kept), t.estimate(t.inOrder(required), pooled))
	}
	leastRAM := math.MaxInt
	enter := func(tr *trial, guess int64) (int64, error) {
		least, err := tr.leastArena(ctx, guess)
		if err != nil {
			return 0, err
		}
		needed := least + tr.spareSlabs()
		l, err := layout.New(tr.draft.withArena(needed))
		if err == nil && l.RAM < leastRAM {
			winner, arena, leastRAM = tr, needed, l.RAM
		}
		return least, err
	}
	for i, e := range finalists {
		if slices.ContainsFunc(finalists[:i], func(other estimate) bool { return slices.Equal(other.set, e.set) }) {
			continue
		}
		tr, err := t.newTrial(e.set)
		if err != nil {
			return nil, 0, err
		}
		least, err := enter(tr, e.arena)
		if err != nil {
			return nil, 0, err
		}
		if tr.demand.pointers > 0 && !t.base.Features.Guards {
			// Slabs have tables, which a few pointers do not pay for.
			other := &trial{tuner: t, draft: tr.draft.withSlabs(!tr.draft.Features.Slabs), demand: tr.demand}
			if _, err := enter(other, least-least/4); err != nil {
				return nil, 0, err
			}
		}
		// A tenth over the estimate is worth a second try, if that can win back half of it.
		if len(e.set) < 2 || least <= raise(e.arena, 10) {
			continue
		}
		even := &trial{tuner: t, draft: tr.draft.withEvenChunks(), demand: tr.demand}
		r, err := even.serves(ctx, even.gauged, least-e.arena/20)
		if r != nil {
			_, err = enter(even, e.arena)
		}
		if err != nil {
			return nil, 0, err
		}
	}
	return winner, arena, nil
}
