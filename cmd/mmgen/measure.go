package main

import (
	"encoding/json"
	"os"

	"github.com/spf13/cobra"

	"github.com/mmgen/mmgen/internal/generator/measure"
)

func measureCommand() *cobra.Command {
	var asJSON bool
	var variant variantFlag
	cmd := &cobra.Command{
		Use:   "measure [SPEC]",
		Short: "Count what each call of a spec's manager costs on the ARM920T",
		Long: `Measure builds the spec's manager for the S3C2800, and runs it on the board model:
on a random load, and in states built to be the worst for each call. It prints each
call's instructions and its longest run with interrupts masked, and the bytes of code
and of RAM. The figures are the worst that was seen, not a proof of a bound, and they
are instructions, not cycles. It needs tinygo and mmgen-board on PATH.`,
		Example: "  mmgen measure\n  mmgen measure firmware/mem/mmgen.yaml --json",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			s, err := variant.load(specPath(args))
			if err != nil {
				return err
			}
			dir, err := os.MkdirTemp("", "mmgen-measure-")
			if err != nil {
				return err
			}
			defer os.RemoveAll(dir)
			warnIfTinyGoIsNewer(cmd)
			progress := newProgress(os.Stderr)
			progress.show("building and counting; a large spec takes minutes")
			summary, err := measure.Summarise(cmd.Context(), dir, s)
			progress.clear()
			if err != nil {
				return err
			}
			if asJSON {
				out := json.NewEncoder(cmd.OutOrStdout())
				out.SetIndent("", "  ")
				return out.Encode(summary)
			}
			return summary.WriteTable(cmd.OutOrStdout())
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON instead of a table")
	variant.register(cmd)
	return cmd
}
