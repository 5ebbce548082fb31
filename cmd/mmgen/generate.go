package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/generator/disk"
	"github.com/mmgen/mmgen/spec"
)

func generateCommand() *cobra.Command {
	var output string
	var verbose bool
	cmd := &cobra.Command{
		Use:   "generate [SPEC]",
		Short: "Write the package that a spec describes",
		Long: `Generate writes the memory manager, its tests and, for a board, its linker scripts.
With kernel c it writes the manager as C too, and with language c only as C.
SPEC is a file or its folder, and defaults to mmgen.yaml. DIR/... stands for every
mmgen.yaml in DIR and below it.

It leaves unchanged files untouched and removes its own left-over files. It never
overwrites or removes a file that it did not write, and after a bad spec it
changes nothing.`,
		Example: `  mmgen generate
  mmgen generate ./...
  mmgen generate specs/modem.yaml -o internal/mem`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			updates, err := pendingUpdates(cmd, args, output)
			if err != nil {
				return err
			}
			for _, u := range updates {
				if running := os.Getenv("GOFILE"); running != "" { // go generate sets it
					disk.KeepListed(u.changes, running)
				}
				if err := disk.Apply(u.dir, u.changes); err != nil {
					return err
				}
				if verbose {
					for _, c := range u.changes {
						fmt.Fprintln(cmd.OutOrStdout(), done[c.State], c.Path)
					}
				}
			}
			return nil
		},
	}
	outputFlag(cmd, &output)
	cmd.Flags().BoolVarP(&verbose, "verbose", "v", false, "list the files that change")
	return cmd
}

var done = map[disk.State]string{disk.Missing: "created", disk.Stale: "updated", disk.LeftOver: "removed"}

func outputFlag(cmd *cobra.Command, output *string) {
	cmd.Flags().StringVarP(output, "output", "o", "", "the package's folder `DIR` (default: that of the spec)")
}

// An update is what one package's folder needs.
type update struct {
	dir     string
	changes []disk.Change
}

// pendingUpdates reads every spec that the argument names, and fails if any is bad, so that all or none are written.
func pendingUpdates(cmd *cobra.Command, args []string, output string) ([]update, error) {
	paths, err := specPaths(args)
	if err != nil {
		return nil, err
	}
	if isPattern(args) && output != "" {
		return nil, usageError(cmd, fmt.Errorf("-o names the folder of one package, and %s may find several; leave it out, or name one spec", args[0]))
	}
	var updates []update
	var errs []error
	for _, path := range paths {
		dir, changes, err := pendingChanges(cmd, path, output)
		updates, errs = append(updates, update{dir, changes}), append(errs, err)
	}
	return updates, errors.Join(errs...)
}

// pendingChanges returns the output folder, and how it differs from what the spec describes.
func pendingChanges(cmd *cobra.Command, path, output string) (string, []disk.Change, error) {
	dir := cmp.Or(output, filepath.Dir(path))
	s, err := loadSpecFor(path, dir)
	if err != nil {
		return "", nil, err
	}
	files, err := filesFor(cmd, s, dir)
	if err != nil {
		return "", nil, err
	}
	changes, err := disk.Compare(dir, files)
	return dir, changes, err
}

// filesFor generates the files for a folder, and prints any warnings.
func filesFor(cmd *cobra.Command, s *spec.Spec, dir string) (map[string][]byte, error) {
	if s.Language == spec.LanguageC { // The folder is no Go package, so it may have any name and any neighbours.
		printSpecNotes(cmd.ErrOrStderr(), s)
		return gen.Files(s)
	}
	if err := namePackage(s, dir); err != nil {
		return nil, err
	}
	files, err := gen.FilesBeside(s, disk.UserFiles(dir))
	if err != nil {
		return nil, err
	}
	if name, file := disk.UserPackage(dir); name != "" && name != s.Package {
		fmt.Fprintln(cmd.ErrOrStderr(), s.Errorf("package",
			"warning: the package is %s, but %s is in package %s; the folder will not compile until they agree", s.Package, file, name))
	}
	printSpecNotes(cmd.ErrOrStderr(), s)
	warnOfOldGo(cmd.ErrOrStderr(), dir)
	return files, nil
}
