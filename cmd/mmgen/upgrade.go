package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/mmgen/mmgen/internal/generator/disk"
	"github.com/mmgen/mmgen/internal/generator/upgrade"
)

func upgradeCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "upgrade [SPEC]",
		Short: "Rewrite a spec of version 1 as version 2",
		Long: `Upgrade rewrites a spec of version 1 as version 2, with the same meaning. It keeps
the comments and the layout, and adds a line for each default that has changed.
It then lists those lines: delete the ones that the product does not need.

SPEC is a file or its folder. The default is mmgen.yaml.`,
		Example: "  mmgen upgrade mem/mmgen.yaml",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return upgradeFile(cmd.OutOrStdout(), specPath(args))
		},
	}
}

func upgradeFile(out io.Writer, path string) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a file, and upgrade rewrites a spec where it is; give the path of one", path)
	}
	s, err := loadSpec(path)
	if err != nil {
		return err
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	r, err := upgrade.File(s, data)
	if err != nil {
		return err
	}
	if r == nil {
		fmt.Fprintln(out, path, "is version 2 already.")
		return nil
	}
	if err := disk.WriteFile(path, r.Data); err != nil {
		return err
	}
	return printUpgraded(out, path, r)
}

func printUpgraded(out io.Writer, path string, r *upgrade.Result) error {
	fmt.Fprintln(out, path, "is now version 2, with the same meaning.")
	if r.Reformatted {
		fmt.Fprintln(out, "Small edits would not do, so it is laid out anew, with any aliases written out.")
	}
	if len(r.Removed) > 0 {
		fmt.Fprintf(out, "Taken out, since they had no effect: %s.\n", strings.Join(r.Removed, ", "))
	}
	if len(r.Added) == 0 {
		return nil
	}
	fmt.Fprint(out, "These keys keep the defaults of version 1. For a leaner manager, delete those you do not need:\n\n")
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "  added\twithout it")
	for _, a := range r.Added {
		fmt.Fprintf(table, "  %s: %s\t%s\n", a.Key, a.Value, a.Without)
	}
	if err := table.Flush(); err != nil {
		return err
	}
	if r.CouldBeStatic {
		fmt.Fprintln(out, "\nIf no code calls Alloc or NewPool, deleting heap saves most: every pool is then static.")
	}
	return nil
}
