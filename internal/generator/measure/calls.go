package measure

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/generator/toolchain"
	"github.com/mmgen/mmgen/spec"
)

// mostSleepers keeps the goroutines' stacks within a bank.
const mostSleepers = 2000

// Scenes says which of the probe's scenes to play.
type Scenes struct {
	Mixed, Worst bool
	Resize       bool // with AllocAligned, among the worst cases; linking them makes other calls longer
}

// Calls is what a manager's calls cost on the ARM920T.
type Calls struct {
	*Report
	Layout   *layout.Layout
	Firmware string // the ELF file
	Code     Code
}

// CountCalls counts every call of a manager, working in dir. The spec is from ForBoard.
func CountCalls(ctx context.Context, dir string, s *spec.Spec, scenes Scenes) (*Calls, error) {
	staged, err := Stage(dir, s, Program{
		Name:     "scenes",
		Flags:    map[string]bool{"playMixed": scenes.Mixed, "playWorst": scenes.Worst, "playResize": scenes.Resize},
		GoHeap:   toolchain.DefaultGoHeap + 2*min(s.Tasks, mostSleepers)*toolchain.DefaultStackSize,
		describe: describeScenes,
	})
	if err != nil {
		return nil, err
	}
	c := &Calls{Layout: staged.Layout, Firmware: staged.Firmware()}
	if c.Report, err = staged.OnBoard(ctx); err != nil {
		return nil, err
	}
	c.Code, err = codeOf(c.Firmware, c.Inlined)
	return c, err
}

func describeScenes(l *layout.Layout, w *specWriter) {
	leastCount, _ := countRange(l.Pools)
	leastRaw, mostRaw := countRange(l.Raw)
	w.constants(map[string]int{
		"arenaSize":     l.Arena,
		"bufferCount":   l.Buffers,
		"blockCount":    max(l.Blocks, 1), // the probe divides by it
		"taskCount":     l.Spec.Tasks,
		"sleeperCount":  min(l.Spec.Tasks, mostSleepers),
		"leastCount":    leastCount,
		"leastRawCount": leastRaw,
		"mostRawCount":  mostRaw,
	})
	if l.Managed {
		w.pools(l.Pools)
	}
	w.rawPools(l.Raw)
}

func countRange(pools []layout.Pool) (least, most int) {
	for _, p := range pools {
		least, most = min(cmp.Or(least, p.Count), p.Count), max(most, p.Count)
	}
	return least, most
}

// roomiestBoard has all the SDRAM that an S3C2800 can address. The manager gets a
// bank to itself, so that the probe's own memory is never in its way.
const roomiestBoard = `
target: s3c2800
board:
  banks: {flash0: 32MiB, sdram0: 32MiB, sdram1: 32MiB, sdram2: 32MiB}
heap: {size: 8, bank: sdram1}
pools: [{size: 8, count: 1, kind: raw, bank: sdram2}]
`

// roomiestBank is the size of each bank of roomiestBoard.
const roomiestBank = 32 << 20

// fitsBoard refuses a spec in its own terms, where the layout would name a bank that it never chose.
func fitsBoard(s *spec.Spec) error {
	l, err := layout.New(s)
	if err != nil {
		return err
	}
	raw := 0
	for _, p := range l.Arrays() {
		raw += p.Count*p.Stride + p.Align
	}
	if most := max(l.Arena, raw); most > roomiestBank {
		return s.Errorf("pools", "the board model has 32 MiB for the arena and as much for the pools outside it, and this spec needs %d bytes; "+
			"measure it with smaller buffers or fewer", most)
	}
	return nil
}

// ForBoard returns s as it can be measured, and says what that changed in the code.
func ForBoard(s *spec.Spec) (*spec.Spec, []string, error) {
	if err := fitsBoard(s); err != nil {
		return nil, nil, err
	}
	roomy, err := spec.Parse("the measuring board", []byte(roomiestBoard))
	if err != nil {
		return nil, nil, err
	}
	var notes []string
	if s.Target != spec.TargetS3C2800 {
		notes = append(notes, fmt.Sprintf("The spec's target is %s. It was built for the S3C2800, with its bitmap_word of %d.", s.Target, s.BitmapWord))
	}
	moved := *s
	if s.Kernel == spec.KernelC {
		moved.Kernel = spec.KernelNone
		notes = append(notes, "The spec's kernel is c. It was built with kernel none, so the hooks and waiting are not counted.")
	}
	moved.Target, moved.Board, moved.Heap.Place = roomy.Target, roomy.Board, roomy.Heap.Place
	moved.Regions = nil
	for _, r := range s.Regions {
		moved.Regions = append(moved.Regions, spec.Region{Size: r.Size, Place: roomy.Heap.Place})
	}
	moved.Pools = slices.Clone(s.Pools)
	for i, p := range moved.Pools {
		if p.Kind == spec.KindRaw || s.Static {
			moved.Pools[i].Place = roomy.Pools[0].Place
		}
	}
	return &moved, notes, nil
}
