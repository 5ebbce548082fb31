package drawnspecs

import (
	"maps"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/proof/testenv"
	"github.com/mmgen/mmgen/spec"
)

// A drawn pool may hold the user's type Sample.
const (
	sampleFile  = "sample.go"
	sampleType  = "type Sample struct {\n\tKind  uint8\n\tValue [2]uint16\n}\n"
	sampleSize  = 6
	sampleAlign = 2
)

// layOut reads no Go type, which changes no size since every drawn pool has one.
func layOut(text string) (*layout.Layout, error) {
	s, err := spec.Parse("mmgen.yaml", []byte(strings.ReplaceAll(text, "type: Sample, ", "")))
	if err != nil {
		return nil, err
	}
	return layout.New(s)
}

// generate returns a spec's package, with the user's file if a pool has a type.
func generate(t *testing.T, text string) (*layout.Layout, map[string][]byte) {
	t.Helper()
	l, err := layOut(text)
	require.NoError(t, err)
	s, own := l.Spec, map[string][]byte{}
	if strings.Contains(text, "type: Sample") {
		own[sampleFile] = []byte("package " + s.Package + "\n\n" + sampleType)
		dir := module(t, map[string][]byte{"mmgen.yaml": []byte(text), sampleFile: own[sampleFile]})
		s, err = spec.Load(filepath.Join(dir, "mmgen.yaml"))
		require.NoError(t, err)
		l, err = layout.New(s)
		require.NoError(t, err)
	}
	files, err := gen.FilesBeside(s, own)
	require.NoError(t, err)
	maps.Copy(files, own)
	return l, files
}

// module returns a new folder that holds files as a Go module.
func module(t *testing.T, files map[string][]byte) string {
	t.Helper()
	dir := t.TempDir()
	require.NoError(t, testenv.WriteModule(dir, files))
	return dir
}
