package spec

import (
	"slices"
	"strings"

	"gopkg.in/yaml.v3"
)

// A variant is laid over the spec as YAML, before it is decoded. So defaults follow
// the variant's own keys, and an error points at the line where its value was written.

// overlaySpec returns the keys of a variant as one whole spec.
func (d *decoder) overlaySpec(root, variant *yaml.Node) *yaml.Node {
	under := slices.DeleteFunc(d.entries(root), func(e entry) bool { return e.folded == "variants" })
	over := slices.DeleteFunc(d.entries(variant), func(e entry) bool {
		shared := slices.Contains(familyKeys, e.folded)
		if shared {
			d.failAt(at(e.key), "%s is the same for all variants; write it once, at the top level", e.folded)
		}
		return shared
	})
	return d.overlayEntries(variant, under, over)
}

func (d *decoder) overlayEntries(at *yaml.Node, under, over []entry) *yaml.Node {
	for _, e := range over {
		i := slices.IndexFunc(under, func(u entry) bool { return u.folded == e.folded })
		if i < 0 {
			under = append(under, e)
			continue
		}
		if e.folded != "banks" && e.folded != "regions" { // they describe one board, so they are replaced as a whole
			e.value = d.overlay(under[i].value, e.value)
		}
		under[i] = e
	}
	merged := &yaml.Node{Kind: yaml.MappingNode, Line: at.Line, Column: at.Column}
	for _, e := range under {
		merged.Content = append(merged.Content, e.key, e.value)
	}
	return merged
}

// overlay merges mappings by key and lists by name. Any other value replaces the one under it.
func (d *decoder) overlay(under, over *yaml.Node) *yaml.Node {
	below, above := follow(under), follow(over)
	switch {
	case below.Kind == yaml.ScalarNode, below.Kind != above.Kind && !isNull(above):
		return over
	case below.Kind == yaml.MappingNode:
		return d.overlayEntries(over, d.entries(below), d.entries(above))
	}
	return d.overlayItems(below.Content, above.Content)
}

// overlayItems keeps the inherited items first, so that they have the same numbers in every variant.
func (d *decoder) overlayItems(under, over []*yaml.Node) *yaml.Node {
	merged := &yaml.Node{Kind: yaml.SequenceNode, Content: slices.Clone(under)}
	var names []string
	for _, item := range under {
		names = append(names, d.itemName(item))
	}
	for _, item := range over {
		switch i := slices.Index(names, d.itemName(item)); {
		case i < 0:
			merged.Content = append(merged.Content, item)
		case merged.Content[i] != under[i]:
			d.failAt(at(item), "%s is listed twice, first on line %d; keep one", quote(names[i]), merged.Content[i].Line)
		default:
			merged.Content[i] = d.overlay(under[i], item)
		}
	}
	return merged
}

// itemName returns the name of a list's item, which for a pool defaults to its type's name or its size.
func (d *decoder) itemName(item *yaml.Node) string {
	if follow(item).Kind != yaml.MappingNode {
		return ""
	}
	values := map[string]string{}
	for _, e := range d.entries(follow(item)) {
		values[e.folded] = follow(e.value).Value
	}
	if name, ok := values["name"]; ok {
		return name
	}
	if typ, ok := values["type"]; ok {
		return typ[strings.LastIndexByte(typ, '.')+1:]
	}
	if size, err := sizes.parse(values["size"]); err == nil {
		return size.String()
	}
	return ""
}

// whyRequired says why a pool must have a key. In a variant the usual cause is a name that matches no pool above.
func (d *decoder) whyRequired() string {
	const rule = "every pool needs count, and size or type"
	if d.base == nil || len(d.base.Pools) == 0 {
		return rule
	}
	var names []string
	for _, p := range d.base.Pools {
		names = append(names, p.Name)
	}
	return "a new pool needs count, and size or type; to change a pool of the spec, name it " + oneOf(names)
}
