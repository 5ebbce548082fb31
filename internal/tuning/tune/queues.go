package tune

import (
	"fmt"
	"slices"

	"github.com/mmgen/mmgen/internal/tuning/trace"
	"github.com/mmgen/mmgen/spec"
)

// queuesFor returns the base's queues, and a note for each that the load made it change. No depth
// is lowered, since a depth decides when senders wait, and so is part of how the program behaves.
// A queue that is missing, or too shallow for the load, gets the depth that it was recorded with.
func queuesFor(base *spec.Spec, load *trace.Load) (queues []spec.Queue, notes []string) {
	queues = slices.Clone(base.Queues)
	for _, recorded := range load.Queues {
		i := slices.IndexFunc(queues, func(q spec.Queue) bool { return q.Name == recorded.Name })
		switch {
		case i < 0 && recorded.Sent > 0:
			queues = append(queues, recorded.Queue)
			notes = append(notes, fmt.Sprintf("the spec had no queue %s, which the load uses, so it is added with its recorded depth of %d", recorded.Name, recorded.Depth))
		case i >= 0 && queues[i].Depth < recorded.Peak:
			notes = append(notes, fmt.Sprintf("queue %s had a depth of %d, and the load needs %d, so it gets its recorded depth of %d",
				recorded.Name, queues[i].Depth, recorded.Peak, recorded.Depth))
			queues[i].Depth = recorded.Depth
		}
	}
	return queues, notes
}
