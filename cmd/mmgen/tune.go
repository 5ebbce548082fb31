package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/mmgen/mmgen/internal/generator/disk"
	"github.com/mmgen/mmgen/internal/tuning/replay"
	"github.com/mmgen/mmgen/internal/tuning/tune"
)

func tuneCommand() *cobra.Command {
	var (
		flags            traceFlags
		specFlag, output string
		maxPools         int
		target           tuneTarget
		headroom         = percentage(tune.DefaultHeadroom)
	)
	cmd := &cobra.Command{
		Use:   "tune TRACE... -o SPEC",
		Short: "Find the spec that serves a recorded load in the least RAM",
		Long: `Tune chooses pool sizes, counts and the heap's size so that every trace is served
in the least RAM. It proves the spec by replay, and writes it with comments that
say why. It needs the go command. Static pools stay static, unless a heap takes
less RAM or the load needs one. Queues are kept. Regions keep their places, and
none is made larger.

` + traceHelp,
		Example: `  mmgen tune console.txt -o tuned.yaml
  mmgen tune day.log night.log --spec mem -o tuned.yaml --assume fixed --headroom 25`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, traces []string) error {
			if output = cmp.Or(output, target.output(specFlag)); output == "" {
				return usageError(cmd, errors.New("name the spec to write with -o"))
			}
			if !cmd.Flags().Changed("max-pools") {
				maxPools = -1
			} else if maxPools < 0 {
				return usageError(cmd, errors.New("--max-pools cannot be negative"))
			}
			base, err := target.load(&specFlag, output)
			if err != nil {
				return err
			}
			if err := checkOutput(output, traces, specExtensions...); err != nil {
				return err
			}
			opts := tune.Options{Base: base, Headroom: int(headroom), MaxPools: maxPools}
			return flags.with(cmd, traces, func(w *traceWork) error { return w.tune(opts, &target, output) })
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write the tuned `SPEC` here (default with --variant: the file of --spec)")
	cmd.Flags().StringVar(&specFlag, "spec", "", "take target, features, board, queues, regions and raw pools from this `SPEC` (default: the one recorded in the trace)")
	cmd.Flags().Var(&headroom, "headroom", "add this `PERCENT` to every limit")
	cmd.Flags().IntVar(&maxPools, "max-pools", 0, fmt.Sprintf("use at most `N` managed pools (default %d, or as many as were recorded)", tune.DefaultMaxPools))
	flags.register(cmd)
	target.variant.register(cmd)
	return cmd
}

// percentage is whole, so that nobody's 0.2 is taken for a fifth of a percent.
type percentage int

func (p *percentage) String() string { return strconv.Itoa(int(*p)) }
func (p *percentage) Type() string   { return "percent" }

func (p *percentage) Set(text string) error {
	const most = 1000
	n, err := strconv.Atoi(strings.TrimSuffix(text, "%"))
	if err != nil || n < 0 || n > most {
		return fmt.Errorf("write a whole percentage from 0 to %d, such as 20", most)
	}
	*p = percentage(n)
	return nil
}

func (w *traceWork) tune(opts tune.Options, target *tuneTarget, output string) error {
	opts.Assume, opts.Progress = w.assume, w.progress.show
	tuned, err := tune.Tune(w.ctx, w.workshop, w.load, opts)
	if errors.Is(err, tune.ErrNoSpec) {
		return answerNo("%w", err)
	} else if err != nil {
		return err
	}
	qualifyTypes(w.ctx, tuned.Layout.Spec, target.path, output)
	text, familyNotes, err := target.text(w, tuned, output)
	if err != nil {
		return err
	}
	notes := append(tuned.Notes(), familyNotes...)
	if _, err := os.Stat(output); err == nil && opts.Base == nil && w.load.Spec == nil {
		notes = append(notes, "nothing of the old "+output+" was kept; --spec keeps a spec's target, features and raw pools")
	}
	if err := disk.WriteFile(output, text); err != nil {
		return err
	}
	notes = append(notes, typeNotes(tuned.Layout.Spec, output)...)
	w.progress.clear()
	return printTuned(w.out, tuned, output, notes)
}

func printTuned(out io.Writer, t *tune.Tuned, output string, notes []string) error {
	fmt.Fprintf(out, "Wrote %s: %s. A replay served all %d requests.\n", output, tune.Describe(t.Layout), t.Load.Requests)
	if t.Choice != "" {
		fmt.Fprintf(out, "%s.\n", t.Choice)
	}
	fmt.Fprintf(out, "Assumes %s.\n", t.Assume.Describe())
	if t.Assume == replay.Movable {
		fmt.Fprintf(out, "Compaction copied %d bytes, for %d asked for.\n", t.BytesMoved, t.Load.TotalBytes)
		fmt.Fprintln(out, "For code that keeps plain pointers, tune with --assume fixed.")
	}
	printNotes(out, notes)
	fmt.Fprintln(out)

	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	row := func(name string, bytes int64) {
		fmt.Fprintf(table, "%s\t%10d bytes  %5.2fx\n", name, bytes, float64(bytes)/float64(max(t.Load.PeakBytes, 1)))
	}
	row("peak live bytes", t.Load.PeakBytes)
	if t.Headroom > 0 {
		row("least RAM", int64(t.LeastRAM))
	}
	row(fmt.Sprintf("tuned RAM, %d%% headroom", t.Headroom), int64(t.Layout.RAM))
	row("static power-of-two pools", t.StaticRAM)
	return table.Flush()
}
