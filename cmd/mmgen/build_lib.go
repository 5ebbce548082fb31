package main

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/generator/disk"
	"github.com/mmgen/mmgen/internal/generator/toolchain"
	"github.com/mmgen/mmgen/spec"
)

// libraryFlags are the flags of `build --lib`.
type libraryFlags struct {
	on            bool
	cpu, floatABI string
}

func (f *libraryFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&f.on, "lib", false, "build a static library for C, from a spec with kernel c")
	flags.StringVar(&f.cpu, "cpu", "", "with --lib and target tinygo, the `CPU`: "+toolchain.CPUs())
	flags.StringVar(&f.floatABI, "float-abi", "soft", "with --lib, the firmware's float `ABI`: soft, softfp or hard")
}

// check refuses what belongs to the other kind of build.
func (f *libraryFlags) check(cmd *cobra.Command, args []string) error {
	others, why := []string{"cpu", "float-abi"}, "--%s is for a C library; add --lib"
	if f.on {
		others, why = []string{"board", "panic", "gc", "scheduler", "tags", "stack-size", "go-heap"}, "--%s is for Go firmware; leave it out with --lib"
	}
	for _, name := range others {
		if cmd.Flags().Changed(name) {
			return usageError(cmd, fmt.Errorf(why, name))
		}
	}
	if f.on && len(args) > 0 {
		return usageError(cmd, errors.New("--lib builds from the spec alone; name that with --spec, and no package"))
	}
	return nil
}

func (f *libraryFlags) build(cmd *cobra.Command, s *spec.Spec, o toolchain.Options) error {
	inC := *s.WithoutTypes()
	inC.Language = spec.LanguageC
	files, err := gen.Files(&inC)
	if err != nil {
		return err
	}
	usage, err := toolchain.BuildLibrary(cmd.Context(), s, files,
		toolchain.LibraryOptions{Output: o.Output, CPU: f.cpu, FloatABI: f.floatABI, Opt: o.Opt, SourceDir: sourceDir(cmd, s, o.Output)})
	if err != nil {
		return err
	}
	printUsage(cmd.OutOrStdout(), o.Output, usage)
	return nil
}

// sourceDir returns where generate has written the C, or will: beside the library if it is there, and else beside the spec.
func sourceDir(cmd *cobra.Command, s *spec.Spec, library string) string {
	within := ""
	if s.Variant != "" {
		within = disk.VariantFolder(s.Variant)
	}
	beside := filepath.Join(filepath.Dir(library), within)
	if disk.Generated(filepath.Join(beside, toolchain.LibrarySource(s))) {
		return beside
	}
	return filepath.Join(filepath.Dir(specPath([]string{cmd.Flag("spec").Value.String()})), within)
}
