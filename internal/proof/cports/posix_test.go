package cports

import (
	"os"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestPOSIXThreadsUnderThreadSanitizer(t *testing.T) {
	m := generate(t, "posix.yaml")
	flags := []string{"-g", "-pthread", "-fsanitize=thread"}
	object := m.build(t, "gcc", flags, []string{"-c", m.file("c/mm.c")})
	for name, source := range map[string]string{
		"many threads":         "testdata/posix/threads.c",
		"the manual's example": exampleInManual(t, m),
	} {
		t.Run(name, func(t *testing.T) {
			program := m.build(t, "gcc", flags, []string{roundsFlag(), source, m.file("posix/mm_posix.c"), object})
			// GCC 12's sanitizer cannot start if the kernel has spread the address space as widely as it now may.
			assert.NotContains(t, pass(t, "setarch", "--addr-no-randomize", program), "ThreadSanitizer")
		})
	}
}

func exampleInManual(t *testing.T, m manager) string {
	t.Helper()
	manual, err := os.ReadFile("../../../docs/ports.md")
	require.NoError(t, err)
	match := regexp.MustCompile("(?s)\n## POSIX threads\n.*?```c\n(.*?)```").FindSubmatch(manual)
	require.NotNil(t, match)
	require.NoError(t, os.WriteFile(m.file("example.c"), match[1], 0o644))
	return m.file("example.c")
}

func TestThePOSIXPortServesRawPoolsAlone(t *testing.T) {
	m := generate(t, "raw.yaml")
	pass(t, m.build(t, "gcc", []string{"-pthread", "testdata/posix/raw.c", m.file("posix/mm_posix.c"), m.file("c/mm.c")}))
}
