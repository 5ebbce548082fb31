package replay

import (
	"fmt"
	"slices"

	"github.com/mmgen/mmgen/internal/tuning/trace"
	"github.com/mmgen/mmgen/spec"
)

// QueueUse is what a load asked of one queue.
type QueueUse struct {
	Name                string
	Sent, Refused, Peak int
	Depth               int // in the spec; zero if the spec lacks the queue
}

// Queues lists the spec's queues, and then those that the load uses and the spec lacks.
func (r *Result) Queues() (list []QueueUse) {
	for _, q := range r.Layout.Spec.Queues {
		use := QueueUse{Name: q.Name, Depth: q.Depth}
		if i := slices.IndexFunc(r.Load.Queues, func(recorded trace.Queue) bool { return recorded.Name == q.Name }); i >= 0 {
			use = r.useOf(i)
		}
		list = append(list, use)
	}
	for i := range r.Load.Queues {
		if use := r.useOf(i); use.Depth == 0 && use.Sent > 0 {
			list = append(list, use)
		}
	}
	return list
}

func (r *Result) useOf(recorded int) QueueUse {
	q := r.Load.Queues[recorded]
	return QueueUse{Name: q.Name, Sent: q.Sent, Refused: r.Overflows[recorded], Peak: q.Peak, Depth: r.depthOf(q.Name)}
}

// depthOf returns zero for a queue that the spec lacks.
func (r *Result) depthOf(name string) int {
	for _, q := range r.Layout.Spec.Queues {
		if q.Name == name {
			return q.Depth
		}
	}
	return 0
}

// standInQueues names the queues by number, since two traces may have names that give one constant.
func (r *Result) standInQueues() (queues []spec.Queue) {
	for i, q := range r.Load.Queues {
		name := fmt.Sprint(i + 1)
		queues = append(queues, spec.Queue{Name: name, Ident: name, Symbol: name, Depth: q.Depth})
	}
	return queues
}

func (r *Result) describeQueue() string {
	q := r.useOf(int(r.First.Call.Arg))
	if q.Depth == 0 {
		return fmt.Sprintf("the spec has no queue %s; add it under queues, with a depth of at least %d", q.Name, q.Peak)
	}
	return fmt.Sprintf("queue %s is full at its depth of %d; raise the depth to %d", q.Name, q.Depth, q.Peak)
}

// refusedSends counts over all queues.
func (r *Result) refusedSends() (refused, sent int) {
	for _, q := range r.Queues() {
		refused, sent = refused+q.Refused, sent+q.Sent
	}
	return refused, sent
}
