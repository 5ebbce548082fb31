package main

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/mmgen/mmgen/internal/measure"
	"github.com/mmgen/mmgen/spec"
)

// A lab makes measurements, each once however many tables show it.
type lab struct {
	ctx      context.Context
	dir      string
	progress io.Writer

	counted map[subject]*measure.Calls
	least   map[string]leastRAM // by workload
	timed   map[spec.Kernel]map[string]int
	peers   *measure.Report
}

func newLab(ctx context.Context, dir string, progress io.Writer) *lab {
	return &lab{
		ctx: ctx, dir: dir, progress: progress,
		counted: map[subject]*measure.Calls{}, least: map[string]leastRAM{}, timed: map[spec.Kernel]map[string]int{},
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

// calls counts the calls of each subject. Only those with figures in the mixed table
// are put through the mixed workload.
func (l *lab) calls(subjects ...subject) ([]*measure.Calls, error) {
	var all []*measure.Calls
	for _, s := range subjects {
		if l.counted[s] == nil {
			fmt.Fprintf(l.progress, "counting calls: %s\n", s.name)
			parsed, err := s.forBoard()
			if err != nil {
				return nil, err
			}
			dir, err := os.MkdirTemp(l.dir, "")
			if err != nil {
				return nil, err
			}
			scenes := measure.Scenes{Mixed: s == defaults || s == rawOnly || s == variant, Worst: true}
			if l.counted[s], err = measure.MeasureCalls(l.ctx, dir, parsed, scenes); err != nil {
				return nil, fmt.Errorf("%s: %w", s.name, err)
			}
		}
		all = append(all, l.counted[s])
	}
	return all, nil
}

func (l *lab) stage(s *spec.Spec, p measure.Program) (*measure.Staged, error) {
	dir, err := os.MkdirTemp(l.dir, "")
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
	return staged.OnBoard(l.ctx)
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
