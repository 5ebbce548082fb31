package gen

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/templates"
)

func TestEveryTemplateIsInOneLayer(t *testing.T) {
	var listed []string
	for _, l := range layers {
		listed = append(listed, l.sources()...)
	}
	written := slices.AppendSeq(slices.Collect(maps.Keys(templates.Manager())), maps.Keys(specFiles))
	assert.ElementsMatch(t, written, listed)
}

// pointsFile lists all that each layer names of the later ones, so that a reviewer sees each addition.
// Any layer may use the ports.
const pointsFile = "testdata/points.txt"

func TestALayerNamesLaterOnesOnlyAtItsPoints(t *testing.T) {
	files, layerOf := map[string][]byte{}, map[string]layer{}
	for _, l := range layers {
		for _, name := range l.sources() {
			if specFiles[name] != nil {
				name = filePrefix + name
			}
			layerOf[name] = l
		}
	}
	paths, err := filepath.Glob(filepath.Join(templateDir, "*.go"))
	require.NoError(t, err)
	for _, path := range paths {
		files[filepath.Base(path)], err = os.ReadFile(path)
		require.NoError(t, err)
	}
	p := typeCheck(t, files)
	ports := layers[len(layers)-1].rank
	found := map[string][]string{}
	for id, object := range p.info.Uses {
		if object.Pkg() != p.Package {
			continue
		}
		user, owner := layerOf[p.fileOf(id.Pos())], layerOf[p.fileOf(object.Pos())]
		if user.rank < owner.rank && owner.rank != ports {
			edge := user.name + " > " + owner.name
			found[edge] = append(found[edge], object.Name())
		}
	}
	var got strings.Builder
	for _, edge := range slices.Sorted(maps.Keys(found)) {
		fmt.Fprintf(&got, "%s: %s\n", edge, strings.Join(slices.Compact(slices.Sorted(slices.Values(found[edge]))), " "))
	}
	if *update {
		require.NoError(t, os.WriteFile(pointsFile, []byte(got.String()), 0o644))
	}
	want, err := os.ReadFile(pointsFile)
	require.NoError(t, err)
	assert.Equal(t, string(want), got.String(), "use a point that is there; or, if this is meant, run go test ./gen -run Points -update")
}
