package tune

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/generator/specyaml"
	"github.com/mmgen/mmgen/internal/generator/upgrade"
	"github.com/mmgen/mmgen/internal/tuning/replay"
)

// Describe says in a few words what pools a layout has.
func Describe(l *layout.Layout) string {
	if len(l.Regions) > 1 {
		return fmt.Sprintf("%d pools in an arena of %d bytes, over %d regions", len(l.Pools), l.Arena, len(l.Regions))
	}
	if l.Heap {
		return fmt.Sprintf("%d pools in an arena of %d bytes", len(l.Pools), l.Arena)
	}
	return fmt.Sprintf("%d static pools", len(l.Pools))
}

// YAML returns the spec, with comments that say why it is as it is.
func (t *Tuned) YAML() ([]byte, error) {
	l, load := t.Layout, t.Load
	comments := specyaml.Comments{
		"":            t.preamble(),
		"tasks":       fmt.Sprintf("%d were alive at once", load.PeakTasks),
		"buffers":     fmt.Sprintf("%d were needed at once", t.demand.buffers),
		"shares":      fmt.Sprintf("%d were held at once", load.PeakShares),
		"heap.size":   fmt.Sprintf("the least that served the load is %d", t.leastArena),
		"heap.blocks": fmt.Sprintf("%d were needed at once, for %d requests", t.demand.blocks, t.Owners[len(t.Owners)-1].Requests),
		"pools":       "Pools start at their reserve and trade memory through the heap, so their\ncounts may add up to more than it holds.",
	}
	switch {
	case l.Spec.Tasks == t.kept.tasks:
		comments["tasks"] = "as it was, since a trace names no tasks"
	case load.PeakTasks == 0 && load.TasksUnknown:
		comments["tasks"] = "a trace names no tasks; raise this to the program's number"
	case load.PeakTasks == 0:
		comments["tasks"] = "the load has none but System"
	}
	if l.Shares == t.kept.shares {
		comments["shares"] = "as it was, since a trace cannot show sharing"
	}
	if t.dealt {
		comments["heap.size"] = fmt.Sprintf("the load needs %d, with the slabs of %d tasks", t.leastArena, t.kept.tasks)
	}
	comments["heap.regions"] = "The regions keep their places, and none is larger than it was.\nOf their sizes together, " + comments["heap.size"] + "."
	for i, q := range t.Queues() {
		comments[fmt.Sprintf("queues[%d].depth", i)] = fmt.Sprintf("%d messages were in it at once; tune lowers no depth", q.Peak)
	}
	switch {
	case !l.Heap && load.Spec == nil:
		comments["pools"] = "A request goes to the smallest pool that holds it (Fit)."
	case !l.Heap:
		delete(comments, "pools")
	case load.Spec == nil:
		comments["pools"] += " A request goes to the smallest pool\nthat holds it (Fit), and a larger one to the heap (Alloc)."
	}
	if t.demand.pointers > 0 {
		comments["buffers"], comments["features.slabs"] = "a handle for each block and buffer", "small pointers share blocks"
		comments["heap.blocks"] = fmt.Sprintf("for %d pointers from mm_malloc at once", t.demand.pointers)
		delete(comments, "pools")
	}
	if t.Assume == replay.Fixed {
		comments["features.compaction"] = "nothing moves, so pointers stay good"
	}
	for i, p := range l.Pools {
		key, use := fmt.Sprintf("pools[%d]", i), t.Owners[i]
		comments[key] = "Never used in the load, and kept since code may name it."
		if use.Requests > 0 {
			comments[key] = fmt.Sprintf("Serves %d requests (%.1f%% of all); %d were needed at once.",
				use.Requests, 100*float64(use.Requests)/float64(load.Requests), t.demand.counts[i])
		}
		if i == 0 {
			comments[key+".chunk"] = "weighs a chunk's bookkeeping against its unused slots"
		}
		if p.Reserve > 0 {
			comments[key+".reserve"] = "as recorded, or because TryGet cannot reclaim"
		}
	}
	for i := range l.Raw {
		comments[fmt.Sprintf("pools[%d]", len(l.Pools)+i)] = "Raw pools are not traced, so this one is as it was."
	}
	return specyaml.File(upgrade.Spec(l), comments)
}

func (t *Tuned) preamble() string {
	var names []string
	for _, file := range t.Load.Files {
		names = append(names, strconv.Quote(filepath.Base(file)))
	}
	lines := []string{
		"Tuned by mmgen for " + strings.Join(names, ", ") + ".",
		fmt.Sprintf("A replay served all %d requests, with at most %d bytes in use, in %d bytes of RAM.", t.Load.Requests, t.Load.PeakBytes, t.Layout.RAM),
		fmt.Sprintf("Every limit that the load decides is what it needed, plus %d%% headroom.", t.Headroom),
		"Assumes " + t.Assume.Describe() + ".",
	}
	if t.Choice != "" {
		lines = append(lines, t.Choice+".")
	}
	for _, note := range t.Notes() {
		lines = append(lines, "Note: "+strings.Join(strings.Fields(note), " ")+".")
	}
	return strings.Join(lines, "\n")
}

// Notes tells what the user should know before relying on the spec.
func (t *Tuned) Notes() []string {
	notes := t.Load.Oddities.Notes()
	if len(t.Merged) > 0 {
		notes = append(notes, "pools merged into larger ones, whose users must call Fit: "+strings.Join(t.Merged, ", "))
	}
	if len(t.dropped) > 0 {
		notes = append(notes, "pools that the load does not name are left out; add back any that code uses: "+strings.Join(t.dropped, ", "))
	}
	notes = slices.Concat(notes, t.kept.notes(), t.queueNotes, t.regionNotes())
	if t.Layout.Spec.Features.Trace {
		notes = append(notes, "the RAM includes the trace ring; turn features.trace off for the product")
	}
	if t.lostRing {
		notes = append(notes, "the trace ring is left out; for code that calls WriteTrace, keep it with --spec")
	}
	return notes
}
