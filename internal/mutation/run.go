package mutation

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/mmgen/mmgen/internal/scratch"
)

// patience is longer than the suite waits for a sleeper. A run that outlasts it is deadlocked.
const patience = 30 * time.Second

// Binary is the suite of a spec, built against a manager with every fault in it.
type Binary struct {
	Mutants []Mutant
	path    string
}

// Build builds in dir.
func Build(ctx context.Context, specPath, dir string) (*Binary, error) {
	files, err := scratch.Generate(specPath)
	if err != nil {
		return nil, err
	}
	files, mutants, err := Instrument(files)
	if err != nil {
		return nil, err
	}
	if err := scratch.Write(dir, files); err != nil {
		return nil, err
	}
	b := &Binary{Mutants: mutants, path: filepath.Join(dir, "suite.test")}
	if out, err := scratch.Go(dir, "test", "-c", "-vet=off", "-o", b.path).CombinedOutput(); err != nil {
		return nil, fmt.Errorf("building the mutants: %w\n%s", err, out)
	}
	return b, nil
}

func (b *Binary) run(ctx context.Context, id int) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	// With no timeout of its own, the binary ends as soon as every goroutine is blocked.
	cmd := exec.CommandContext(ctx, b.path, "-test.short", "-test.failfast", "-test.timeout=0")
	cmd.Env = append(os.Environ(), fmt.Sprint("MUTANT=", id))
	return cmd.CombinedOutput()
}

// controlEvery is how many runs there are for each one with no fault on. Those must
// pass, or a busy machine or an unsteady suite would count as having noticed faults.
const controlEvery = 40

// Survivors runs the suite once for each of some mutants, and returns those with which it passed.
func (b *Binary) Survivors(ctx context.Context, mutants []Mutant) ([]Mutant, error) {
	passed := make([]bool, len(mutants))
	group, ctx := errgroup.WithContext(ctx)
	// Some runs only wait for a sleeper that never wakes, so there are more than processors.
	group.SetLimit(4 * runtime.GOMAXPROCS(0))
	for i, mutant := range mutants {
		if i%controlEvery == 0 {
			group.Go(func() error { return b.control(ctx) })
		}
		group.Go(func() error {
			_, err := b.run(ctx, mutant.ID)
			if _, failed := errors.AsType[*exec.ExitError](err); failed {
				return ctx.Err()
			}
			passed[i] = true
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	var survivors []Mutant
	for i, mutant := range mutants {
		if passed[i] {
			survivors = append(survivors, mutant)
		}
	}
	return survivors, nil
}

func (b *Binary) control(ctx context.Context) error {
	if out, err := b.run(ctx, 0); err != nil {
		return fmt.Errorf("the suite fails with no fault on: %w\n%s", err, out)
	}
	return nil
}
