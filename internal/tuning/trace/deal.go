package trace

import (
	"bufio"

	"github.com/mmgen/mmgen/internal/tuning/replay/op"
)

// DealtAmong returns a copy of l in which some tasks take turns to make the requests
// of each file that names no task. The copy has a file of its own, and must be closed.
func (l *Load) DealtAmong(tasks int) (*Load, error) {
	dealt := *l
	dealt.Ops, dealt.PeakTasks = 0, max(l.PeakTasks, tasks)
	return store(&dealt, func(out *bufio.Writer) error {
		d := dealer{tasks: uint32(tasks), holders: map[uint32]uint32{}}
		return op.Each(l.Path, func(i int, o op.Op) bool {
			if o.Kind == op.Start {
				d.dealing = l.taskless[o.Arg]
			}
			if i == l.PeakOp {
				dealt.PeakOp = dealt.Ops
			}
			d.deal(o, func(o op.Op) {
				_, _ = out.Write(o.Append(out.AvailableBuffer())) // Flush reports the error
				dealt.Ops++
			})
			return true
		})
	})
}

// A dealer hands System's requests to tasks, one after another.
type dealer struct {
	tasks   uint32
	dealing bool              // the run is from a file without tasks
	last    uint32            // the task that got the last request
	holders map[uint32]uint32 // by buffer number
}

func (d *dealer) deal(o op.Op, emit func(op.Op)) {
	switch {
	case !d.dealing:
		emit(o)
	case o.Kind == op.Start:
		emit(o)
		for task := range d.tasks {
			emit(op.Op{Kind: op.NewTask, Task: task + 1, Line: o.Line})
		}
	default:
		if o.Kind == op.Take {
			d.last = d.last%d.tasks + 1
			d.holders[o.Buffer] = d.last
		}
		o.Task = d.holders[o.Buffer]
		emit(o)
	}
}
