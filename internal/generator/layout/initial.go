package layout

// A Stretch is some buffers of one pool, which Init lays side by side.
type Stretch struct {
	Pool    int // index in Layout.Pools
	Buffers int
	Bytes   int // of their chunks
}

// Stretches returns what Init puts in each region, from the region's start upwards.
func (l *Layout) Stretches() [][]Stretch {
	inRegion := make([][]Stretch, len(l.Regions))
	at := placement{used: make([]int64, len(l.Regions))}
	for _, run := range l.Runs {
		if !run.Built {
			continue
		}
		p := l.Pools[run.Pool]
		for n := range p.cut(run.Buffers) {
			r := at.add(l.Regions, int64(p.ChunkBytes(n)), int64(p.Align))
			inRegion[r] = extend(inRegion[r], Stretch{run.Pool, n, p.ChunkBytes(n)})
		}
	}
	return inRegion
}

// extend adds a chunk to the last stretch if that is of the same pool, and otherwise starts a stretch with it.
func extend(list []Stretch, chunk Stretch) []Stretch {
	if len(list) == 0 || list[len(list)-1].Pool != chunk.Pool {
		return append(list, chunk)
	}
	last := &list[len(list)-1]
	last.Buffers, last.Bytes = last.Buffers+chunk.Buffers, last.Bytes+chunk.Bytes
	return list
}
