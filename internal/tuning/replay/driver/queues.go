package driver

import (
	"cmp"

	"github.com/mmgen/mmgen/internal/tuning/replay/op"
)

// The manager's queues are as deep as the load needs, so that every recorded receive finds its
// message. It is the player that holds them against the depths in the spec.

func (p *player) send(o op.Op) {
	p.lengths[o.Arg]++
	if p.lengths[o.Arg] > p.job.Depths[o.Arg] {
		p.outcome.Overflows[o.Arg]++
		p.judge(o, Limit, buffer{})
	}
	b := p.buffers.at(o.Buffer)
	if b.handle != 0 {
		answer := p.m.Send(p.task(o.Task), Queue(o.Arg+1), b.handle)
		p.expect(o, answer)
		b.queued = answer == Served
	}
}

// receive lets System stand in for a task that was refused, or its message would hold up all the later ones.
func (p *player) receive(o op.Op) {
	p.lengths[o.Arg]--
	b := p.buffers.at(o.Buffer)
	if b.queued {
		p.expect(o, p.m.Receive(cmp.Or(p.task(o.Task), p.task(0)), Queue(o.Arg+1)))
		b.queued = false
	}
}
