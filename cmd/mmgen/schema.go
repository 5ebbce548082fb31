package main

import (
	"github.com/spf13/cobra"

	"github.com/mmgen/mmgen/spec"
)

func schemaCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "schema",
		Short: "Print the JSON Schema of a spec",
		Long: `Schema prints the JSON Schema of a spec, with which an editor completes and checks
keys. For editors that use yaml-language-server, start the spec with

  # yaml-language-server: $schema=mmgen.schema.json`,
		Example: "  mmgen schema > mmgen.schema.json",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := cmd.OutOrStdout().Write(spec.Schema())
			return err
		},
	}
}
