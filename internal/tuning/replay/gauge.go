package replay

import (
	"context"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/tuning/replay/driver"
	"github.com/mmgen/mmgen/internal/tuning/trace"
	"github.com/mmgen/mmgen/spec"
)

// A Gauge tries a spec with many sizes of arena for the price of one build: a
// pinned block takes up what is not to be used. Its answers guide a search, and
// prove nothing, since alignment can fall otherwise in an arena of the real size.
//
// It is good until its Workshop builds anything else.
type Gauge struct {
	workshop *Workshop
	blank    Result
}

// NewGauge builds a gauge for arenas up to the size of s's. The spec must give buffers and every chunk.
func (w *Workshop) NewGauge(ctx context.Context, s spec.Spec, load *trace.Load) (*Gauge, error) {
	s.Buffers++
	s.Heap.Blocks++
	blank, err := w.prepare(ctx, &s, load, Movable)
	return &Gauge{w, blank}, err
}

// Largest is the largest arena that g can try.
func (g *Gauge) Largest() int { return g.blank.Layout.Arena - g.blank.Layout.Canary - layout.Granule }

// Try replays the load as Options.CopyBudget describes.
func (g *Gauge) Try(ctx context.Context, arena int, copyBudget int64) (*Result, error) {
	return g.workshop.perform(ctx, g.blank, driver.Job{CopyBudget: copyBudget, Ballast: g.Largest() - arena + layout.Granule})
}
