package testenv

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
)

// verdict records how a test would have ended.
type verdict struct {
	testing.TB
	skipped, failed string
}

func (v *verdict) Skip(args ...any)  { v.skipped = fmt.Sprint(args...) }
func (v *verdict) Fatal(args ...any) { v.failed = fmt.Sprint(args...) }

func TestMissingToolSkipsOrFails(t *testing.T) {
	t.Setenv("PATH", t.TempDir())

	t.Setenv(requireVar, "")
	v := &verdict{TB: t}
	Tool(v, "tinygo")
	assert.Contains(t, v.skipped, "tinygo is not on PATH")
	assert.Empty(t, v.failed)

	t.Setenv(requireVar, "1")
	v = &verdict{TB: t}
	Tool(v, "tinygo")
	assert.Contains(t, v.failed, "tinygo is not on PATH")
	assert.Empty(t, v.skipped)
}

func TestToolTriesEachName(t *testing.T) {
	assert.FileExists(t, Tool(t, "no-such-tool", "go"))
}

func TestRoot(t *testing.T) {
	assert.DirExists(t, filepath.Join(Root(t), "internal", "proof", "testenv"))
}
