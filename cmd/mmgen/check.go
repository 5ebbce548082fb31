package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/aymanbagabas/go-udiff"
	"github.com/spf13/cobra"

	"github.com/mmgen/mmgen/internal/generator/disk"
)

func checkCommand() *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use:   "check [SPEC]",
		Short: "Tell whether the generated files are up to date",
		Long: `Check writes nothing. It prints, as a unified diff, what generate would change,
lists the files that are stale, missing or left over, and exits with 1 if there
are any. SPEC is a file or its folder, and defaults to mmgen.yaml. DIR/...
stands for every mmgen.yaml in DIR and below it.`,
		Example: `  mmgen check
  mmgen check ./...
  mmgen check specs/modem.yaml -o internal/mem`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			updates, err := pendingUpdates(cmd, args, output)
			if err != nil {
				return err
			}
			var changes []disk.Change
			for _, u := range updates {
				changes = append(changes, slices.DeleteFunc(u.changes, disk.Change.IsStandIn)...)
			}
			if len(changes) == 0 {
				return nil
			}
			for _, c := range changes {
				printDiff(cmd.OutOrStdout(), c)
			}
			for _, c := range changes {
				fmt.Fprintf(cmd.ErrOrStderr(), "%s: %s\n", c.Path, c.State)
			}
			path := specPath(args)
			if output != "" {
				path += " -o " + output
			}
			return answerNo("the generated files are not up to date; run 'mmgen generate %s'", path)
		},
	}
	outputFlag(cmd, &output)
	return cmd
}

func printDiff(w io.Writer, c disk.Change) {
	const absent = "/dev/null"
	from, to := filepath.ToSlash(c.Path), filepath.ToSlash(c.Path)
	if c.State == disk.Missing {
		from = absent
	}
	if c.State == disk.LeftOver {
		to = absent
	}
	fmt.Fprint(w, udiff.Unified(from, to, string(c.Old), string(c.New)))
}
