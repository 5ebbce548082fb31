package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/mmgen/mmgen/internal/generator/toolchain"
	"github.com/mmgen/mmgen/spec"
)

// The exit codes of a run that was cut short, as timeout(1) and shells have them.
const (
	exitTimeLimit   = 124
	exitInterrupted = 130
)

func runCommand() *cobra.Command {
	var specArg, emulator string
	var limit time.Duration
	var variant variantFlag
	cmd := &cobra.Command{
		Use:   "run FILE",
		Short: "Run firmware in an emulator",
		Long: `Run boots an ELF file or a raw .bin image, and shows its console.

S3C2800 firmware runs on the board model, mmgen-board, or without that on QEMU, which
has the core but no timers or interrupts. Cortex-M firmware runs on QEMU's LM3S6965,
and RISC-V firmware on its virt board, with four cores.

It exits with the firmware's exit code: 0 when main returns, and 1 after a panic or
a fault of the board. At the time limit it exits with 124.`,
		Example: `  mmgen run firmware.elf
  mmgen run --emulator qemu --timeout 10s firmware.elf
  mmgen run --spec mem/mmgen.yaml firmware.bin`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			r := toolchain.Run{
				File: args[0], Emulator: toolchain.Emulator(emulator),
				Stdin: cmd.InOrStdin(), Stdout: cmd.OutOrStdout(), Stderr: cmd.ErrOrStderr(),
			}
			if specArg == "" && variant != "" {
				return errVariantWithoutSpec
			}
			if specArg != "" {
				s, err := variant.load(specPath([]string{specArg}))
				if err != nil {
					return err
				}
				if s.Target != spec.TargetS3C2800 {
					return s.Errorf("target", "target is %s, which describes no board; run an ELF file, without --spec", s.Target)
				}
				r.Board = s.Board
			}
			return emulate(cmd.Context(), r, limit)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&emulator, "emulator", "", "board or qemu (default: the first of them that suits and is installed)")
	flags.DurationVar(&limit, "timeout", 2*time.Minute, "the time limit, by the wall clock; 0 for none")
	flags.StringVar(&specArg, "spec", "", "the `SPEC` whose board a .bin image runs on (default: the SMDK2800); an ELF file names its own")
	variant.register(cmd)
	return cmd
}

func emulate(ctx context.Context, r toolchain.Run, limit time.Duration) error {
	if limit != 0 {
		var stop context.CancelFunc
		ctx, stop = context.WithTimeout(ctx, limit)
		defer stop()
	}
	code, err := toolchain.Emulate(ctx, r)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return exitError{exitTimeLimit, fmt.Errorf("%s was still running after %s; --timeout gives it longer", r.File, limit)}
	case errors.Is(err, context.Canceled):
		return exitError{exitInterrupted, fmt.Errorf("%s was interrupted", r.File)}
	case err == nil && code != 0:
		return exitError{code, fmt.Errorf("%s ended with exit code %d", r.File, code)}
	}
	return err
}
