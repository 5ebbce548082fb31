package report

import (
	"cmp"
	"strconv"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/tuning/replay"
)

// A color is a class of page.css. Colours repeat, and only ever accompany a name.
type color string

const (
	colorFree      color = "free"
	colorBlocks    color = "blocks"
	colorTaskPools color = "made"
	colorTables    color = "tables"

	hues = 7
)

func hue(i int) color { return color("hue" + strconv.Itoa(i%hues)) }

// poolColor goes by the spec's order while there are hues enough, and otherwise
// by size, so that the pools which fill the picture differ.
func poolColor(l *layout.Layout, p layout.Pool) color {
	if len(l.Spec.Pools) <= hues {
		return hue(p.Index)
	}
	rank := 0
	for i, q := range l.Spec.Pools {
		if cmp.Or(cmp.Compare(q.Count*q.Size, p.Count*p.Size), cmp.Compare(p.Index, i)) > 0 {
			rank++
		}
	}
	return hue(rank)
}

// ownerColors has the colour of each driver.Owner.
func ownerColors(l *layout.Layout) []color {
	var colors []color
	for _, p := range l.Pools {
		colors = append(colors, poolColor(l, p))
	}
	return append(colors, colorTaskPools, colorBlocks)
}

func shareColor(i int, name string) color {
	switch name {
	case replay.FreeHeap:
		return colorFree
	case replay.Tables:
		return colorTables
	}
	return hue(i)
}
