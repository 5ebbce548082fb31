package main

import (
	"context"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mmgen/mmgen/internal/generator/bounds"
	"github.com/mmgen/mmgen/internal/generator/toolchain"
	"github.com/mmgen/mmgen/spec"
)

type boundsFlags struct {
	bounds.Options
	variant       variantFlag
	asJSON        bool
	why, firmware string
}

func boundsCommand() *cobra.Command {
	var f boundsFlags
	cmd := &cobra.Command{
		Use:   "bounds [SPEC]",
		Short: "Compute limits on each call's time and stack from the machine code",
		Long: `Bounds builds the spec's manager and follows its machine code. It runs nothing. For each
call it prints the longest run with interrupts masked and the most stack, and the longest
whole call if that is safe in a handler. Your hooks are left out.

It exits with 1 if a figure is over budget.masked or budget.stack, and with 2, naming the
function, if it meets a loop without a bound, recursion or an indirect call that is no hook.
It needs the GNU Arm toolchain on PATH, and tinygo unless the kernel is c.`,
		Example: `  mmgen bounds
  mmgen bounds firmware/mem --why TryTake
  mmgen bounds --cpu cortex-m3 --json      # kernel c, target tinygo
  mmgen bounds --firmware app.elf          # as compiled into your program`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, specPath(args)) },
	}
	flags := cmd.Flags()
	flags.BoolVar(&f.asJSON, "json", false, "print JSON instead of a table")
	flags.StringVar(&f.why, "why", "", "show the longest paths of `CALL`, by function and line")
	flags.StringVar(&f.CPU, "cpu", "", "with kernel c and target tinygo, the `CPU`: "+toolchain.CPUs())
	flags.StringVar(&f.Opt, "opt", toolchain.DefaultOpt, "the `LEVEL` of optimisation, as in mmgen build: 1, 2, s or z")
	flags.StringVar(&f.firmware, "firmware", "", "build nothing, and give the longest masked run in this ELF `FILE` of yours")
	f.variant.register(cmd)
	cmd.MarkFlagsMutuallyExclusive("json", "why")
	for _, other := range []string{"why", "cpu", "opt"} {
		cmd.MarkFlagsMutuallyExclusive("firmware", other)
	}
	return cmd
}

func (f *boundsFlags) run(cmd *cobra.Command, path string) error {
	s, err := f.variant.load(path)
	if err != nil {
		return err
	}
	if f.firmware != "" && s.Kernel != spec.KernelC && s.Target != spec.TargetS3C2800 {
		return s.Errorf("target", "target is %s, and a Go image can be followed only for the S3C2800; leave out --firmware for that chip's figures", s.Target)
	}
	if s.Kernel != spec.KernelC && f.firmware == "" {
		warnIfTinyGoIsNewer(cmd)
	}
	report, err := f.compute(cmd.Context(), s)
	switch {
	case err != nil:
	case f.asJSON:
		err = report.WriteJSON(cmd.OutOrStdout())
	case f.why != "":
		err = report.WriteWhy(cmd.OutOrStdout(), f.why)
	default:
		err = report.WriteTable(cmd.OutOrStdout())
	}
	if err != nil {
		return err
	}
	if complaints := report.OverBudget(s.Budget); len(complaints) > 0 {
		return answerNo("%s", strings.Join(complaints, "\n"))
	}
	return nil
}

func (f *boundsFlags) compute(ctx context.Context, s *spec.Spec) (*bounds.Report, error) {
	manager, err := bounds.Generate(s)
	if err != nil {
		return nil, err
	}
	if f.firmware != "" {
		return manager.InFirmware(ctx, f.firmware)
	}
	dir, err := os.MkdirTemp("", "mmgen-bounds-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	progress := newProgress(os.Stderr)
	progress.show("building the manager and following its code")
	defer progress.clear()
	return manager.Compute(ctx, dir, f.Options)
}
