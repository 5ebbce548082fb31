package main

import (
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"github.com/mmgen/mmgen/internal/generator/measure"
)

// interruptSubjects differ in the code that an interrupt can land in.
var interruptSubjects = []subject{
	{"default", interruptsYAML},
	{"first-fit, kernel none, more features", firstFit(interruptsYAML) + "kernel: none\nfeatures: {move_shared: true, quotas: true, trace: true}\n"},
}

// A sweep is what came of interrupting every call at every instruction.
type sweep struct {
	trials map[string]int // by scenario
	points int            // instructions interrupted
	raised int            // interrupts, as the board counted them
}

// interruptEverywhere tries one in stride of the handlers at each instruction, and
// others at the next. Its error describes the first trial that went wrong.
func (l *lab) interruptEverywhere(s subject, stride int) (sweep, error) {
	report, err := l.onBoard(s, measure.Program{Name: "interrupts", Constants: map[string]int{"handlerStride": stride}})
	if err != nil {
		return sweep{}, fmt.Errorf("%s: %w", s.name, err)
	}
	points := report.Figures["points"]
	delete(report.Figures, "points")
	return sweep{report.Figures, points, report.Interrupts}, nil
}

func (s sweep) String() string {
	return fmt.Sprintf("%s interrupts at %s instructions in %d scenarios", number(s.raised), number(s.points), len(s.trials))
}

func interruptsCommand() *cobra.Command {
	var stride int
	cmd := &cobra.Command{
		Use:   "interrupts",
		Short: "Interrupt every call at every instruction, with every handler",
		Args:  cobra.NoArgs,
		RunE: inLab(func(l *lab, cmd *cobra.Command, _ []string) error {
			results, err := inParallel(interruptSubjects, func(s subject) (sweep, error) {
				return l.interruptEverywhere(s, max(stride, 1))
			})
			if err != nil {
				return err
			}
			for i, result := range results {
				t := table{{"Scenario", "Interrupts"}}
				for _, scenario := range slices.Sorted(maps.Keys(result.trials)) {
					t = append(t, []string{scenario, number(result.trials[scenario])})
				}
				fmt.Fprintf(cmd.OutOrStdout(), "## %s: %s\n\n%s\n", interruptSubjects[i].name, result, t)
			}
			return nil
		}),
	}
	cmd.Flags().IntVar(&stride, "stride", 1, "try one in so many handlers at each instruction")
	return cmd
}
