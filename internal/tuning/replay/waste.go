package replay

// A Share is a part of the manager's RAM.
type Share struct {
	Name  string
	Bytes int64
}

// The names of two shares that a plan has too.
const (
	FreeHeap = "free heap"
	Tables   = "bookkeeping"
)

// Space is the memory that a replay draws on: the arena, or the static pools end to end.
func (r *Result) Space() (bytes int) {
	if r.Layout.Heap {
		return r.Layout.Arena
	}
	for _, p := range r.Layout.Pools {
		bytes += p.ArrayBytes()
	}
	return bytes
}

// Waste divides all the RAM at the moment when the program had most in use.
// The first share is that use; shares of nothing are left out.
func (r *Result) Waste() []Share {
	l, w := r.Layout, r.AtPeak
	spare := "free slots in chunks"
	if !l.Heap {
		spare = "free buffers"
	} else if r.Load.Pointers && l.Slabs() {
		spare = "holes in slabs and chunks"
	}
	shares := []Share{{"in use", w.Live}}
	for _, s := range []Share{
		{"rounding up", w.Rounding},
		{"left by ended tasks", w.Garbage},
		{spare, w.Spare},
		{FreeHeap, w.Free},
		{Tables, int64(l.Bookkeeping())},
		{"raw pools and alignment", int64(l.RAM - r.Space() - l.Bookkeeping())},
	} {
		if s.Bytes > 0 {
			shares = append(shares, s)
		}
	}
	return shares
}

// RegionUse is one region of the arena, at the moment when the program had most in use.
type RegionUse struct{ Size, Taken int }

// Regions is empty unless the arena has several.
func (r *Result) Regions() (list []RegionUse) {
	for i, free := range r.FreeAtPeak {
		size := r.Layout.Regions[i].Size
		list = append(list, RegionUse{Size: size, Taken: size - free})
	}
	return list
}
