package measure

import (
	"slices"
	"strings"
)

// Report is what the board model's meter found. Its source is tools/internal/meter.
type Report struct {
	Readings   []Reading      `json:"readings"`
	Figures    map[string]int `json:"figures"`
	Inlined    []uint32       `json:"inlined"`
	Interrupts int            `json:"interrupts"`
}

// Reading sums up the calls of one function in one scene, in instructions.
type Reading struct {
	Scene       string   `json:"scene"`
	Call        string   `json:"call"`
	Calls       int      `json:"calls"`
	Total       int      `json:"total"`
	Worst       int      `json:"worst"`
	Masked      int      `json:"masked"`
	WorstTrail  []uint32 `json:"worst_trail"`
	MaskedTrail []uint32 `json:"masked_trail"`
}

// Mean is the instructions of the average call.
func (r Reading) Mean() float64 { return float64(r.Total) / float64(max(r.Calls, 1)) }

// Mixed tells whether the scene is the mixed workload, rather than a built state.
func (r Reading) Mixed() bool { return strings.HasPrefix(r.Scene, "mixed") }

// Reading returns one call's reading in one scene, or a zero one.
func (r *Report) Reading(scene, call string) Reading {
	for _, reading := range r.Readings {
		if reading.Scene == scene && reading.Call == call {
			return reading
		}
	}
	return Reading{}
}

// Extremes are the scenes in which a call did worst.
type Extremes struct {
	Call            string
	Longest, Masked Reading
}

// Extremes returns each call's, in the order of callOrder.
func (r *Report) Extremes() []Extremes {
	var all []Extremes
	for _, reading := range r.Readings {
		i := slices.IndexFunc(all, func(e Extremes) bool { return e.Call == reading.Call })
		if i < 0 {
			all = append(all, Extremes{reading.Call, reading, reading})
			continue
		}
		if reading.Worst > all[i].Longest.Worst {
			all[i].Longest = reading
		}
		if reading.Masked > all[i].Masked.Masked {
			all[i].Masked = reading
		}
	}
	slices.SortStableFunc(all, func(a, b Extremes) int {
		return slices.Index(callOrder, a.Call) - slices.Index(callOrder, b.Call)
	})
	return all
}

// callOrder has the calls that take constant time before those that may reclaim.
// The raw calls, which are named after their pools, sort before them all.
var callOrder = []string{
	"TryGet", "TryTake", "Free", "Release", "Pin", "Unpin", "With", "Size", "Share", "Give", "TrySend", "TryReceive", "SetQuota", "Fit", "Pool.Stats", "Step",
	"Exit", "Cancel", "SetPriority", "NewTask", "Run", "Get", "Take", "Alloc", "NewPool", "Send", "Receive", "Drain", "sleepers, once woken", "Collect", "Reclaim",
	"Task.Stats", "HeapStats", "Check", "Init",
}
