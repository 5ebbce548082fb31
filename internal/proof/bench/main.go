// Bench measures mmgen against its targets and its peers. `make bench` runs it.
//
//	bench [TABLE...]           print the tables of docs/performance.md, or some of them, and their targets;
//	                           with all of them, check every count against the baseline too
//	bench --write [TABLE...]   and put them into that page; with all of them, rewrite the baseline too
//	bench baseline [NAME...]   rewrite the counts that the tests hold the manager to
//	bench quick [SPEC]         count the calls of one spec, and keep its firmware
//	bench trail CALL           disassemble a call's longest masked run in that firmware
//	bench interrupts [NAME...] interrupt every call at every instruction, with every handler
//
// Every run on the board model is held to the bounds of its image.
// It runs from the root of a clone, with bin/ on PATH.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"slices"

	"github.com/spf13/cobra"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	root := tablesCommand()
	root.SilenceUsage, root.CompletionOptions.DisableDefaultCmd = true, true
	root.PersistentFlags().Bool("keep", false, "keep the probes' sources and firmware, and say where")
	root.AddCommand(baselineCommand(), quickCommand(), trailCommand(), interruptsCommand())
	err := root.ExecuteContext(ctx)
	stop()
	if err != nil {
		os.Exit(1)
	}
}

// tables go by the names in the page's markers.
var tables = []struct {
	name, title string
	measure     func(*lab) (table, []target, error)
}{
	{"footprint", "What a manager adds to an empty Cortex-M3 program", (*lab).footprintTable},
	{"buffer", "Bookkeeping a buffer", (*lab).bufferTable},
	{"mixed", "Instructions a call, on the mixed workload", (*lab).mixedTable},
	{"worst", "Worst cases", (*lab).worstTable},
	{"scaling", "Worst cases at 100 times the size", (*lab).scalingTable},
	{"bounds", "Bounds, over the worst that was seen", (*lab).boundsTable},
	{"full", "A full heap", (*lab).fullTable},
	{"large", "A heap full of large blocks", (*lab).largeTable},
	{"exits", "Instructions to end tasks while others wait", (*lab).exitsTable},
	{"overload", "Requests served in 5 million instructions", (*lab).overloadTable},
	{"pointers", "C pointers", (*lab).pointersTable},
	{"heap4", "The C source beside heap_4", (*lab).heap4Table},
	{"memory", "Least RAM, over the live bytes", (*lab).memoryTable},
	{"copying", "Bytes copied", (*lab).copyingTable},
	{"host", "On the host, time over sync.Pool's", (*lab).hostTable},
}

// offPage are the tables that are only printed.
var offPage = []string{"scaling", "copying"}

func pageOf(table string) string {
	if table == "bounds" {
		return "docs/bounds.md"
	}
	return pageFile
}

func tablesCommand() *cobra.Command {
	var write bool
	cmd := &cobra.Command{
		Use:   "bench [TABLE...]",
		Short: "Print the tables of " + pageFile,
		Args:  cobra.OnlyValidArgs,
		RunE: inLab(func(l *lab, cmd *cobra.Command, names []string) error {
			if write && len(names) == 0 {
				if err := l.writeBaseline(nil); err != nil {
					return err
				}
			}
			for _, t := range tables {
				if len(names) > 0 && !slices.Contains(names, t.name) {
					continue
				}
				rows, targets, err := t.measure(l)
				if err != nil {
					return fmt.Errorf("%s: %w", t.name, err)
				}
				fmt.Fprintf(cmd.OutOrStdout(), "## %s\n\n%s\n", t.title, rows)
				if len(targets) > 0 {
					fmt.Fprintln(cmd.OutOrStdout(), targetsTable(targets))
				}
				if write && !slices.Contains(offPage, t.name) {
					if err := rewritePage(pageOf(t.name), t.name, rows); err != nil {
						return err
					}
				}
			}
			if !write && len(names) == 0 {
				return l.checkBaselines()
			}
			return nil
		}),
	}
	for _, t := range tables {
		cmd.ValidArgs = append(cmd.ValidArgs, t.name)
	}
	cmd.Flags().BoolVar(&write, "write", false, "put the tables into "+pageFile)
	return cmd
}

// inLab gives a command a lab whose files go when it ends.
func inLab(run func(*lab, *cobra.Command, []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		dir, err := os.MkdirTemp("", "mmgen-bench-")
		if err != nil {
			return err
		}
		if keep, _ := cmd.Flags().GetBool("keep"); keep {
			cmd.PrintErrln("working in", dir)
		} else {
			defer os.RemoveAll(dir)
		}
		return run(newLab(cmd.Context(), ".", dir, cmd.ErrOrStderr()), cmd, args)
	}
}
