package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/mmgen/mmgen/internal/generator/measure"
	"github.com/mmgen/mmgen/internal/proof/boundscheck"
	"github.com/mmgen/mmgen/spec"
)

// A lab makes measurements, each once however many tables show it.
type lab struct {
	ctx      context.Context
	root     string // of the clone
	dir      string
	progress io.Writer

	counted  map[subject]*measure.Calls // with the worst cases
	mixed    map[subject]*measure.Calls // with the mixed workload at least
	linked   map[subject]footprint
	least    map[string]leastRAM // by workload
	peers    *measure.Report
	empty    sync.Map // of each kernel, a function that returns the toolchain.Usage of an empty program
	compared sync.Map // of each counted subject, a []boundscheck.Comparison
}

func newLab(ctx context.Context, root, dir string, progress io.Writer) *lab {
	return &lab{
		ctx: ctx, root: root, dir: dir, progress: progress,
		counted: map[subject]*measure.Calls{}, mixed: map[subject]*measure.Calls{},
		linked: map[subject]footprint{}, least: map[string]leastRAM{},
	}
}

func (s subject) parse() (*spec.Spec, error) { return spec.Parse(s.name, []byte(s.yaml)) }

func (s subject) forBoard() (*spec.Spec, error) {
	parsed, err := s.parse()
	if err != nil {
		return nil, err
	}
	moved, _, err := measure.ForBoard(parsed)
	return moved, err
}

// inParallel maps f over items, a core each.
func inParallel[In, Out any](items []In, f func(In) (Out, error)) ([]Out, error) {
	results := make([]Out, len(items))
	errs := make([]error, len(items))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, item := range items {
		group.Go(func() error {
			results[i], errs[i] = f(item)
			return errs[i]
		})
	}
	if group.Wait() != nil {
		return nil, errors.Join(errs...) // all of them, since a second run takes long
	}
	return results, nil
}

// remembered is inParallel, but for the results that are known already.
func remembered[In comparable, Out any](known map[In]Out, items []In, f func(In) (Out, error)) ([]Out, error) {
	results, err := inParallel(items, func(item In) (Out, error) {
		if result, ok := known[item]; ok {
			return result, nil
		}
		return f(item)
	})
	if err != nil {
		return nil, err
	}
	for i, item := range items {
		known[item] = results[i]
	}
	return results, nil
}

// calls counts the calls of each subject.
func (l *lab) calls(subjects ...subject) ([]*measure.Calls, error) {
	all, err := remembered(l.counted, subjects, func(s subject) (*measure.Calls, error) {
		return l.play(s, measure.Scenes{Mixed: slices.Contains(mixedSubjects, s), Worst: true, Resize: s == wiping || s == resizing})
	})
	for i, c := range all {
		if slices.Contains(mixedSubjects, subjects[i]) {
			l.mixed[subjects[i]] = c
		}
	}
	return all, err
}

func (l *lab) play(s subject, scenes measure.Scenes) (*measure.Calls, error) {
	fmt.Fprintf(l.progress, "counting calls: %s\n", s.name)
	parsed, err := s.forBoard()
	if err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp(l.dir, "scenes-")
	if err != nil {
		return nil, err
	}
	c, err := measure.CountCalls(l.ctx, dir, parsed, scenes)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.name, err)
	}
	compared, err := l.hold(c.Firmware, filepath.Join(dir, measure.ManagerFolder), parsed)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.name, err)
	}
	if scenes.Worst {
		l.compared.Store(s, compared)
	}
	return c, nil
}

func (l *lab) stage(s *spec.Spec, p measure.Program) (*measure.Staged, error) {
	dir, err := os.MkdirTemp(l.dir, p.Name+"-")
	if err != nil {
		return nil, err
	}
	return measure.Stage(dir, s, p)
}

func (l *lab) onBoard(s subject, p measure.Program) (*measure.Report, error) {
	parsed, err := s.forBoard()
	if err != nil {
		return nil, err
	}
	staged, err := l.stage(parsed, p)
	if err != nil {
		return nil, err
	}
	report, err := staged.OnBoard(l.ctx)
	if err == nil && p.Name != "peers" { // That one has no manager in it.
		_, err = l.hold(staged.Firmware(), filepath.Join(staged.Dir, measure.ManagerFolder), parsed)
	}
	return report, err
}

// run runs firmware that has been linked already, and holds it to its bounds.
func (l *lab) run(firmware, manager string, s subject) (*measure.Report, error) {
	parsed, err := s.parse()
	if err != nil {
		return nil, err
	}
	report, err := measure.RunFirmware(l.ctx, firmware)
	if err == nil {
		_, err = l.hold(firmware, manager, parsed)
	}
	return report, err
}

// hold fails if a call has passed its bound in a run of firmware. manager is the folder of its generated package.
func (l *lab) hold(firmware, manager string, s *spec.Spec) ([]boundscheck.Comparison, error) {
	return boundscheck.Hold(l.ctx, firmware, manager, !s.Features.Guards)
}

// onHost returns a program's figures, and the RAM that the spec takes on its target.
func (l *lab) onHost(s subject, program string, args ...string) (figures map[string]int, ram int, err error) {
	parsed, err := s.parse()
	if err != nil {
		return nil, 0, err
	}
	staged, err := l.stage(parsed, measure.Program{Name: program})
	if err != nil {
		return nil, 0, err
	}
	figures, err = staged.OnHost(l.ctx, args...)
	return figures, staged.Layout.RAM, err
}

// peerReport runs newlib's malloc and TinyGo's allocator, the latter in the workload's 512 KiB.
func (l *lab) peerReport() (_ *measure.Report, err error) {
	if l.peers == nil {
		fmt.Fprintln(l.progress, "counting calls: the peers")
		l.peers, err = l.onBoard(rawOnly, measure.Program{Name: "peers", GoHeap: 512 << 10})
	}
	return l.peers, err
}
