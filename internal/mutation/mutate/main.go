// Command mutate puts single faults into the managers of some specs, and
// reports those that the generated suite does not notice under -short.
//
//	go run ./internal/mutation/mutate [-only REGEXP] SPEC...
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"regexp"

	"github.com/mmgen/mmgen/internal/mutation"
)

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "mutate:", err)
		os.Exit(2)
	}
}

func run() error {
	only := flag.String("only", "", "try only the faults whose file, function, code or change matches")
	flag.Parse()
	filter, err := regexp.Compile(*only)
	if err != nil {
		return err
	}
	if flag.NArg() == 0 {
		return errors.New("name at least one spec")
	}
	dir, err := os.MkdirTemp("", "mutate")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	result, err := mutation.Measure(ctx, flag.Args(), dir, func(m mutation.Mutant) bool {
		return filter.MatchString(m.File + " " + m.Key())
	})
	if err != nil {
		return err
	}
	if result.Tried == 0 {
		return fmt.Errorf("no fault matches %q", *only)
	}
	result.Write(os.Stdout)
	return nil
}
