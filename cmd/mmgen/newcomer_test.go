package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

// TestNewcomer starts from an empty module, with mmgen taken from this checkout.
func TestNewcomer(t *testing.T) {
	if testing.Short() {
		t.Skip("builds mmgen as a tool of another module")
	}
	t.Parallel()
	const module = "github.com/mmgen/mmgen"
	dir := filepath.Join(t.TempDir(), "my-product")
	require.NoError(t, os.Mkdir(dir, 0o777))
	env := append(os.Environ(), "GOWORK=off")
	goCommand := func(args ...string) string {
		cmd := exec.CommandContext(t.Context(), "go", args...)
		cmd.Dir, cmd.Env = dir, env
		out, err := cmd.CombinedOutput()
		require.NoError(t, err, "go %s\n%s", args, out)
		return string(out)
	}
	goCommand("-C", testenv.Root(t), "mod", "download")
	env = append(env, "GOPROXY=off") // or go get would ask the proxy for a newer mmgen
	goCommand("mod", "init", "example.com/product")
	// With our checksums at hand, go has no need to ask the checksum database either.
	sums, err := os.ReadFile(filepath.Join(testenv.Root(t), "go.sum"))
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(dir, "go.sum"), sums, 0o666))
	goCommand("mod", "edit", "-replace", module+"="+testenv.Root(t))
	goCommand("get", "-tool", module+"/cmd/mmgen")
	goCommand("tool", "mmgen", "init")
	goCommand("generate", "./...")
	goCommand("tool", "mmgen", "check")
	goCommand("vet", "./...")
	assert.Regexp(t, `(?m)^ok\s+example.com/product\s`, goCommand("test", "-short", "./..."))
}
