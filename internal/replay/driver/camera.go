package driver

import "github.com/mmgen/mmgen/internal/replay/op"

// These bound the size of a report, whatever the length of the trace.
const (
	sampleCount  = 400
	stretchCount = 120 // each gives a frame or two
	tidyingCount = 24
	mostExtents  = 1000 // in a frame, give or take
)

// A camera takes the samples and frames of a report.
type camera struct {
	job     Job
	busiest [stretchCount]moves // in each stretch of ops
	refusal int                 // the first refused op, or -1
	steps   int                 // that tidying takes after the last op
}

// moves is how much compaction one op caused.
type moves struct {
	op    int
	bytes int64
}

func newCamera(job Job) *camera { return &camera{job: job, refusal: -1} }

// part tells in which of n equal stretches an op lies, and whether it ends that stretch.
func (c *camera) part(i, n int) (index int, last bool) {
	at := func(i int) int { return int(int64(i) * int64(n) / int64(c.job.Ops)) }
	return at(i), at(i) != at(i+1)
}

func (c *camera) rehearse(p *player) error {
	err := p.play(func(o op.Op) {
		before := p.m.BytesMoved()
		p.apply(o)
		stretch, _ := c.part(p.at.Op, stretchCount)
		if moved := p.m.BytesMoved() - before; moved > c.busiest[stretch].bytes {
			c.busiest[stretch] = moves{p.at.Op, moved}
		}
	})
	if first := p.outcome.First; first != nil {
		c.refusal = first.Op
	}
	for err == nil && p.m.Step() {
		c.steps++
	}
	return err
}

func (c *camera) shoot(p *player, out *Outcome) error {
	sample := newSample(p)
	err := p.play(func(o op.Op) {
		c.film(p, o, out)
		if o.Kind == op.Take || o.Kind == op.Resize {
			sample.raise(p, p.buffers.at(o.Buffer).owner)
		}
		if _, last := c.part(p.at.Op, sampleCount); last {
			sample.Place = p.at
			out.Samples = append(out.Samples, sample)
			sample = newSample(p)
		}
	})
	if err == nil {
		c.filmTidying(p, out)
	}
	return err
}

func (c *camera) film(p *player, o op.Op, out *Outcome) {
	i := p.at.Op
	stretch, last := c.part(i, stretchCount)
	busiest := c.busiest[stretch]
	var moved int64
	if busiest.op == i && busiest.bytes > 0 {
		moved = busiest.bytes
		out.Frames = append(out.Frames, takeFrame(p, SceneBeforeMoves, moved))
	}
	p.apply(o)
	scene := SceneRoutine
	switch {
	case i == c.refusal:
		scene = SceneRefusal
	case i == c.job.PeakOp:
		scene = ScenePeak
	case moved > 0:
		scene = SceneAfterMoves
	case !last || busiest.bytes > 0 && i != c.job.Ops-1:
		return
	}
	out.Frames = append(out.Frames, takeFrame(p, scene, moved))
}

// filmTidying shows Step at work on what the trace left, leaving out frames in which nothing changed.
func (c *camera) filmTidying(p *player, out *Outcome) {
	before := p.m.BytesMoved()
	every := c.steps/tidyingCount + 1
	for step, more := 1, true; more; step++ {
		if more = p.m.Step(); more && step%every != 0 {
			continue
		}
		f, last := takeFrame(p, SceneTidying, p.m.BytesMoved()-before), out.Frames[len(out.Frames)-1]
		if f.Free != last.Free || f.Moved > 0 && f.Moved != last.Moved {
			out.Frames = append(out.Frames, f)
		}
	}
}

func newSample(p *player) Sample {
	s := Sample{Live: make([]int64, len(p.live)), Capacity: make([]int, p.job.NamedPools)}
	for owner := range p.live {
		if p.started {
			s.raise(p, Owner(owner))
		}
	}
	return s
}

func (s *Sample) raise(p *player, owner Owner) {
	s.Live[owner] = max(s.Live[owner], p.live[owner].bytes)
	if int(owner) < len(s.Capacity) {
		s.Capacity[owner] = max(s.Capacity[owner], p.m.PoolStats(Pool(owner+1)).Capacity)
	}
}

func takeFrame(p *player, scene Scene, moved int64) Frame {
	heap := p.m.HeapStats()
	return Frame{
		Place: p.at, Scene: scene, Live: p.liveBytes(), Free: heap.Free, Largest: heap.Largest, Moved: moved,
		Extents: coarsen(p.extents(), heap.Size/mostExtents),
	}
}

// coarsen joins neighbours that are too small to be seen, if there are many.
// A joined extent goes to the owner of its largest part.
func coarsen(extents []Extent, grain int) []Extent {
	if len(extents) <= mostExtents {
		return extents
	}
	joined, largest := extents[:1], extents[0].Size
	for _, e := range extents[1:] {
		last := &joined[len(joined)-1]
		if last.Size >= grain || e.Size >= grain || e.Start-last.Start >= 2*grain {
			joined, largest = append(joined, e), e.Size
			continue
		}
		if e.Size > largest {
			last.Owner, largest = e.Owner, e.Size
		}
		last.Size, last.Used, last.Stuck = e.Start+e.Size-last.Start, last.Used+e.Used, last.Stuck || e.Stuck
	}
	return joined
}
