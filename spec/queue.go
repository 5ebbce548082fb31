package spec

import (
	"slices"

	"gopkg.in/yaml.v3"
)

// Queue describes one queue of buffers.
type Queue struct {
	Name   string // as written
	Ident  string // Name as it ends a Go name: RxFrame in QueueRxFrame
	Symbol string // Name as it ends a C name: rx_frame
	Depth  int    // the most messages that it holds
}

func (q *Queue) keys() mapping {
	return mapping{
		required: [][]string{{"name"}, {"depth"}},
		rule:     "every queue needs name and depth",
		keys: []key{
			{"name", poolName{&q.Name}, "rx gives the constant QueueRx."},
			{"depth", number{&q.Depth, counts, 1, maxQueueDepth}, "Most messages in the queue at once."},
		},
	}
}

// queueList is the value of the key queues.
type queueList struct{ to *[]Queue }

func (l queueList) decode(d *decoder, path string, n *yaml.Node) {
	d.decodeList(path, n, "queue", maxQueues, func(path string, item *yaml.Node) {
		var q Queue
		q.keys().decode(d, path, item)
		*l.to = append(*l.to, q)
	})
}

func (queueList) schema() *jsonSchema { return listSchema(maxQueues, new(Queue).keys()) }

// resolveQueues refuses queues that have nothing to carry, and names that collide once converted.
func (d *decoder) resolveQueues() {
	s := d.spec
	hasBuffers := s.Heap.Size > 0 || len(s.Pools) == 0 || slices.ContainsFunc(s.Pools, Pool.managed)
	d.need("queues", len(s.Queues) > 0, layer{hasBuffers, "pools", "more than raw pools; add a heap or a pool of another kind"})
	if !hasBuffers {
		s.Queues = nil
	}
	for i := range s.Queues {
		q, key := &s.Queues[i], child(element("queues", i), "name")
		if !d.valid(key) {
			continue
		}
		q.Ident, q.Symbol = convertName(q.Name)
		rival := slices.IndexFunc(s.Queues[:i], func(r Queue) bool { return r.Ident == q.Ident || r.Symbol == q.Symbol })
		if rival >= 0 {
			d.refuse(key, "is %q, which gives the same constant as the queue on line %d; choose another name",
				q.Name, s.locate(element("queues", rival)).line)
		} else if apiNames["Queue"+q.Ident] {
			d.refuse(key, "is %q, which gives Queue%s, as does the generated API; choose another name", q.Name, q.Ident)
		}
	}
}
