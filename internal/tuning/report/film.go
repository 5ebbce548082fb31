package report

import (
	"fmt"

	"github.com/mmgen/mmgen/internal/tuning/replay"
	"github.com/mmgen/mmgen/internal/tuning/replay/driver"
)

// A film is what arena.js draws.
type film struct {
	Arena    int     `json:"arena"`
	Walls    []int   `json:"walls"` // the offsets at which one region ends and the next starts
	Owners   []owner `json:"owners"`
	Frames   []frame `json:"frames"`
	Start    int     `json:"start"` // the frame that the page opens on
	Tidying  []frame `json:"tidying"`
	Static   bool    `json:"-"` // the arena stands for static pools, end to end
	Compacts bool    `json:"-"` // in some frame
}

type owner struct {
	Name  string `json:"name"`
	Color color  `json:"-"`
	Seen  bool   `json:"-"` // in some frame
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
	f := film{Arena: r.Space(), Static: !r.Layout.Heap, Walls: []int{}}
	for _, region := range r.Layout.Regions {
		if region.Start > 0 {
			f.Walls = append(f.Walls, region.Start)
		}
	}
	colors := ownerColors(r.Layout)
	for i, name := range r.OwnerNames() {
		f.Owners = append(f.Owners, owner{Name: name, Color: colors[i]})
	}
	for i, from := range r.Frames {
		f.Frames = append(f.Frames, f.frame(r, from))
		if from.Scene == driver.SceneRefusal || from.Scene == driver.ScenePeak && r.First == nil {
			f.Start = i
		}
		f.Compacts = f.Compacts || from.Scene == driver.SceneBeforeMoves
	}
	for _, from := range r.Tidying {
		f.Tidying = append(f.Tidying, f.frame(r, from))
	}
	return f
}

// frame converts a frame, and notes the owners in it.
func (f *film) frame(r *replay.Result, from driver.Frame) frame {
	to := frame{
		Caption: caption(r, from),
		Figures: Number(from.Live) + " bytes in use",
		Time:    float64(from.Op+1) / float64(r.Load.Ops),
		Before:  from.Scene == driver.SceneBeforeMoves,
		Extents: []int{},
	}
	if !f.Static {
		to.Figures += fmt.Sprintf(", %s free, largest gap %s", Number(from.Free), Number(from.Largest))
	}
	end := 0
	for _, e := range from.Extents {
		stuck := 0
		if e.Stuck {
			stuck = 1
		}
		f.Owners[e.Owner].Seen = true
		to.Extents = append(to.Extents, e.Start-end, e.Size, int(e.Owner), int(percent(int64(e.Used), int64(e.Size))+0.5), stuck)
		end = e.Start + e.Size
	}
	return to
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
	case driver.SceneUntidy:
		return "Before, at " + place
	case driver.SceneTidying:
		return fmt.Sprintf("After moving %s bytes", Number(f.Moved))
	}
	return "At " + place
}
