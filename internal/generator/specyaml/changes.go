package specyaml

import (
	"slices"

	"gopkg.in/yaml.v3"

	"github.com/mmgen/mmgen/spec"
)

// A Change gives one key a value. In its path a pool stands by its name, as in pools, frame, count.
type Change struct {
	Path  []string
	Value string
}

// Changes lists the keys that must be written over from, for it to become to.
// It cannot take a pool or the heap away, and it ignores the order of the pools.
func Changes(from, to *spec.Spec) []Change { return changes(nil, tree(from, true), tree(to, true)) }

// changes compares two values at a path. from is nil if it has no such key.
func changes(path []string, from, to *yaml.Node) (list []Change) {
	if from == nil && to.Tag == impliedTag {
		return nil
	}
	if to.Kind == yaml.ScalarNode {
		if from != nil && from.Value == to.Value {
			return nil
		}
		return []Change{{path, to.Value}}
	}
	had := children(from)
	for _, c := range children(to) {
		var old *yaml.Node
		if i := slices.IndexFunc(had, func(h child) bool { return h.name == c.name }); i >= 0 {
			old = had[i].value
		}
		list = append(list, changes(append(slices.Clip(path), c.name), old, c.value)...)
	}
	return list
}

type child struct {
	name  string
	value *yaml.Node
}

// children lists a mapping's values by key, or a list's items by name, which is the first key of each.
func children(n *yaml.Node) (list []child) {
	switch {
	case n == nil:
	case n.Kind == yaml.SequenceNode:
		for _, item := range n.Content {
			list = append(list, child{item.Content[1].Value, item})
		}
	default:
		for pair := range slices.Chunk(n.Content, 2) {
			list = append(list, child{pair[0].Value, pair[1]})
		}
	}
	return list
}
