package main

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/mmgen/mmgen/internal/generator/disk"
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/generator/toolchain"
)

func buildCommand() *cobra.Command {
	var specArg string
	var o toolchain.Options
	var lib libraryFlags
	var variant variantFlag
	cmd := &cobra.Command{
		Use:   "build --spec SPEC -o FILE [PKG]",
		Short: "Build firmware from a main package, or a library for C",
		Long: `Build compiles the main package PKG (default ".") with TinyGo ` + toolchain.TinyGoReleases + `, which
it finds on PATH, and links it for the board that the spec describes. A later TinyGo
is tried with a warning. Run 'mmgen generate' first.

FILE is an ELF file, unless its name asks for an image as it does of 'tinygo build':
.bin, .hex, .uf2, .img or .zip.

With kernel none the firmware has no scheduler and no garbage collector.

With --lib it compiles the manager alone, from a spec with kernel c, into a static
library for C firmware. That needs no PKG and no Go module.`,
		Example: `  mmgen build --spec mem/mmgen.yaml -o firmware.elf
  mmgen build --spec mem/mmgen.yaml -o firmware.bin --opt z ./cmd/product
  mmgen build --spec mem/mmgen.yaml -o firmware.elf --board cortex-m-qemu
  mmgen build --spec mem/mmgen.yaml -o firmware.uf2 --board pico
  mmgen build --spec mem/mmgen.yaml -o pro.elf --variant pro
  mmgen build --spec mem/mmgen.yaml -o libmem.a --lib --cpu cortex-m4 --float-abi hard`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if o.Output == "" {
				return usageError(cmd, errors.New("-o is missing: name the file to write"))
			}
			if err := lib.check(cmd, args); err != nil {
				return err
			}
			path := specPath([]string{specArg})
			family, err := loadSpec(path)
			if err != nil {
				return err
			}
			s, err := variant.chooseWithinBudget(family)
			if err != nil {
				return err
			}
			if o.Tags, err = variant.buildTags(family, o.Tags); err != nil {
				return err
			}
			if err := refuseOverwrite(o.Output, []string{path}); err != nil {
				return err
			}
			if lib.on {
				return lib.build(cmd, s, o)
			}
			l, err := layout.New(s)
			if err != nil {
				return err
			}
			if len(args) > 0 {
				o.Package = args[0]
			}
			warnIfStale(cmd, path)
			warnIfTinyGoIsNewer(cmd)
			usage, err := toolchain.Build(cmd.Context(), l, o)
			if err != nil {
				return err
			}
			printUsage(cmd.OutOrStdout(), o.Output, usage)
			return nil
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&specArg, "spec", ".", "the `SPEC`, or its folder")
	flags.StringVarP(&o.Output, "output", "o", "", "the `FILE` to write")
	flags.StringVar(&o.Board, "board", "", "for target tinygo, a `NAME` that 'tinygo targets' lists")
	flags.StringVar(&o.Opt, "opt", toolchain.DefaultOpt, "optimise for speed (1, 2) or size (s, z)")
	flags.StringVar(&o.Panic, "panic", toolchain.DefaultPanic, "on a panic, print it or trap; a trap runs no deferred calls")
	flags.StringVar(&o.GC, "gc", "", "TinyGo's garbage collector (default: conservative, or none with kernel none)")
	flags.StringVar(&o.Scheduler, "scheduler", "", "run goroutines on one core (tasks, the default) or on all of a board's (cores)")
	flags.StringSliceVar(&o.Tags, "tags", nil, "build tags")
	flags.IntVar(&o.StackSize, "stack-size", 0, "`BYTES` of stack for each goroutine (default: the board's own, which is 4096 on an S3C2800)")
	flags.IntVar(&o.GoHeap, "go-heap", toolchain.DefaultGoHeap, "on an S3C2800, the most `BYTES` for Go's own heap, goroutines' stacks included")
	lib.add(cmd)
	variant.register(cmd)
	return cmd
}

// warnIfStale tells of an old package beside the spec, which would often link all the
// same. One that was generated into another folder is out of sight.
func warnIfStale(cmd *cobra.Command, path string) {
	dir, changes, _ := pendingChanges(cmd, path, "")
	if slices.ContainsFunc(changes, func(c disk.Change) bool { return c.State == disk.Stale }) {
		fmt.Fprintf(cmd.ErrOrStderr(), "warning: the package in %s is not what its spec gives now; run 'mmgen generate %s'\n", dir, path)
	}
}

// warnIfTinyGoIsNewer says nothing of a TinyGo that is missing or too old, since the build refuses that.
func warnIfTinyGoIsNewer(cmd *cobra.Command) {
	if tinygo, err := toolchain.FindTinyGo(cmd.Context()); err == nil && tinygo.Warning() != "" {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", tinygo.Warning())
	}
}

func printUsage(w io.Writer, file string, u toolchain.Usage) {
	fmt.Fprintf(w, "%s: flash %d bytes, RAM %d bytes", file, u.Flash, u.RAM)
	if u.Manager > 0 {
		fmt.Fprintf(w, " (the manager's: %d)", u.Manager)
	}
	if u.GoHeap > 0 {
		fmt.Fprintf(w, ", Go heap %d bytes", u.GoHeap)
	}
	fmt.Fprintln(w)
}
