package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/tuning/replay"
	"github.com/mmgen/mmgen/internal/tuning/replay/driver"
)

// A chart is one owner's use over time. Its paths fill a box of 1000 by 100.
type chart struct {
	Name  string
	Color color
	driver.Use
	Top        int64 // bytes at the top of the box
	Live, Held string
}

func charts(r *replay.Result) []chart {
	var all []chart
	colors := ownerColors(r.Layout)
	for owner, name := range r.OwnerNames() {
		named := owner < len(r.Layout.Pools)
		if !named && r.Owners[owner].Requests == 0 {
			continue
		}
		live, held := make([]int64, len(r.Samples)), make([]int64, len(r.Samples))
		for i, s := range r.Samples {
			if live[i] = s.Live[owner]; named {
				held[i] = int64(s.Capacity[owner]) * int64(r.Layout.Pools[owner].Stride)
			}
		}
		c := chart{Name: name, Color: colors[owner], Use: r.Owners[owner], Top: max(slices.Max(live), slices.Max(held))}
		if c.Live = steps(live, c.Top); named {
			c.Held = steps(held, c.Top)
		}
		all = append(all, c)
	}
	return all
}

// steps draws values as a staircase that starts and ends on the axis.
func steps(values []int64, top int64) string {
	var path strings.Builder
	path.WriteString("M0 100")
	var last int64
	for i, v := range values {
		if v != last {
			fmt.Fprintf(&path, "H%.1fV%.1f", 1000*float64(i)/float64(len(values)), 100-percent(v, top))
		}
		last = v
	}
	return path.String() + "H1000V100"
}
