package main

import (
	"fmt"
	"runtime/debug"

	"github.com/spf13/cobra"
)

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "mmgen",
		Short: "Generate a memory manager from a YAML spec",
		Long: `mmgen turns a YAML description of a product's memory into a Go package that
manages that memory, with its tests and its linker sections.

Exit codes: 0, all is well; 1, the answer is no; 2, a bad spec, input or usage.`,
		Example: `  mmgen init mem                  # write mem/mmgen.yaml
  mmgen plan mem/mmgen.yaml       # see where every byte goes
  mmgen generate mem/mmgen.yaml   # write the package beside it`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(usageError)
	root.AddCommand(
		initCommand(),
		generateCommand(),
		checkCommand(),
		planCommand(),
		schemaCommand(),
		upgradeCommand(),
		replayCommand(),
		tuneCommand(),
		buildCommand(),
		runCommand(),
		measureCommand(),
		boundsCommand(),
	)
	for _, cmd := range root.Commands() {
		explainArguments(cmd)
	}
	return root
}

func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nusage: %s\nrun '%s --help' for more", err, cmd.UseLine(), cmd.CommandPath())
}

// explainArguments adds the usage line to a complaint about the arguments.
func explainArguments(cmd *cobra.Command) {
	check := cmd.Args
	if check == nil {
		return
	}
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if err := check(cmd, args); err != nil {
			return usageError(cmd, err)
		}
		return nil
	}
}

// version is that of the module that mmgen was built from.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
