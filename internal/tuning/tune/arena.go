package tune

import (
	"context"
	"errors"
	"fmt"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/generator/specyaml"
	"github.com/mmgen/mmgen/internal/tuning/replay"
	"github.com/mmgen/mmgen/spec"
)

// ErrNoSpec means that the search ended without a spec that serves the load.
var ErrNoSpec = errors.New("found no spec that serves the load")

const (
	// precision is the fraction of its size to which the least arena is found.
	precision = 256
	// regionPrecision is coarser, since each test of regions takes a build.
	regionPrecision = 32
	// mostMends bounds the limits raised in one search.
	mostMends = 64
	// mostCopies is how many bytes compaction may copy for each that is asked
	// for. An arena that serves only by thrashing counts as too small.
	mostCopies = 4
)

// A trial is a draft and what replays have shown of it.
type trial struct {
	*tuner
	draft  *draft
	demand demand
	mends  int
	gauge  *replay.Gauge // for the draft as it is now, or nil

	inRegions bool   // its arenas are laid over the base's regions
	shortfall string // why the latest arena was too small
}

// specFor returns the draft as a spec.
func (tr *trial) specFor(arena int64) *spec.Spec {
	s := tr.draft.withArena(arena)
	if tr.inRegions {
		tr.regions.cut(s, tr.prices.strides)
	}
	return s
}

func (t *tuner) newTrial(set poolSet) (*trial, error) {
	d, err := measure(t.load, set, t.base.Features.GarbageFree)
	return &trial{tuner: t, draft: t.draft(set, d), demand: d}, err
}

// A test replays the load on a spec, up to the first refusal.
type test func(context.Context, *spec.Spec) (*replay.Result, error)

func (tr *trial) copyBudget() int64 { return mostCopies * max(tr.load.TotalBytes, 1) }

// gauged is the quick test.
func (tr *trial) gauged(ctx context.Context, s *spec.Spec) (_ *replay.Result, err error) {
	if tr.gauge == nil || s.Heap.Size > tr.gauge.Largest() {
		roomy := tr.draft.withArena(min(4*int64(s.Heap.Size)+1<<10, largestArena))
		roomy.Target = spec.TargetHost // it need not fit the board
		load := tr.load
		if tr.isDealt() {
			load = tr.dealt
		}
		if tr.gauge, err = tr.workshop.NewGauge(ctx, *roomy, load); err != nil {
			return nil, err
		}
	}
	return tr.gauge.Try(ctx, s.Heap.Size, tr.copyBudget())
}

// proved is the test of the very manager that the spec generates.
func (tr *trial) proved(ctx context.Context, s *spec.Spec) (*replay.Result, error) {
	tr.gauge = nil
	opts := replay.Options{Assume: tr.opts.Assume, CopyBudget: tr.copyBudget()}
	if tr.isDealt() {
		if r, err := tr.workshop.Replay(ctx, s, tr.dealt, opts); err != nil || r.First != nil {
			return r, err
		}
	}
	return tr.workshop.Replay(ctx, s, tr.load, opts)
}

// serves tests an arena, and raises any other limit that gets in the way. It
// returns nil if the arena is too small.
func (tr *trial) serves(ctx context.Context, by test, arena int64) (*replay.Result, error) {
	for {
		// The spec goes through its text, so that what is proved is what will be written.
		text, err := specyaml.File(tr.specFor(arena), nil)
		if err != nil {
			return nil, err
		}
		s, err := spec.Parse("tuned spec", text)
		if err != nil {
			return nil, fmt.Errorf("%w within a spec's limits: %w", ErrNoSpec, err)
		}
		l, err := layout.New(s)
		if err != nil && s.Static {
			return nil, fmt.Errorf("%w: %w", ErrNoSpec, err)
		} else if err != nil {
			tr.shortfall = err.Error()
			return nil, nil //nolint:nilerr // the reserves do not fit
		}
		tr.replays++
		tr.opts.Progress(fmt.Sprintf("replay %d: %s", tr.replays, Describe(l)))
		r, err := by(ctx, s)
		switch {
		case err != nil:
			return nil, err
		case r.OverBudget:
			tr.shortfall = fmt.Sprintf("compaction copies more than %d bytes for each one asked for", mostCopies)
			return nil, nil
		case r.First != nil && l.Heap && r.Cause() == replay.CauseHeapSize:
			tr.shortfall = r.Explain()
			return nil, nil
		case r.First == nil:
			return r, nil
		}
		if tr.mends++; tr.mends > mostMends || !tr.draft.mend(r) {
			return nil, fmt.Errorf("%w: %s", ErrNoSpec, r.Explain())
		}
		tr.gauge = nil
	}
}

// tolerance is how many bytes of an arena are not worth another test.
func (tr *trial) tolerance(arena int64) int64 {
	if tr.inRegions {
		return arena / regionPrecision
	}
	return arena / precision
}

// grow tests arenas that rise ever faster from a first. It returns the first that
// serves, with its replay, and the one before it, or zero.
func (tr *trial) grow(ctx context.Context, by test, arena int64) (r *replay.Result, tooSmall, enough int64, err error) {
	for step := max(tr.tolerance(arena), granule); ; step *= 2 {
		if tr.inRegions {
			arena = min(arena, tr.regions.bytes())
		}
		if r, err = tr.serves(ctx, by, arena); r != nil || err != nil {
			return r, tooSmall, arena, err
		}
		if tr.inRegions && arena == tr.regions.bytes() {
			return nil, 0, 0, tr.errRegionsFull()
		}
		tooSmall, arena = arena, arena+step
	}
}

// prove returns the replay of the first arena, from some size up, that serves.
// Regions can need far more than the size that was gauged, so there the last step is narrowed down.
func (tr *trial) prove(ctx context.Context, arena int64) (*replay.Result, error) {
	r, tooSmall, enough, err := tr.grow(ctx, tr.proved, arena)
	if err != nil || !tr.inRegions || tooSmall == 0 {
		return r, err
	}
	r, _, err = tr.bisect(ctx, tr.proved, r, tooSmall, enough)
	return r, err
}

// leastArena searches with the quick test.
func (tr *trial) leastArena(ctx context.Context, guess int64) (int64, error) {
	r, tooSmall, enough, err := tr.grow(ctx, tr.gauged, max(guess, tr.demand.bytes))
	if err != nil {
		return 0, err
	}
	_, enough, err = tr.bisect(ctx, tr.gauged, r, max(tooSmall, tr.demand.bytes-1), enough)
	return enough, err
}

// bisect is given the replay of an arena that is enough, and returns the least such arena and its replay.
// Where buffers cannot move, a larger arena can fail where a smaller one served, so a still smaller one may exist.
func (tr *trial) bisect(ctx context.Context, by test, best *replay.Result, tooSmall, enough int64) (*replay.Result, int64, error) {
	for enough-tooSmall > max(tr.tolerance(enough), 1) {
		middle := (tooSmall + enough) / 2
		r, err := tr.serves(ctx, by, middle)
		switch {
		case err != nil:
			return nil, 0, err
		case r != nil:
			best, enough = r, middle
		default:
			tooSmall = middle
		}
	}
	return best, enough, nil
}
