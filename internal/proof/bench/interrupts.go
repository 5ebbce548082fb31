package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mmgen/mmgen/internal/generator/measure"
)

// interruptSubjects differ in the code that an interrupt can land in.
var interruptSubjects = []subject{
	{"version 1", inHeap + "version: 1\nshares: 6\ntask_pools: 1\n"},
	interruptSample,
	{"first fit, kernel none, more features", firstFit(inHeap) + `version: 2
shares: 6
kernel: none
features: {sharing: true, stats: true, move_shared: true, quotas: true, trace: true}`},
	{"static", static},
	// Its last pool has two words of bitmap, which changes how every pool keeps them.
	{"static, kernel none, more features", static + `  - {size: 104, count: 9}
bitmap_word: 8
shares: 6
kernel: none
features: {sharing: true, stats: true, quotas: true, trace: true}`},
}

var (
	interruptSample = subject{"version 2", inHeap + "version: 2\n"}
	inHeap          = interruptsYAML + "buffers: 12\nheap: {size: 640, blocks: 4}\n"
	static          = "version: 2\n" + strings.ReplaceAll(interruptsYAML, ", chunk: 2", "")
)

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
		Use:   "interrupts [NAME...]",
		Short: "Interrupt every call at every instruction, with every handler",
		Args:  cobra.OnlyValidArgs,
		RunE: inLab(func(l *lab, cmd *cobra.Command, names []string) error {
			subjects := slices.DeleteFunc(slices.Clone(interruptSubjects), func(s subject) bool {
				return len(names) > 0 && !slices.Contains(names, s.name)
			})
			results, err := inParallel(subjects, func(s subject) (sweep, error) {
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
				fmt.Fprintf(cmd.OutOrStdout(), "## %s: %s\n\n%s\n", subjects[i].name, result, t)
			}
			return nil
		}),
	}
	for _, s := range interruptSubjects {
		cmd.ValidArgs = append(cmd.ValidArgs, s.name)
	}
	cmd.Flags().IntVar(&stride, "stride", 1, "try one in so many handlers at each instruction")
	return cmd
}
