package tune

import (
	"context"
	"errors"
	"fmt"

	"github.com/mmgen/mmgen/internal/layout"
	"github.com/mmgen/mmgen/internal/replay"
	"github.com/mmgen/mmgen/internal/specyaml"
	"github.com/mmgen/mmgen/spec"
)

// ErrNoSpec means that the search ended without a spec that serves the load.
var ErrNoSpec = errors.New("found no spec that serves the load")

const (
	// precision is the fraction of its size to which the least arena is found.
	precision = 200
	// mostMends bounds the limits raised in one search.
	mostMends = 64
)

// A trial is a draft and what replays have shown of it.
type trial struct {
	draft  *draft
	demand demand
	mends  int
}

// serves replays the load with an arena of some size. It returns nil if that is too small.
func (t *tuner) serves(ctx context.Context, tr *trial, arena int64) (*replay.Result, error) {
	for {
		// The spec goes through its text, so that what is proved is what will be written.
		text, err := specyaml.File(tr.draft.withArena(arena), nil)
		if err != nil {
			return nil, err
		}
		s, err := spec.Parse("tuned spec", text)
		if err != nil {
			return nil, fmt.Errorf("%w within a spec's limits: %w", ErrNoSpec, err)
		}
		if _, err := layout.New(s); err != nil {
			return nil, nil //nolint:nilerr // the reserves do not fit
		}
		t.replays++
		t.opts.Progress(fmt.Sprintf("replay %d: %d pools in an arena of %d bytes", t.replays, len(tr.demand.counts), s.Heap.Size))
		r, err := t.workshop.Replay(ctx, s, t.load, replay.Options{StopEarly: true})
		if err != nil || r.First == nil {
			return r, err
		}
		if r.Cause() == replay.CauseHeapSize {
			return nil, nil
		}
		if tr.mends++; tr.mends > mostMends || !tr.draft.mend(r) {
			return nil, fmt.Errorf("%w: %s", ErrNoSpec, r.Explain())
		}
	}
}

// grow returns the replay with the first arena that serves, of sizes that rise
// ever faster from a guess, and the last size that did not, or zero. It gives
// up, with nil, once the arena is past a ceiling.
func (t *tuner) grow(ctx context.Context, tr *trial, arena, step, ceiling int64) (r *replay.Result, tooSmall int64, err error) {
	for step = max(step, granule); tooSmall < ceiling; step *= 2 {
		arena = min(arena, ceiling)
		if r, err = t.serves(ctx, tr, arena); r != nil || err != nil {
			break
		}
		tooSmall, arena = arena, arena+step
	}
	return r, tooSmall, err
}

// shrink finds the least arena that serves the load, if that is under a ceiling.
// Where nothing moves a larger arena can fail where a smaller served, so
// "least" is what bisection finds, and only a replay proves a size.
func (t *tuner) shrink(ctx context.Context, tr *trial, guess, ceiling int64) (*replay.Result, error) {
	if tr.demand.bytes > ceiling {
		return nil, nil
	}
	guess = max(guess, tr.demand.bytes)
	step := guess / precision
	if t.opts.Assume == replay.Fixed {
		step = guess / 16
	}
	best, tooSmall, err := t.grow(ctx, tr, guess, step, ceiling)
	if best == nil {
		return nil, err
	}
	tooSmall = max(tooSmall, tr.demand.bytes-1)
	for {
		enough := int64(best.Layout.Spec.Heap.Size)
		if enough-tooSmall <= max(enough/precision, 2*granule) {
			return best, nil
		}
		middle := (tooSmall + enough) / 2
		r, err := t.serves(ctx, tr, middle)
		switch {
		case err != nil:
			return nil, err
		case r == nil:
			tooSmall = middle
		default:
			best = r
		}
	}
}
