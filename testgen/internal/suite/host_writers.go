//mmgen:file (hasBlocks || hasStatic) && (hasStats || hasTrace)

package suite

import (
	"io"
	"strings"
	"testing"
)

// TestGeneratedWriters looks at what the manager writes of a task that holds a buffer.
func TestGeneratedWriters(t *testing.T) {
	suiteOnHost().test(t, func(s *suite) {
		s.pool = nil
		if hasStatic {
			s.pool = &suitePools[0]
		}
		s.obtain(s.task(0))
		if hasStats {
			table := s.written("WriteStats", WriteStats)
			for _, p := range suitePools {
				s.that("the table has a row for "+p.specName, strings.Contains(table, "\n"+p.specName+" "))
			}
			s.that("the table lists the tasks", strings.Contains(table, "\ntask "))
		}
		if hasTrace {
			trace := s.written("WriteTrace", WriteTrace)
			s.equal("lines that start with the trace's marker", strings.Count("\n"+trace, "\n@mm1 "), strings.Count(trace, "\n"))
			s.that("the trace has the last Unpin", strings.Contains(trace, " U"))
		}
	})
}

func (s *suite) written(what string, write func(io.Writer) error) string {
	var text strings.Builder
	s.ok(what, write(&text))
	s.allocatesNothing(what, func() { s.ok(what, write(io.Discard)) })
	return text.String()
}
