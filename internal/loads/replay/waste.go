package replay

import "github.com/mmgen/mmgen/internal/generator/layout"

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

// Bookkeeping is the RAM in a layout's tables.
func Bookkeeping(l *layout.Layout) (bytes int64) {
	for _, t := range l.Tables {
		bytes += int64(t.Bytes)
	}
	return bytes
}

// Waste divides all the RAM at the moment when the program had most in use.
// The first share is that use; shares of nothing are left out.
func (r *Result) Waste() []Share {
	l, w := r.Layout, r.AtPeak
	shares := []Share{{"in use", w.Live}}
	for _, s := range []Share{
		{"rounding up", w.Rounding},
		{"left by ended tasks", w.Garbage},
		{"free slots in chunks", w.Spare},
		{FreeHeap, w.Free},
		{Tables, Bookkeeping(l)},
		{"raw pools and alignment", int64(l.RAM-l.Arena) - Bookkeeping(l)},
	} {
		if s.Bytes > 0 {
			shares = append(shares, s)
		}
	}
	return shares
}
