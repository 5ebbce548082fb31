package boundscheck

import (
	"flag"
	"os/exec"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/bounds"
	"github.com/mmgen/mmgen/internal/proof/testenv"
	"github.com/mmgen/mmgen/spec"
)

var long = flag.Bool("long", false, "make many more random calls, and build for more cores and levels of optimisation")

func generate(t *testing.T, s *spec.Spec, err error) *bounds.Manager {
	t.Helper()
	require.NoError(t, err)
	m, err := bounds.Generate(s)
	require.NoError(t, err)
	return m
}

func fromFile(t *testing.T, name string) *bounds.Manager {
	t.Helper()
	s, err := spec.Load("testdata/" + name + ".yaml")
	return generate(t, s, err)
}

func fromText(t *testing.T, yaml string) *bounds.Manager {
	t.Helper()
	s, err := spec.Parse("mmgen.yaml", []byte(yaml))
	return generate(t, s, err)
}

func run(t *testing.T, tool string, args ...string) string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), testenv.Tool(t, tool), args...).CombinedOutput()
	require.NoError(t, err, "%s", out)
	return string(out)
}
