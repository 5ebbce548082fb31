// Package tracetest makes small loads for the tests of packages that use them.
package tracetest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/tuning/trace"
)

// Read returns the load of a trace, which messages call "t".
func Read(tb testing.TB, text string) *trace.Load {
	tb.Helper()
	load, err := trace.Parse("t", strings.NewReader(text), trace.Options{})
	require.NoError(tb, err)
	tb.Cleanup(func() { require.NoError(tb, load.Close()) })
	return load
}

// Wire returns the trace in which the manager of a spec records some events.
func Wire(spec, events string) string {
	text := ""
	for _, line := range []string{fmt.Sprintf("@mm1 0 =0/%x %s", len(spec), spec), "@mm1 0 " + events} {
		text += fmt.Sprintf("%s *%04x\n", line, trace.Checksum(line))
	}
	return text
}
