package driver

import "github.com/mmgen/mmgen/internal/tuning/replay/op"

// These bound the size of a report, whatever the length of the trace.
const (
	sampleCount  = 400
	stretchCount = 120 // each gives a frame or two
	tidyingCount = 60
	mostExtents  = 1000 // in a frame, give or take
)

// A camera takes the samples and frames of a report.
type camera struct {
	job       Job
	busiest   [stretchCount]mark // the op that moved most, in each stretch
	refusal   int                // the first refused op, or -1
	untidiest mark
}

// A mark is an op and what it scored.
type mark struct {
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
		stretch, last := c.part(p.at.Op, stretchCount)
		if moved := p.m.BytesMoved() - before; moved > c.busiest[stretch].bytes {
			c.busiest[stretch] = mark{p.at.Op, moved}
		}
		if last {
			if bytes := untidiness(p); bytes > c.untidiest.bytes {
				c.untidiest = mark{p.at.Op, bytes}
			}
		}
	})
	if first := p.outcome.First; first != nil {
		c.refusal = first.Op
	}
	return err
}

func (c *camera) shoot(p *player, out *Outcome) error {
	sample := newSample(p)
	return p.play(func(o op.Op) {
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

// filmTidying plays up to the untidiest moment, and shows what Step would do from there.
func (c *camera) filmTidying(p *player) (frames []Frame, err error) {
	if c.untidiest.bytes == 0 || !p.m.HasHeap() {
		return nil, nil
	}
	p.last = c.untidiest.op
	if err := p.play(p.apply); err != nil {
		return nil, err
	}
	before := p.m.BytesMoved()
	frames = []Frame{takeFrame(p, SceneUntidy, 0)}
	for step, every, more := 1, 1, true; more; step++ {
		if more = p.m.Step(); more && step%every != 0 {
			continue
		}
		moved, last := p.m.BytesMoved()-before, frames[len(frames)-1]
		if more && moved == last.Moved && p.m.FreeBytes() == last.Free {
			continue
		}
		// How many steps there will be is not known, so the film is thinned as it grows.
		if len(frames) == tidyingCount {
			for i := range tidyingCount / 2 {
				frames[i] = frames[2*i]
			}
			frames, every = frames[:tidyingCount/2], 2*every
		}
		frames = append(frames, takeFrame(p, SceneTidying, moved))
	}
	return frames, nil
}

// untidiness is high when much is in use, and much is free outside the largest gap.
func untidiness(p *player) int64 {
	heap := p.m.HeapStats()
	scattered := heap.Free - heap.Largest
	for _, e := range p.extents() {
		scattered += e.Size - e.Used
	}
	return min(int64(scattered), p.liveBytes())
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
