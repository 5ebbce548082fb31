package main

import (
	_ "embed"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mmgen/mmgen/internal/generator/disk"
	"github.com/mmgen/mmgen/spec"
)

//go:embed starter.yaml
var starterSpec string

const (
	directiveFile = "generate.go"
	directive     = "//go:generate go tool mmgen generate"
)

func initCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init [DIR]",
		Short: "Start a spec, and the file that makes go generate run mmgen",
		Long: `Init writes a commented mmgen.yaml, and a generate.go with the //go:generate line,
into DIR or the current folder. That folder becomes the generated package.
A spec that is there already is kept, and gets only the generate.go.`,
		Example: `  go get -tool github.com/mmgen/mmgen/cmd/mmgen
  go tool mmgen init mem
  go generate ./...`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			dir := "."
			if len(args) > 0 {
				dir = args[0]
			}
			return initFolder(cmd, dir)
		},
	}
}

func initFolder(cmd *cobra.Command, dir string) error {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() || err != nil && hasExtension(dir, specExtensions...) {
		return fmt.Errorf("%s is the name of a file; give init the package's folder, as in 'mmgen init mem'", dir)
	}
	specFile, goFile := specIn(dir), filepath.Join(dir, directiveFile)
	hasSpec := disk.Exists(specFile)
	if disk.Exists(goFile) {
		return fmt.Errorf("%s exists, and init overwrites nothing; give it a folder of its own, as in 'mmgen init mem'", goFile)
	}
	name, err := initialPackage(dir, specFile, hasSpec)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	if !hasSpec {
		if err := disk.WriteFile(specFile, []byte(strings.Replace(starterSpec, "PACKAGE", name, 1))); err != nil {
			return err
		}
		fmt.Fprintln(cmd.OutOrStdout(), "wrote", specFile)
	} else {
		fmt.Fprintln(cmd.OutOrStdout(), "kept", specFile)
	}
	if err := disk.WriteFile(goFile, fmt.Appendf(nil, "package %s\n\n%s\n", name, directive)); err != nil {
		return err
	}
	fmt.Fprintf(cmd.OutOrStdout(), "wrote %s\nnext: edit %s, then run 'go generate ./...'\n", goFile, specFile)
	return nil
}

// initialPackage chooses a name with which the folder will compile.
func initialPackage(dir, specFile string, hasSpec bool) (string, error) {
	if hasSpec {
		s, err := spec.Load(specFile)
		if err != nil {
			return "", err
		}
		err = namePackage(s, dir)
		return s.Package, err
	}
	var s spec.Spec
	if name, file := disk.UserPackage(dir); name != "" {
		if s.DefaultPackage(name) != nil {
			return "", fmt.Errorf("%s is in package %s, which cannot be imported; give the manager a folder of its own: mmgen init %s",
				file, name, filepath.Join(dir, "mem"))
		}
	} else if namePackage(&s, dir) != nil {
		s.Package = "mem"
	}
	return s.Package, nil
}
