package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/mmgen/mmgen/internal/tuning/replay"
	"github.com/mmgen/mmgen/internal/tuning/trace"
	"github.com/mmgen/mmgen/spec"
)

const traceHelp = `A TRACE is a console capture with the lines of WriteTrace or of Mbed OS's memory
tracer, a log of glibc's mtrace, a .rep file of CMU's malloc lab, or CSV with the
header op,id,size. It may be gzipped, and "-" is standard input. Several traces are
taken as separate runs of one program.`

// traceFlags are the flags that replay and tune share.
type traceFlags struct {
	assume     assumption
	skipDamage bool
}

func (f *traceFlags) register(cmd *cobra.Command) {
	cmd.Flags().Var(&f.assume, "assume", "whether buffers may move: `movable`, or fixed for code that keeps plain pointers")
	cmd.Flags().BoolVar(&f.skipDamage, "skip-damage", false, "go on past damaged lines and lost events, and count them")
}

type assumption replay.Assumption

func (a *assumption) String() string { return string(*a) }
func (a *assumption) Type() string   { return "assumption" }

func (a *assumption) Set(text string) error {
	if text != string(replay.Movable) && text != string(replay.Fixed) {
		return errors.New("write movable or fixed")
	}
	*a = assumption(text)
	return nil
}

// traceWork is what a command has once its traces are read.
type traceWork struct {
	ctx      context.Context
	out      io.Writer
	load     *trace.Load
	workshop *replay.Workshop
	assume   replay.Assumption
	progress *progress
}

// with reads traces, calls do, and removes the temporary files.
func (f *traceFlags) with(cmd *cobra.Command, traces []string, do func(*traceWork) error) (err error) {
	ctx := cmd.Context()
	w := &traceWork{ctx: ctx, out: cmd.OutOrStdout(), assume: replay.Assumption(f.assume), progress: newProgress(os.Stderr)}
	defer w.progress.clear()

	if w.workshop, err = replay.NewWorkshop(); err != nil {
		return err
	}
	defer w.workshop.Close()
	w.load, err = trace.Read(traces, trace.Options{SkipDamage: f.skipDamage, Progress: func(file string, lines int) error {
		w.progress.show(fmt.Sprintf("reading %s: %d lines", file, lines))
		return context.Cause(ctx)
	}})
	if err != nil {
		return err
	}
	defer w.load.Close()
	return do(w)
}

// optionalSpec loads the spec that a flag names, if any, and turns a folder's name into the file's.
func optionalSpec(path *string) (*spec.Spec, error) {
	if *path == "" {
		return nil, nil
	}
	*path = specPath([]string{*path})
	return loadSpec(*path)
}

func printNotes(out io.Writer, notes []string) {
	for _, note := range notes {
		fmt.Fprintf(out, "Note: %s.\n", note)
	}
}
