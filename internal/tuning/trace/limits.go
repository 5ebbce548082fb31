package trace

import "fmt"

// longestLine bounds the memory that one line takes, in bytes with its line end.
const longestLine = 4 << 20

var errLongLine = fmt.Errorf("the line is longer than %d MiB, the limit for a line of a trace", longestLine>>20)

// limits bound what a trace may have alive at once, and so the memory that a book takes.
type limits struct {
	buffers, tasks, shares int
}

// statedLimits are those of the manual. No spec may have more.
var statedLimits = limits{buffers: 1 << 22, tasks: 1 << 16, shares: 1 << 22}

// check returns a fatal error if the load has passed a limit.
func (most limits) check(l *Load) error {
	switch {
	case l.PeakBuffers > most.buffers:
		return fatal{fmt.Errorf("more than %d buffers are live at once, the limit for a trace; check that its frees were recorded", most.buffers)}
	case l.PeakTasks > most.tasks:
		return fatal{fmt.Errorf("more than %d tasks are alive at once, the limit for a trace; check that their exits were recorded", most.tasks)}
	case l.PeakShares > most.shares:
		return fatal{fmt.Errorf("shared buffers have more than %d holds at once, the limit for a trace", most.shares)}
	}
	return nil
}
