package tune

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/tuning/replay/op"
	"github.com/mmgen/mmgen/spec"
)

// best holds static pools against a heap, if the base has none. A heap is never
// taken away, since code may call what comes with it.
func (t *tuner) best(ctx context.Context) (*Tuned, error) {
	if !t.static {
		return t.withHeap(ctx)
	}
	static, staticErr := t.withStaticPools(ctx)
	if staticErr != nil && !errors.Is(staticErr, ErrNoSpec) {
		return nil, staticErr
	}
	if i := slices.IndexFunc(t.required, placed); i >= 0 {
		why := fmt.Sprintf("pool %s has a place of its own, which a pool in a heap cannot have", t.required[i].Name)
		if staticErr != nil {
			return nil, fmt.Errorf("%w, and %s", staticErr, why)
		}
		static.Choice = "Chose static pools: " + why
		return static, nil
	}
	t.static = false
	if err := t.study(); err != nil {
		return nil, err
	}
	least, err := t.leastHeapRAM()
	if err != nil {
		return nil, err
	}
	if static != nil && least >= static.Layout.RAM {
		static.Choice = fmt.Sprintf("Chose static pools: with a heap it takes %d bytes of RAM or more", least)
		return static, nil
	}
	heap, err := t.withHeap(ctx)
	switch {
	case static != nil && errors.Is(err, ErrNoSpec):
		static.Choice = "Chose static pools: no heap served the load"
		return static, nil
	case err != nil:
		return nil, err
	case static == nil:
		heap.Choice = "Chose a heap: no static pools served the load"
		return heap, nil
	case heap.Layout.RAM < static.Layout.RAM:
		heap.Choice = fmt.Sprintf("Chose a heap, which takes more code: static pools take %d bytes of RAM", static.Layout.RAM)
		return heap, nil
	}
	static.Choice = fmt.Sprintf("Chose static pools: with a heap it takes %d bytes of RAM", heap.Layout.RAM)
	return static, nil
}

// leastHeapRAM is what a heap would take if it wasted nothing. That needs no replay, and often settles
// the choice. It is zero if the pools are still open, or if a spec so tight cannot be laid out.
func (t *tuner) leastHeapRAM() (int, error) {
	if len(t.optional) > 0 || t.load.Pointers {
		return 0, nil
	}
	tr, err := t.newTrial(t.inOrder(t.required))
	if err != nil {
		return 0, err
	}
	headroom := t.opts.Headroom
	l, err := layout.New(tr.draft.withHeadroom(headroom).withArena(raise(tr.demand.bytes, headroom)))
	if err != nil {
		return 0, nil //nolint:nilerr // the search will find an arena that fits
	}
	return l.RAM, nil
}

func placed(p spec.Pool) bool { return p.Place != spec.Place{} || p.Section != "" || p.Uncached }

// catchAll returns a pool for the largest request that any pool may serve.
func (t *tuner) catchAll() spec.Pool {
	var largest uint32
	for _, b := range t.profile.bins {
		if b.example.Source == op.Anywhere {
			largest = max(largest, b.example.Size)
		}
	}
	return poolFor(largest)
}

// withStaticPools adds a pool only for requests that no other holds. Any other would
// take requests from a pool that code names, and leave its count too low.
func (t *tuner) withStaticPools(ctx context.Context) (*Tuned, error) {
	required := t.required
	optional := slices.DeleteFunc(slices.Clone(t.optional), func(p spec.Pool) bool { return !t.named.has(p.Name) })
	tooLarge := func(b bin) bool {
		return b.example.Source == op.Anywhere && required.route(t.load, b.example) == toHeap
	}
	if p := t.catchAll(); slices.ContainsFunc(t.profile.bins, tooLarge) {
		if len(required) == t.maxPools || t.named.has(p.Name) || t.rawPools().has(p.Name) {
			return nil, fmt.Errorf("%w: it needs one more pool, named %s", ErrNoSpec, p.Name)
		}
		required = append(slices.Clip(required), p)
	}
	tr, err := t.newTrial(t.choose(required, optional, kept).set)
	if err != nil {
		return nil, err
	}
	tr.draft.Static = true
	return tr.finish(ctx, 0)
}
