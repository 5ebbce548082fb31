package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/mmgen/mmgen/internal/generator/measure"
)

// quickDir keeps the firmware and the readings of the last quick run, for trail.
const quickDir = "build/bench"

// quickSubject has the default spec's pools and the raw one's, so that one build shows both.
var quickSubject = subject{"quick", mixedYAML + "  - {name: raw, size: 256, count: 256, kind: raw}\n"}

func quickCommand() *cobra.Command {
	var worst, all, resize bool
	cmd := &cobra.Command{
		Use:   "quick [SPEC]",
		Short: "Count the calls of one spec, and keep its firmware in " + quickDir,
		Args:  cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			s := quickSubject
			if len(args) == 1 {
				text, err := os.ReadFile(args[0])
				if err != nil {
					return err
				}
				s = subject{args[0], string(text)}
			}
			parsed, err := s.forBoard()
			if err != nil {
				return err
			}
			dir, err := filepath.Abs(quickDir)
			if err != nil {
				return err
			}
			if err := os.RemoveAll(dir); err != nil {
				return err
			}
			c, err := measure.CountCalls(cmd.Context(), dir, parsed, measure.Scenes{Mixed: true, Worst: worst || all, Resize: resize})
			if err != nil {
				return err
			}
			return printQuick(cmd.OutOrStdout(), c, all)
		},
	}
	cmd.Flags().BoolVar(&worst, "worst", false, "play the worst cases too, and print each call's extremes")
	cmd.Flags().BoolVar(&all, "all", false, "play the worst cases too, and print every reading")
	cmd.Flags().BoolVar(&resize, "resize", false, "call Resize and AllocAligned among the worst cases")
	return cmd
}

func printQuick(out io.Writer, c *measure.Calls, all bool) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "scene\tcall\tcalls\tmean\tworst\tmasked")
	built := false
	for _, r := range c.Readings {
		if all || r.Mixed() {
			fmt.Fprintf(w, "%s\t%s\t%d\t%.1f\t%d\t%d\n", r.Scene, r.Call, r.Calls, r.Mean(), r.Worst, r.Masked)
		}
		built = built || r.Scene == "last free slot"
	}
	if built {
		fmt.Fprintln(w, "\ncall\tworst\tin\tmasked\tin")
		for _, e := range c.Extremes() {
			fmt.Fprintf(w, "%s\t%d\t%s\t%d\t%s\n", e.Call, e.Longest.Worst, e.Longest.Scene, e.Masked.Masked, e.Masked.Scene)
		}
	}
	fmt.Fprintf(w, "\ncode: %d bytes, %d of them for Check; firmware: %s\n", c.Code.Total, c.Code.Check, c.Firmware)
	return w.Flush()
}

func lastQuickReport() (*measure.Report, error) {
	text, err := os.ReadFile(filepath.Join(quickDir, "scenes.json"))
	if err != nil {
		return nil, fmt.Errorf("%w; run quick first", err)
	}
	report := new(measure.Report)
	return report, json.Unmarshal(text, report)
}
