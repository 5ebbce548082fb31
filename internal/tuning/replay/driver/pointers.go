package driver

import (
	"slices"

	"github.com/mmgen/mmgen/internal/tuning/replay/op"
)

// takePointer makes the call of mm_malloc or mm_realloc.
func (p *player) takePointer(o op.Op, b *buffer) (answer Answer) {
	size := max(int(o.Size), 1)
	if old := p.buffers.at(o.Buffer); o.Kind == op.Resize && p.stands(*old) {
		b.maker = old.maker
		b.handle, answer = p.m.Realloc(old.handle, size)
		return answer
	}
	b.maker = p.task(o.Task)
	b.handle, answer = p.m.Malloc(b.maker, size)
	return answer
}

// stands reports whether b is a pointer that has not gone with the task that made it, as it
// does even if a trace has handed it to another.
func (p *player) stands(b buffer) bool {
	return b.handle != 0 && b.maker != 0 && slices.Contains(p.tasks, b.maker)
}

func (p *player) usePointer(o op.Op) {
	if b := *p.buffers.at(o.Buffer); o.Kind == op.Free && p.stands(b) {
		p.expect(o, p.m.FreePointer(b.handle))
	}
}
