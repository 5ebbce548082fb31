// Command mutate puts single faults into the managers of the scenes' specs, and reports those that
// neither the generated suite nor the scenes notice under -short. A SPEC is a name such as 5-heap; with none, it takes all.
//
//	go run ./internal/proof/mutation/mutate [-only REGEXP] [-again REPORT] [-part I/N] [SPEC...]
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"strings"

	"github.com/mmgen/mmgen/internal/proof/mutation"
	"github.com/mmgen/mmgen/internal/proof/scenes"
)

var (
	only  = flag.String("only", "", "try only the faults whose file, function, code or change matches this `regexp`")
	again = flag.String("again", "", "try only the faults that an earlier `report` lists")
	part  = flag.String("part", "1/1", "split the faults into N samples by a hash of their names, and try only the Ith: `I/N`")
	least = flag.Float64("least", 0, "exit with 1 below this `percentage` noticed, equivalent faults aside")
)

func main() {
	flag.Parse()
	result, err := measure(flag.Args())
	if err != nil {
		fmt.Fprintln(os.Stderr, "mutate:", err)
		os.Exit(2)
	}
	result.Write(os.Stdout)
	if result.Percent() < *least {
		os.Exit(1)
	}
}

func measure(specs []string) (result mutation.Result, err error) {
	if len(specs) == 0 {
		specs = scenes.Specs()
	}
	keep, err := filter()
	if err != nil {
		return result, err
	}
	managers := make([]map[string][]byte, len(specs))
	for i, name := range specs {
		if managers[i], err = scenes.Files(name); err != nil {
			return result, err
		}
	}
	dir, err := os.MkdirTemp("", "mutate")
	if err != nil {
		return result, err
	}
	defer os.RemoveAll(dir)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if result, err = mutation.Measure(ctx, managers, dir, keep); err == nil && result.Tried == 0 {
		err = errors.New("no fault matches")
	}
	return result, err
}

func filter() (func(mutation.Mutant) bool, error) {
	pattern, err := regexp.Compile(*only)
	if err != nil {
		return nil, err
	}
	var i, n uint32
	if _, err := fmt.Sscanf(*part, "%d/%d", &i, &n); err != nil || i < 1 || i > n {
		return nil, fmt.Errorf("-part %s: want I/N, such as 2/8", *part)
	}
	var report []byte
	if *again != "" {
		if report, err = os.ReadFile(*again); err != nil {
			return nil, err
		}
	}
	listed := string(report)
	return func(m mutation.Mutant) bool {
		return m.Part(n) == i && pattern.MatchString(m.File+" "+m.Key()) && (*again == "" || strings.Contains(listed, " "+m.Key()+"\n"))
	}, nil
}
