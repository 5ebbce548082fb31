package specedit

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/mmgen/mmgen/internal/generator/specyaml"
	"github.com/mmgen/mmgen/spec"
)

// ChangeVariant writes keys into a variant. Its lines are written anew, with their comments, and no other line changes.
func (d *Document) ChangeVariant(name string, changes []specyaml.Change) {
	if d.err != nil || len(changes) == 0 {
		return
	}
	e := d.find("variants." + name)
	if e == nil {
		*d = Document{err: errors.New("there is no variant " + name)}
		return
	}
	from := d.text.start(e.key)
	to := d.text.beforeComments(d.text.blockEnd(e.key))
	if isFlow(e.mapping) {
		to, _ = d.text.flowEnd(from)
	}
	key, keys := *e.key, ownCopy(e.value, yaml.MappingNode)
	for _, c := range changes {
		if isOfRegions(c) {
			d.resizeRegion(keys, c)
		} else {
			setPath(keys, c.Path, c.Value)
		}
	}
	if isFlow(e.mapping) {
		keys.Style = yaml.FlowStyle
	} else if len(keys.Content) > 0 {
		keys.Style = 0 // a line for each key, since there may be many now
	}
	key.HeadComment, key.FootComment = "", ""
	key.LineComment, keys.LineComment = key.LineComment+keys.LineComment, ""
	tidy(keys, string(d.text[from:to]))
	text, err := d.encodeEntry(e.mapping, &key, keys)
	if err != nil {
		*d = Document{err: err}
		return
	}
	d.apply(edit{from, to, text})
}

// encodeEntry returns a key and its value as they must stand in a mapping, from the key's column on.
func (d *Document) encodeEntry(in, key, value *yaml.Node) (string, error) {
	entry := &yaml.Node{Kind: yaml.MappingNode, Style: in.Style, Content: []*yaml.Node{key, value}}
	if isFlow(in) {
		key.LineComment = "" // it stays in the file, after the comma
	}
	text, err := encode(entry, len(d.indentStep()))
	if err != nil {
		return "", err
	}
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	for i, line := range lines {
		if i > 0 && line != "" {
			lines[i] = strings.Repeat(" ", key.Column-1) + line
		}
	}
	joined := strings.Join(lines, "\n")
	if isFlow(in) {
		return joined[1 : len(joined)-1], nil // without the braces
	}
	return joined + "\n", nil
}

func encode(n *yaml.Node, indent int) ([]byte, error) {
	var out bytes.Buffer
	enc := yaml.NewEncoder(&out)
	enc.SetIndent(indent)
	err := enc.Encode(n)
	return out.Bytes(), err
}

// setPath gives a key below a mapping its value, and adds what lies on the way.
func setPath(mapping *yaml.Node, path []string, value string) {
	switch {
	case len(path) == 1:
		old := ownValue(mapping, path[0], yaml.ScalarNode)
		*old = yaml.Node{Kind: yaml.ScalarNode, Value: value, LineComment: old.LineComment}
	case len(path) == 2:
		setPath(ownValue(mapping, path[0], yaml.MappingNode), path[1:], value)
	default:
		setPath(ownItem(ownValue(mapping, path[0], yaml.SequenceNode), path[1]), path[2:], value)
	}
}

// ownValue returns the value of a key, which can then be changed without changing what an alias or a merge key brings.
func ownValue(mapping *yaml.Node, name string, kind yaml.Kind) *yaml.Node {
	value := &yaml.Node{Kind: kind}
	e := lookUp(mapping, name)
	if e != nil {
		value = ownCopy(e.value, kind)
	}
	if e != nil && e.mapping == mapping {
		mapping.Content[slices.Index(mapping.Content, e.key)+1] = value
	} else {
		mapping.Content = append(mapping.Content, &yaml.Node{Kind: yaml.ScalarNode, Value: name}, value)
	}
	return value
}

// ownItem is ownValue for the item of a list that has a name.
func ownItem(list *yaml.Node, name string) *yaml.Node {
	i := slices.IndexFunc(list.Content, func(item *yaml.Node) bool { return itemName(follow(item)) == name })
	if i < 0 {
		i = len(list.Content)
		list.Content = append(list.Content, &yaml.Node{Kind: yaml.MappingNode, Style: yaml.FlowStyle})
		setPath(list.Content[i], []string{"name"}, name)
		list.Content[i].Content[1].Tag = "!!str" // a name such as null must stay a name
	}
	list.Style, list.Content[i] = 0, ownCopy(list.Content[i], yaml.MappingNode)
	return list.Content[i]
}

// itemName asks the reader of specs for the name of a pool that has only a type or a size.
func itemName(item *yaml.Node) string {
	if e := lookUp(item, "name"); e != nil {
		return follow(e.value).Value
	}
	for _, key := range []string{"type", "size"} {
		if e := lookUp(item, key); e != nil {
			if s, err := spec.Parse("pool", fmt.Appendf(nil, "pools: [{%s: %q, count: 1}]", key, follow(e.value).Value)); err == nil {
				return s.Pools[0].Name
			}
		}
	}
	return ""
}

// ownCopy copies the top of a node. An alias is written out, and a null becomes an empty node of a kind.
func ownCopy(n *yaml.Node, kind yaml.Kind) *yaml.Node {
	c := *n
	if n.Kind == yaml.AliasNode {
		c = *plain(n, true)
	}
	if c.Kind != kind {
		c = yaml.Node{Kind: kind, LineComment: c.LineComment}
	}
	c.Content = slices.Clone(c.Content)
	return &c
}

// tidy readies nodes for the encoder. The parser may have given them comments that follow their text, and which stay in the file.
func tidy(n *yaml.Node, text string) {
	if first, _, _ := strings.Cut(n.FootComment, "\n"); !strings.Contains(text, first) {
		n.FootComment = ""
	}
	if n.Tag == "!!merge" {
		n.Tag = "" // or it is spelled out
	}
	for _, inner := range n.Content {
		tidy(inner, text)
	}
}
