package spec

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/mmgen/mmgen/internal/generator/spectext"
)

// value is a kind of YAML value, bound to the field that it fills.
type value interface {
	decode(d *decoder, path string, n *yaml.Node)
	schema() *jsonSchema
}

// key is one key of a mapping.
type key struct {
	name  string
	value value
	doc   string
}

// mapping is a value with keys of its own.
type mapping struct {
	keys     []key
	required [][]string // one key of each list
	rule     string     // says why they are required; a pool has none, since its rule depends on the variant
}

// extensionPrefix marks the top-level keys that are ignored, as a place for anchors.
const extensionPrefix = "x-"

func (m mapping) names() []string {
	names := make([]string, len(m.keys))
	for i, k := range m.keys {
		names[i] = k.name
	}
	return names
}

func (m mapping) decode(d *decoder, path string, n *yaml.Node) {
	if n.Kind != yaml.MappingNode && !isNull(n) {
		d.refuse(path, "is %s; write `key: value` lines with the keys %s", describe(n), oneOf(m.names()))
		return
	}
	for _, e := range d.entries(n) {
		i := slices.IndexFunc(m.keys, func(k key) bool { return spectext.Fold(k.name) == e.folded })
		if i < 0 {
			m.unknown(d, path, e)
			continue
		}
		inner, v := child(path, m.keys[i].name), follow(e.value)
		d.spec.positions[inner] = at(e.key)
		if v.Kind == yaml.ScalarNode && !isNull(v) {
			d.spec.positions[inner] = at(e.value)
		}
		m.keys[i].value.decode(d, inner, v)
	}
	given := func(name string) bool { return d.written(child(path, name)) || !d.valid(child(path, name)) }
	for _, names := range m.required {
		if !slices.ContainsFunc(names, given) {
			d.refuse(child(path, names[0]), "is missing; %s", cmp.Or(m.rule, d.whyRequired()))
		}
	}
}

func (m mapping) unknown(d *decoder, path string, e entry) {
	name := e.key.Value
	if path == "" && strings.HasPrefix(name, extensionPrefix) {
		return
	}
	if len(d.mistakes) > 10*maxErrors { // this is no spec, and advice takes time
		d.failAt(at(e.key), "unknown key %s", quote(name))
		return
	}
	advice := "the keys are " + oneOf(m.names())
	if near := nearest(name, m.names()); near != "" {
		advice = fmt.Sprintf("did you mean %q?", near)
		// The key that was meant is not also reported as missing.
		if meant := child(path, near); !d.written(meant) {
			d.invalid[meant] = true
		}
	} else if home := homeOf(e.folded); home != "" {
		advice = "it belongs " + home
	} else if path == "" && e.value.Anchor != "" {
		advice = "to keep an anchor here, start the key with " + extensionPrefix
	}
	d.failAt(at(e.key), "unknown key %s in %s; %s", quote(name), cmp.Or(path, "the spec"), advice)
}

// entry is a key and its value as written.
type entry struct {
	key, value *yaml.Node
	folded     string
}

// entries lists a mapping's own entries, then those that its merge key brings
// in and that it does not override.
func (d *decoder) entries(n *yaml.Node) []entry {
	var entries []entry
	var merged []*yaml.Node
	lines := map[string]int{}
	for pair := range slices.Chunk(n.Content, 2) {
		k, v := follow(pair[0]), pair[1]
		if k.Kind != yaml.ScalarNode {
			d.failAt(at(k), "a key is %s; write a word", describe(k))
			continue
		}
		folded := spectext.Fold(k.Value)
		if line, seen := lines[folded]; seen {
			d.failAt(at(pair[0]), "duplicate key %s, first written on line %d; keep one", quote(k.Value), line)
			continue
		}
		lines[folded] = k.Line
		switch {
		case k.ShortTag() != "!!merge":
			entries = append(entries, entry{k, v, folded})
		case follow(v).Kind == yaml.SequenceNode:
			merged = follow(v).Content
		default:
			merged = []*yaml.Node{v}
		}
	}
	for _, source := range merged {
		if follow(source).Kind != yaml.MappingNode {
			d.failAt(at(source), "<< merges %s; give it a mapping, as in `<<: *defaults`", describe(follow(source)))
			continue
		}
		for _, e := range d.entries(follow(source)) {
			if _, overridden := lines[e.folded]; !overridden {
				lines[e.folded] = e.key.Line
				entries = append(entries, e)
			}
		}
	}
	return entries
}

// poolList is the value of the key pools.
type poolList struct{ to *[]Pool }

func (l poolList) decode(d *decoder, path string, n *yaml.Node) {
	d.decodeList(path, n, "pool", maxPools, func(path string, item *yaml.Node) {
		pool := newPool()
		pool.keys().decode(d, path, item)
		*l.to = append(*l.to, *pool)
	})
}

// decodeList calls decode for each item of a list. Messages call an item by the noun.
func (d *decoder) decodeList(path string, n *yaml.Node, noun string, most int, decode func(path string, item *yaml.Node)) {
	switch {
	case n.Kind != yaml.SequenceNode && !isNull(n):
		d.refuse(path, "is %s; write a list, each %s starting with \"- \"", describe(n), noun)
		return
	case len(n.Content) > most:
		d.refuse(path, "has %d %ss; the limit is %d", len(n.Content), noun, most)
		return
	}
	for i, item := range n.Content {
		d.spec.positions[element(path, i)] = at(item)
		decode(element(path, i), follow(item))
	}
}
