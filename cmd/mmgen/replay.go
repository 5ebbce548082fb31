package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/mmgen/mmgen/internal/generator/disk"
	"github.com/mmgen/mmgen/internal/tuning/replay"
	"github.com/mmgen/mmgen/internal/tuning/replay/driver"
	"github.com/mmgen/mmgen/internal/tuning/report"
	"github.com/mmgen/mmgen/spec"
)

func replayCommand() *cobra.Command {
	var (
		flags          traceFlags
		specFlag, html string
		variant        variantFlag
	)
	cmd := &cobra.Command{
		Use:   "replay --spec SPEC TRACE...",
		Short: "Try a recorded load on a spec",
		Long: `Replay compiles the manager that a spec generates, makes a trace's calls on it, and
tells whether every request was served. If not, it exits with 1 and says where the
first was refused, and why. It needs the go command.

` + traceHelp,
		Example: `  mmgen replay console.txt --html report.html
  mmgen replay --spec mem/mmgen.yaml --assume fixed malloc.log`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, traces []string) error {
			s, err := optionalSpec(&specFlag)
			if err != nil {
				return err
			}
			if s, err = variant.chooseWithinBudget(s); err != nil {
				return err
			}
			if err := checkOutput(html, append(traces, specFlag), pageExtensions...); err != nil {
				return err
			}
			return flags.with(cmd, traces, func(w *traceWork) error { return w.replay(s, specFlag, html) })
		},
	}
	cmd.Flags().StringVar(&specFlag, "spec", "", "the `SPEC` to try (default: the one recorded in the trace)")
	cmd.Flags().StringVar(&html, "html", "", "also write a report with pictures to `FILE`")
	flags.register(cmd)
	variant.register(cmd)
	return cmd
}

func (w *traceWork) replay(s *spec.Spec, name, html string) error {
	if s == nil {
		if s, name = w.load.Spec, "The spec in "+w.load.Files[0]; s == nil {
			return errors.New("only a trace from WriteTrace carries its spec; name one with --spec, or find one with mmgen tune")
		}
	}
	w.progress.show("replaying")
	r, err := w.workshop.Replay(w.ctx, s, w.load, replay.Options{Assume: w.assume, Film: html != ""})
	if err != nil {
		return err
	}
	if html != "" {
		page, err := report.Replay(name, r)
		if err != nil {
			return err
		}
		if err := disk.WriteFile(html, page); err != nil {
			return err
		}
	}
	w.progress.clear()
	if err := printReplay(w.out, r); err != nil || r.First == nil {
		return err
	}
	return answerNo("%s", r.Explain())
}

func printReplay(out io.Writer, r *replay.Result) error {
	l, load := r.Layout, r.Load
	fmt.Fprintln(out, r.Verdict(strconv.Itoa))
	fmt.Fprintf(out, "Assumes %s.\n", r.Assume.Describe())
	printNotes(out, load.Oddities.Notes())

	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	printOwners(table, r)
	printQueues(table, r.Queues())

	fmt.Fprintln(table)
	if l.Heap {
		fmt.Fprintf(table, "arena\t%d bytes, of which at most %d were taken\n", l.Arena, r.PeakArena)
		for i, region := range r.Regions() {
			fmt.Fprintf(table, "  region %d\t%d bytes, of which %d were taken at the peak\n", i, region.Size, region.Taken)
		}
		fmt.Fprintf(table, "compaction\t%d moves, %d bytes\n", r.Moves, r.BytesMoved)
	}
	fmt.Fprintf(table, "leaks\t%d bytes by %d tasks that ended; %d bytes still held at the end\n",
		load.Leaks.Total.Bytes, load.Leaks.Tasks, load.Leaks.AtEnd.Bytes)

	fmt.Fprintf(table, "\nRAM at the peak\t%10d bytes\n", l.RAM)
	for _, share := range r.Waste() {
		fmt.Fprintf(table, "  %s\t%10d  %5.1f%%\n", share.Name, share.Bytes, 100*float64(share.Bytes)/float64(l.RAM))
	}
	return table.Flush()
}

// printOwners writes a row for each pool and for the heap, and explains any two peaks that differ.
func printOwners(table io.Writer, r *replay.Result) {
	l, load := r.Layout, r.Load
	inSlabs, handles := load.Pointers && load.Spec == nil && l.Slabs(), fmt.Sprint(l.Buffers)
	if inSlabs {
		handles = "-"
	}
	fmt.Fprintln(table, "\n\trequests\trefused\tpeak live\tlimit\tpeak bytes\tpeak by Stats")
	for i, name := range r.OwnerNames() {
		use, limit, statsPeak := r.Owners[i], "-", "-"
		switch {
		case i < len(l.Pools):
			limit, statsPeak = fmt.Sprint(l.Pools[i].Count), fmt.Sprint(use.StatsPeak)
		case use.Requests == 0:
			continue
		case i == len(r.Owners)-1 && !inSlabs:
			limit = fmt.Sprint(l.Spec.Heap.Blocks)
		}
		fmt.Fprintf(table, "%s\t%d\t%d\t%d\t%s\t%d\t%s\n", name, use.Requests, use.Refused, use.PeakBuffers, limit, use.PeakBytes, statsPeak)
	}
	fmt.Fprintf(table, "all\t%d\t%d\t%d\t%s\t%d\t-\n", load.Requests, r.Refused, load.PeakBuffers, handles, load.PeakBytes)
	if slices.ContainsFunc(r.Owners, func(use driver.Use) bool { return use.StatsPeak > use.PeakBuffers }) {
		fmt.Fprintln(table, "Stats also counts the buffers of tasks that have ended, until they are collected.")
	}
}

func printQueues(table io.Writer, queues []replay.QueueUse) {
	if len(queues) == 0 {
		return
	}
	fmt.Fprintln(table, "\n\tsends\trefused\tpeak length\tdepth")
	for _, q := range queues {
		depth := "not in the spec"
		if q.Depth > 0 {
			depth = strconv.Itoa(q.Depth)
		}
		fmt.Fprintf(table, "queue %s\t%d\t%d\t%d\t%s\n", q.Name, q.Sent, q.Refused, q.Peak, depth)
	}
	if slices.ContainsFunc(queues, func(q replay.QueueUse) bool { return q.Refused > 0 }) {
		fmt.Fprintln(table, "Refused messages were delivered all the same, so the other figures are those of the whole load.")
	}
}
