package report

import (
	"fmt"

	"github.com/mmgen/mmgen/internal/replay"
	"github.com/mmgen/mmgen/internal/replay/driver"
)

// A film is what arena.js draws.
type film struct {
	Arena  int     `json:"arena"`
	Owners []owner `json:"owners"`
	Frames []frame `json:"frames"`
	Start  int     `json:"start"`  // the frame that the page opens on
	Before int     `json:"before"` // the frame before the compaction that is shown on its own, or -1
}

type owner struct {
	Name  string `json:"name"`
	Color color  `json:"color"`
	Seen  bool   `json:"seen"` // in some frame
}

type frame struct {
	Caption string  `json:"caption"`
	Figures string  `json:"figures"`
	Time    float64 `json:"time"` // from 0 to 1
	Before  bool    `json:"before"`
	// Extents has five numbers for each: the gap below it, its size, its
	// owner, the percentage in use, and 1 if it cannot move.
	Extents []int `json:"extents"`
}

func newFilm(r *replay.Result) film {
	f := film{Arena: r.Layout.Arena, Before: -1}
	colors := ownerColors(len(r.Layout.Pools))
	for i, name := range r.OwnerNames() {
		f.Owners = append(f.Owners, owner{Name: name, Color: colors[i]})
	}
	var most int64
	for i, from := range r.Frames {
		f.Frames = append(f.Frames, newFrame(r, from))
		for _, e := range from.Extents {
			f.Owners[e.Owner].Seen = true
		}
		if from.Scene == driver.SceneRefusal || from.Scene == driver.ScenePeak && r.First == nil {
			f.Start = i
		}
		if from.Scene == driver.SceneBeforeMoves && from.Moved > most {
			f.Before, most = i, from.Moved
		}
	}
	return f
}

func newFrame(r *replay.Result, from driver.Frame) frame {
	f := frame{
		Caption: caption(r, from),
		Figures: fmt.Sprintf("%s bytes in use, %s free, largest gap %s", Number(from.Live), Number(from.Free), Number(from.Largest)),
		Time:    float64(from.Op+1) / float64(r.Load.Ops),
		Before:  from.Scene == driver.SceneBeforeMoves,
		Extents: []int{},
	}
	end := 0
	for _, e := range from.Extents {
		stuck := 0
		if e.Stuck {
			stuck = 1
		}
		f.Extents = append(f.Extents, e.Start-end, e.Size, int(e.Owner), int(percent(int64(e.Used), int64(e.Size))+0.5), stuck)
		end = e.Start + e.Size
	}
	return f
}

func caption(r *replay.Result, f driver.Frame) string {
	place := "line " + Number(f.Line)
	if len(r.Load.Files) > 1 {
		place += " of " + r.Load.Files[f.File]
	}
	switch f.Scene {
	case driver.SceneBeforeMoves:
		return "Before compaction, " + place
	case driver.SceneAfterMoves:
		return fmt.Sprintf("After compaction moved %s bytes, %s", Number(f.Moved), place)
	case driver.ScenePeak:
		return "Most in use, " + place
	case driver.SceneRefusal:
		return "First refusal, " + place
	case driver.SceneTidying:
		return fmt.Sprintf("Step reclaims after the trace's end: %s bytes moved", Number(f.Moved))
	}
	return "At " + place
}
