package suite

import (
	"fmt"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
)

// TestGenerated runs the cases for each pool and each feature of the spec.
func TestGenerated(t *testing.T) {
	s := suiteOnHost()
	s.runCase = func(group, name string, body func(*suite)) {
		t.Run(group+"/"+name, func(t *testing.T) { s.test(t, body) })
	}
	s.plainCases()
	s.hostCases()
	if hasTasks {
		s.randomCases()
	}
}

func suiteOnHost() *suite {
	s := &suiteState
	s.abort, s.steps = suiteAbort, suiteSteps
	if !testing.Short() {
		s.steps *= 2
	}
	return s
}

// test runs body on a new manager, and fails t if it fails.
func (s *suite) test(t testing.TB, body func(*suite)) {
	t.Helper()
	s.seed = 0
	report := s.try(body)
	if hasTasks && report != "" && s.seed != 0 {
		report = s.shortenSeed(report)
	}
	if report != "" {
		t.Fatal(report)
	}
}

// A suiteReport is a failure on its way up the stack.
type suiteReport string

// try returns what went wrong in body, if anything did.
func (s *suite) try(body func(*suite)) (report string) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case suiteReport:
			report = string(cause)
		default:
			// The manager may hold its lock, so no other case can run.
			panic(fmt.Sprintf("%v (seed %d, call %d)", cause, s.seed, s.calls+1))
		}
	}()
	s.fresh(body)
	return ""
}

func suiteAbort(f suiteFailure) {
	var report strings.Builder
	f.write(func(text string) { report.WriteString(text) }, func(n int) { report.WriteString(strconv.Itoa(n)) })
	for depth := 2; ; depth++ {
		pc, file, line, ok := runtime.Caller(depth)
		if !ok || strings.HasSuffix(runtime.FuncForPC(pc).Name(), ".fresh") {
			panic(suiteReport(report.String()))
		}
		if !strings.Contains(file, "assert") {
			fmt.Fprintf(&report, "\n\tat %s:%d", filepath.Base(file), line)
		}
	}
}
