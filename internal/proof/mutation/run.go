package mutation

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

const (
	// patience is how much longer than usual a run may take. It is twice what the suite gives a sleeper.
	patience = 20 * time.Second
	// firstRun is what the first run may take, before it is known what is usual on this machine.
	firstRun = 2 * time.Minute
	// brisk is how much longer than usual a run keeps a processor to itself. A slower one is most likely waiting for a sleeper.
	brisk = 500 * time.Millisecond
	// controlEvery is how many runs there are for each one with no fault on. Those must
	// pass, or a busy machine or an unsteady suite would count as having noticed faults.
	controlEvery = 50
	// surveyID asks the switches to say when they are reached.
	surveyID = -1
)

var reachedLine = regexp.MustCompile(`reached (\d+)\n`)

// A verdict is what became of a run.
type verdict uint8

const (
	passed verdict = iota
	failed
	hung
)

// A binary is a package's tests, built with every fault in the package.
type binary struct {
	mutants []Mutant
	path    string
	usual   time.Duration // the most that a run should take on this machine, if it does not wait
}

func build(files map[string][]byte, dir string) (*binary, error) {
	files, mutants, err := instrument(files)
	if err != nil {
		return nil, err
	}
	if err := testenv.WriteModule(dir, files); err != nil {
		return nil, err
	}
	b := &binary{mutants: mutants, path: filepath.Join(dir, "suite.test")}
	if out, err := testenv.Go(dir, "test", "-c", "-vet=off", "-gcflags=-dwarf=false", "-ldflags=-s -w", "-o", b.path).CombinedOutput(); err != nil {
		return nil, fmt.Errorf("building the mutants: %w\n%s", err, out)
	}
	return b, nil
}

// try runs the tests once for each of some mutants. One that they never reach passes without a run.
func (b *binary) try(ctx context.Context, mutants []Mutant) ([]verdict, error) {
	if len(mutants) == 0 {
		return nil, nil
	}
	began := time.Now()
	b.usual = firstRun
	if err := b.control(ctx); err != nil {
		return nil, err
	}
	b.usual = 2 * time.Since(began)

	reached, err := b.survey(ctx)
	if err != nil {
		return nil, err
	}
	verdicts := make([]verdict, len(mutants))
	group, ctx := errgroup.WithContext(ctx)
	processors := make(chan struct{}, runtime.GOMAXPROCS(0))
	group.SetLimit(6 * cap(processors))
	start := func(run func() error) {
		processors <- struct{}{}
		group.Go(func() error {
			vacate := sync.OnceFunc(func() { <-processors })
			defer vacate()
			defer time.AfterFunc(b.usual+brisk, vacate).Stop()
			return run()
		})
	}
	runs := 0
	for i, mutant := range mutants {
		if !reached[mutant.ID] {
			continue
		}
		if runs++; runs%controlEvery == 0 {
			start(func() error { return b.control(ctx) })
		}
		start(func() (err error) {
			verdicts[i], _, err = b.run(ctx, mutant.ID)
			return err
		})
	}
	return verdicts, group.Wait()
}

// survey returns the faults whose switches the tests reach. It goes through every switch, so it is slower than any other run.
func (b *binary) survey(ctx context.Context) (map[int]bool, error) {
	out, err := b.command(ctx, surveyID).CombinedOutput()
	if err != nil {
		return nil, fmt.Errorf("the suite does not pass with no fault on: %w\n%s", err, reachedLine.ReplaceAll(out, nil))
	}
	reached := map[int]bool{}
	for _, match := range reachedLine.FindAllSubmatch(out, -1) {
		id, _ := strconv.Atoi(string(match[1])) // it is all digits
		reached[id] = true
	}
	return reached, nil
}

func (b *binary) command(ctx context.Context, id int) *exec.Cmd {
	// With no timeout of its own, the binary ends as soon as every goroutine is blocked.
	cmd := exec.CommandContext(ctx, b.path, "-test.short", "-test.failfast", "-test.timeout=0")
	cmd.Env = append(os.Environ(), fmt.Sprint("MUTANT=", id))
	return cmd
}

func (b *binary) control(ctx context.Context) error {
	v, out, err := b.run(ctx, 0)
	if err == nil && v == hung {
		return errors.New("the suite does not end in time with no fault on")
	}
	if err == nil && v != passed {
		return fmt.Errorf("the suite does not pass with no fault on:\n%s", out)
	}
	return err
}

func (b *binary) run(ctx context.Context, id int) (verdict, []byte, error) {
	timed, cancel := context.WithTimeout(ctx, b.usual+patience)
	defer cancel()
	out, err := b.command(timed, id).CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); !exited {
		return passed, out, err
	}
	if timed.Err() != nil {
		return hung, out, ctx.Err()
	}
	return failed, out, nil
}
