package report

import (
	"strconv"

	"github.com/mmgen/mmgen/internal/replay"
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

// ownerColors has the colour of each driver.Owner.
func ownerColors(namedPools int) []color {
	var colors []color
	for i := range namedPools {
		colors = append(colors, hue(i))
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
