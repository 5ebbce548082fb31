package drawnspecs

import (
	"encoding/json"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gopkg.in/yaml.v3"

	"github.com/mmgen/mmgen/spec"
)

// A schema is the part of a JSON Schema that names keys.
type schema struct {
	Properties map[string]schema
	Items      *schema
}

// keys adds the path of each key, such as .pools.size.
func (s schema) keys(path string, all map[string]bool) {
	if s.Items != nil {
		s.Items.keys(path, all)
	}
	for key, value := range s.Properties {
		if path != ".board.banks" { // which are all alike
			all[path+"."+key] = true
			value.keys(path+"."+key, all)
		}
	}
}

// strikeOut removes the path of each key that a YAML node has.
func strikeOut(node *yaml.Node, path string, all map[string]bool) {
	for i, child := range node.Content {
		switch {
		case node.Kind != yaml.MappingNode:
			strikeOut(child, path, all)
		case i%2 == 1:
			key := path + "." + node.Content[i-1].Value
			delete(all, key)
			strikeOut(child, key, all)
		}
	}
}

func TestEveryKeyIsDrawn(t *testing.T) {
	var root schema
	require.NoError(t, json.Unmarshal(spec.Schema(), &root))
	missing := map[string]bool{}
	root.keys("", missing)
	require.Contains(t, missing, ".pools.reserve")
	for seed := 1; seed <= 300 && len(missing) > 0; seed++ {
		var node yaml.Node
		require.NoError(t, yaml.Unmarshal([]byte(everySpec.draw(seed)), &node))
		strikeOut(&node, "", missing)
	}
	assert.Empty(t, slices.Sorted(maps.Keys(missing)), "draw_test.go never draws these keys")
}
