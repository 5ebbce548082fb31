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
	s.allCases()
	if hasGoroutines {
		s.contextCases()
	}
}

// TestGeneratedNeverAllocates runs cases that allocate nothing themselves, so any allocation is the manager's.
func TestGeneratedNeverAllocates(t *testing.T) {
	suiteOnHost().test(t, func(s *suite) {
		if hasRaw {
			s.raw = &suiteRawPools[0]
			s.allocatesNothing("raw pools", s.rawRefusesBadFrees)
		}
		if hasTasks {
			s.steps = min(s.steps/12, 2*suiteLength)
			s.allocatesNothing("random calls", s.agreesWithModel)
		}
	})
}

// The mean is rounded down, which forgives what the Go runtime does now and then for itself.
func (s *suite) allocatesNothing(what string, f func()) {
	s.equal("allocations in "+what, int(testing.AllocsPerRun(4, f)), 0)
}

func suiteOnHost() *suite {
	s := &suiteState
	s.abort, s.steps, s.seed = suiteAbort, suiteSteps, 0
	if !testing.Short() {
		s.steps *= 2
	}
	return s
}

// test runs body on a new manager, and fails t if it fails.
func (s *suite) test(t *testing.T, body func(*suite)) {
	t.Helper()
	report := s.try(body)
	if hasTasks && report != "" && s.seed != 0 {
		report = fmt.Sprintf("seed %d: %s", s.seed, s.shorten(suiteSequence(s.seed, min(s.calls+1, suiteLength, s.steps)), report))
		s.seed = 0
	}
	if report != "" {
		t.Fatal(report)
	}
}

// A suiteReport is a failure on its way up the stack.
type suiteReport string

// try returns what went wrong in body, if anything did.
func (s *suite) try(body func(*suite)) (report string) {
	defer s.catch(&report)
	s.fresh(body)
	return ""
}

func (s *suite) catch(report *string) {
	switch cause := recover().(type) {
	case nil:
	case suiteReport:
		*report = string(cause)
	default: // The manager may hold its lock, so no other case can run.
		panic(fmt.Sprintf("%v (seed %d, call %d)", cause, s.seed, s.calls+1))
	}
}

func suiteAbort(f suiteFailure) {
	report := ""
	f.write(func(text string) { report += text }, func(n int) { report += strconv.Itoa(n) })
	for depth := 2; ; depth++ {
		pc, file, line, ok := runtime.Caller(depth)
		if !ok || strings.HasSuffix(runtime.FuncForPC(pc).Name(), ".fresh") {
			panic(suiteReport(report))
		}
		report += fmt.Sprintf("\n\tat %s:%d", filepath.Base(file), line)
	}
}

// TestGeneratedLeakSaysWhereItWasTaken is for plain Go, which can walk a stack.
//
//mmgen:if hasCallers && hasBuffers
func TestGeneratedLeakSaysWhereItWasTaken(t *testing.T) {
	if runtime.Compiler != "gc" {
		t.Skip("only the standard compiler records callers")
	}
	suiteOnHost().test(t, func(s *suite) {
		task := s.task(0)
		s.anyBuffer(task)
		s.ok("Exit", task.Exit())
		suiteTakeBack()
		file, line := s.seen.leak.TakenAt()
		s.that("the leak names a line of the suite", strings.HasSuffix(file, "_test.go") && line > 0)
	})
}
