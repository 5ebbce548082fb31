package tune

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/mmgen/mmgen/internal/tuning/replay/op"
	"github.com/mmgen/mmgen/spec"
)

// mostCandidates bounds the sizes that are tried as pools. The commonest are taken.
const mostCandidates = 128

// candidates returns the pools that every set must have, and those that it may.
//
// Code names the pools that it was recorded with, so they all stay if there is
// room for them. If not, a pool may merge into a larger one, unless it promises
// something that the larger might not.
func (t *tuner) candidates() (required, optional poolSet, err error) {
	var recorded poolSet
	for _, p := range slices.SortedStableFunc(slices.Values(t.named), func(a, b spec.Pool) int { return cmp.Compare(b.Size, a.Size) }) {
		if !recorded.has(p.Name) {
			// A trace leaves descriptions out, and where a pool lies is for the base to say.
			var from spec.Pool
			if i := slices.IndexFunc(t.base.Pools, func(q spec.Pool) bool { return q.Name == p.Name }); i >= 0 {
				from = t.base.Pools[i]
			}
			p.Description, p.Place, p.Section, p.Uncached = from.Description, from.Place, from.Section, from.Uncached
			p.Type = cmp.Or(from.Type, p.Type)
			recorded = append(recorded, p)
		}
	}
	if t.maxPools = t.opts.MaxPools; t.maxPools < 0 {
		t.maxPools = max(DefaultMaxPools, len(recorded))
	}
	for i, p := range recorded {
		if len(recorded) <= t.maxPools || i == 0 || p.Kind == spec.KindFixed || p.Align > granule || placed(p) || p.Type != "" {
			required = append(required, p)
		} else {
			optional = append(optional, p)
		}
	}
	if len(required) > t.maxPools {
		return nil, nil, fmt.Errorf("--max-pools is %d, but %d of the recorded pools must stay: the largest, and those that are fixed, aligned, placed or typed",
			t.maxPools, len(required))
	}
	for _, b := range t.profile.bins {
		p := poolFor(b.example.Size)
		if b.example.Source == op.Anywhere && len(optional) < mostCandidates && !recorded.has(p.Name) && !t.rawPools().has(p.Name) {
			optional = append(optional, p)
		}
	}
	return required, optional, nil
}

// poolFor returns a new pool that holds a request.
func poolFor(request uint32) spec.Pool {
	size := int(roundUp(request))
	name := strconv.Itoa(size)
	return spec.Pool{Name: name, Ident: name, Symbol: name, Size: size, Align: granule, Kind: spec.KindMovable}
}

func (set poolSet) has(name string) bool {
	return slices.ContainsFunc(set, func(p spec.Pool) bool { return p.Name == name })
}

// choose searches for the pool set with the least RAM. It makes the best of all
// additions, removals and swaps of one pool, until none helps.
//
// It starts from the required pools, and again from those and a pool large
// enough for most requests: a first pool takes all smaller requests, so from
// nothing a large one looks worse than it will once small ones have joined it.
func (t *tuner) choose(required, optional poolSet, view outlook) estimate {
	best := t.descend(required, required, optional, view)
	if len(required) < t.maxPools {
		// The candidates come commonest first.
		crowd := slices.Concat(required, optional[:min(len(optional), t.maxPools-len(required))])
		if other := t.descend(crowd, required, optional, view); other.ram < best.ram {
			best = other
		}
	}
	best.set = t.inOrder(best.set)
	return best
}

func (t *tuner) descend(start, required, optional poolSet, view outlook) estimate {
	best := t.estimate(start, view)
	try := func(set poolSet) {
		if e := t.estimate(set, view); e.ram < best.ram {
			best = e
		}
	}
	tryEachBeside := func(set poolSet) {
		for _, p := range optional {
			if !set.has(p.Name) {
				try(append(slices.Clip(set), p))
			}
		}
	}
	for {
		before := best
		if len(best.set) < t.maxPools {
			tryEachBeside(best.set)
		}
		// Swaps cost the most to try, so they wait until adding has stopped helping.
		if best.ram == before.ram {
			for _, p := range before.set[len(required):] {
				without := slices.DeleteFunc(slices.Clone(best.set), func(q spec.Pool) bool { return q.Name == p.Name })
				try(without)
				tryEachBeside(without)
			}
		}
		if best.ram == before.ram {
			return best
		}
	}
}

// inOrder puts recorded pools in their old order, on which their constants
// depend, and new ones after them by size.
func (t *tuner) inOrder(set poolSet) poolSet {
	rank := func(p spec.Pool) uint {
		return uint(slices.IndexFunc(t.named, func(q spec.Pool) bool { return q.Name == p.Name })) // -1 comes last
	}
	return slices.SortedFunc(slices.Values(set), func(a, b spec.Pool) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a.Size, b.Size))
	})
}
