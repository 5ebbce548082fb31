package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/generator/measure"
	"github.com/mmgen/mmgen/internal/generator/toolchain"
	"github.com/mmgen/mmgen/spec"
)

// A footprint is what a manager adds to an empty program on Cortex-M3.
type footprint struct{ flash, bookkeeping, lines, ram int }

var onePool = subject{"", "version: 2\ntarget: tinygo\ntests: false\npools: [{size: 64, count: 16}]\n"}

// footprintRows have one pool each. A row's name is its label.
var footprintRows = []struct {
	subject
	limit footprint
}{
	{onePool.with("`kernel: none`", "kernel: none"), footprint{flash: 1536, bookkeeping: 256}},
	{onePool.with("`kernel: go`", "kernel: go"), footprint{flash: 3150, bookkeeping: 512}},
	{
		onePool.with("`kernel: go`, `heap: {size: 8KiB, blocks: 16}`", "kernel: go\nheap: {size: 8KiB, blocks: 16}"),
		footprint{flash: 11264, bookkeeping: 2048},
	},
	{onePool.with("", "kernel: go").inVersion1("version 1, `kernel: go`"), footprint{flash: 12952, bookkeeping: 6112}},
}

// bookkeeping is the size of a layout's section .mm.state.
func bookkeeping(l *layout.Layout) (bytes int) {
	for _, t := range l.Tables {
		bytes += t.Bytes
	}
	return bytes
}

func (l *lab) footprintOf(s subject) (f footprint, _ error) {
	fmt.Fprintf(l.progress, "linking for Cortex-M3: %s\n", s.name)
	parsed, err := s.parse()
	if err != nil {
		return f, err
	}
	// The empty program depends on the kernel alone.
	emptyOnce, _ := l.empty.LoadOrStore(parsed.Kernel, sync.OnceValues(func() (toolchain.Usage, error) {
		_, used, err := l.linkFootprint(parsed, false)
		return used, err
	}))
	empty, err := emptyOnce.(func() (toolchain.Usage, error))()
	if err != nil {
		return f, err
	}
	staged, used, err := l.linkFootprint(parsed, true)
	if err != nil {
		return f, err
	}
	f = footprint{flash: used.Flash - empty.Flash, ram: used.RAM - empty.RAM, bookkeeping: bookkeeping(staged.Layout)}
	f.lines, err = goLines(os.DirFS(filepath.Join(staged.Dir, measure.ManagerFolder)))
	return f, err
}

func (l *lab) linkFootprint(s *spec.Spec, callsManager bool) (*measure.Staged, toolchain.Usage, error) {
	staged, err := l.stage(s, measure.Program{Name: "footprint", Flags: map[string]bool{"callsManager": callsManager}})
	if err != nil {
		return nil, toolchain.Usage{}, err
	}
	used, err := staged.Build(l.ctx, toolchain.Options{Board: "cortex-m-qemu", Opt: "z", Panic: "trap"})
	return staged, used, err
}

func goLines(folder fs.FS) (lines int, _ error) {
	names, err := fs.Glob(folder, "*.go")
	for _, name := range names {
		text, readErr := fs.ReadFile(folder, name)
		lines, err = lines+bytes.Count(text, []byte("\n")), errors.Join(err, readErr)
	}
	return lines, err
}

func (l *lab) footprints() ([]footprint, error) {
	var subjects []subject
	for _, row := range footprintRows {
		subjects = append(subjects, row.subject)
	}
	return remembered(l.linked, subjects, l.footprintOf)
}

func (l *lab) footprintTable() (t table, targets []target, _ error) {
	all, err := l.footprints()
	t = table{{"Spec", "Flash", "Bookkeeping", "All RAM, buffers included", "Lines of Go"}}
	for i, f := range all {
		name, limit := footprintRows[i].name, footprintRows[i].limit
		t = append(t, []string{name, number(f.flash), number(f.bookkeeping), number(f.ram), number(f.lines)})
		targets = append(targets,
			atMost(name+": flash", float64(limit.flash), f.flash, 0),
			atMost(name+": bookkeeping", float64(limit.bookkeeping), f.bookkeeping, 0))
	}
	return t, targets, err
}

// bufferRows are the kinds of pool, as a spec that lacks the pool's count.
var bufferRows = []struct {
	label, yaml string
	limit       float64
}{
	{"Raw", "pools: [{size: 256, count: %d, kind: raw}]", 2},
	{"Static", "pools: [{size: 256, count: %d}]", 4.125},
	{"In the heap", "heap: {size: 2MiB, blocks: 16}\npools: [{size: 256, count: %d}]", 7},
}

// bytesPerBuffer is what one more buffer adds to the bookkeeping, on average from 1,000 to 5,000 of them.
func bytesPerBuffer(yaml string) (float64, error) {
	var bytes [2]int
	counts := [2]int{1000, 5000}
	for i, count := range counts {
		s, err := subject{"buffers", "version: 2\ntarget: s3c2800\n" + fmt.Sprintf(yaml, count)}.parse()
		if err != nil {
			return 0, err
		}
		l, err := layout.New(s)
		if err != nil {
			return 0, err
		}
		bytes[i] = bookkeeping(l)
	}
	return float64(bytes[1]-bytes[0]) / float64(counts[1]-counts[0]), nil
}

func (*lab) bufferTable() (t table, targets []target, _ error) {
	t = table{{"Pool", "Bytes of bookkeeping a buffer"}}
	for _, row := range bufferRows {
		bytes, err := bytesPerBuffer(row.yaml)
		if err != nil {
			return nil, nil, err
		}
		t = append(t, []string{row.label, decimals(bytes, 1)})
		targets = append(targets, atMost(row.label, row.limit, bytes, 1))
	}
	return t, targets, nil
}
