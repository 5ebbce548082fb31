package main

import (
	"cmp"
	"encoding/json"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/generator/disk"
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/generator/plan"
	"github.com/mmgen/mmgen/internal/tuning/report"
)

func planCommand() *cobra.Command {
	var asJSON bool
	var html string
	var variant variantFlag
	cmd := &cobra.Command{
		Use:   "plan [SPEC]",
		Short: "Show where every byte goes",
		Long: `Plan shows which layers a spec has, and the RAM that it takes: its sections, its
pools and queues, what the pools leave of the arena and of each region, and the
bookkeeping. SPEC is a file or its folder, and defaults to mmgen.yaml. A spec's
variants are shown side by side.`,
		Example: `  mmgen plan
  mmgen plan --variant lite
  mmgen plan --json | jq .ram_bytes`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			l, err := loadLayout(specPath(args), variant)
			if err != nil {
				return err
			}
			printSpecNotes(cmd.ErrOrStderr(), l.Spec)
			if html != "" {
				if err := writePlanPage(html, specPath(args), l); err != nil {
					return err
				}
			}
			p, err := plan.WithVariants(l)
			if err != nil {
				return err
			}
			if asJSON {
				out := json.NewEncoder(cmd.OutOrStdout())
				out.SetIndent("", "  ")
				return out.Encode(p)
			}
			_, err = fmt.Fprint(cmd.OutOrStdout(), p.Text())
			return err
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON, in which ram_bytes is the total")
	cmd.Flags().StringVar(&html, "html", "", "also write a page with pictures to `FILE`")
	variant.register(cmd)
	return cmd
}

func writePlanPage(path, specFile string, l *layout.Layout) error {
	if err := checkOutput(path, []string{specFile}, pageExtensions...); err != nil {
		return err
	}
	page, err := report.Plan(specFile, l)
	if err != nil {
		return err
	}
	return disk.WriteFile(path, page)
}

// loadLayout refuses all that generate would, such as what does not fit the board.
func loadLayout(path string, variant variantFlag) (*layout.Layout, error) {
	s, err := loadSpec(path)
	if err != nil {
		return nil, err
	}
	if s, err = variant.choose(s); err != nil {
		return nil, err
	}
	s.Package = cmp.Or(s.Package, "mem") // the name changes no size
	if _, err := gen.Files(s); err != nil {
		return nil, err
	}
	return layout.New(s)
}
