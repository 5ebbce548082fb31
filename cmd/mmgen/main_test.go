package main

import (
	"errors"
	"os"
	"os/exec"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	// The commands and compilers that the tests start are short-lived, and would spend a quarter of their time on garbage.
	if os.Getenv("GOGC") == "" {
		_ = os.Setenv("GOGC", "400") // without it the tests are only slower
	}
	testscript.Main(m, map[string]func(){"mmgen": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  "testdata/script",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
		Setup: func(env *testscript.Env) error {
			// Under -race, each process would otherwise sleep a second as it exits.
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			env.Setenv("GOGC", os.Getenv("GOGC"))
			return nil
		},
	})
}

// exits runs a program and demands an exit code: exits 2 mmgen generate.
func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM [ARG...]")
	}
	code, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}
