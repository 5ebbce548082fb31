package trace

import "fmt"

// Oddities counts what the traces hold or lack that a replay leaves out.
type Oddities struct {
	Failed       int    // requests that failed when they were recorded
	Waits        int    // requests that slept when they were recorded
	UnknownFrees int    // of memory that the trace never shows being taken
	MissedFrees  int    // shown by an address being handed out again
	UnknownExits int    // of tasks that asked for nothing, or whose names are misspelt
	UnendedFiles int    // whose last line has no line end, and so may have lost digits
	Lookalikes   string // the first two task names that are spelt almost alike
	LostEvents   uint64
	Damage       int    // places that SkipDamage passed over
	FirstDamage  string // with its file and line
}

func (o *Oddities) skipped(damage string) {
	if o.Damage++; o.Damage == 1 {
		o.FirstDamage = damage
	}
}

// Notes tells each oddity in a sentence.
func (o Oddities) Notes() []string {
	var notes []string
	note := func(n int, what string) {
		if n > 0 {
			notes = append(notes, fmt.Sprintf("%s: %d", what, n))
		}
	}
	note(o.Failed, "requests that had failed when recorded, and are left out")
	note(o.Waits, "requests that had waited for memory, and count from when they were served")
	note(o.UnknownFrees, "frees of unknown memory, ignored")
	note(o.MissedFrees, "addresses handed out again without a free, taken as freed")
	note(o.UnknownExits, "exits of tasks that had asked for nothing under that name")
	note(o.UnendedFiles, "last lines without a line end, taken as whole")
	if o.Lookalikes != "" {
		notes = append(notes, "names that are spelt almost alike, taken as two tasks: "+o.Lookalikes)
	}
	if o.LostEvents > 0 {
		notes = append(notes, fmt.Sprintf("events lost, so that the figures may be too high or too low: %d", o.LostEvents))
	}
	if o.Damage > 0 {
		notes = append(notes, fmt.Sprintf("damaged places skipped: %d; the first is %s", o.Damage, o.FirstDamage))
	}
	return notes
}
