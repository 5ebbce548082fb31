package specedit

import (
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"
)

// Set gives a top-level key a value. A new key becomes the first.
func (d *Document) Set(name, value string) {
	if e := d.find(name); e != nil {
		d.apply(d.overwrite(e.value, value))
	} else if d.err == nil {
		d.apply(d.insert(d.root, 0, []string{name}, value, ""))
	}
}

// overwrite replaces a scalar or an alias, and keeps any quotes, tag and anchor.
func (d *Document) overwrite(n *yaml.Node, value string) edit {
	from, old := d.text.start(n), n.Value
	if n.Kind == yaml.AliasNode {
		old = "*" + old
	} else if from = d.text.skipProperties(from); d.text.is(from, `"'`) {
		from++
	}
	return edit{from, min(from+utf8.RuneCountInString(old), len(d.text)), value}
}

// Add writes a key that the file lacks, such as shares or heap.blocks.
func (d *Document) Add(path, value, comment string) {
	if d.err != nil {
		return
	}
	names := strings.Split(path, ".")
	parent := d.find(names[0])
	switch {
	case parent == nil:
		d.apply(d.insert(d.root, d.placeFor(names[0]), names, value, comment))
	case follow(parent.value).Kind == yaml.MappingNode:
		mapping := follow(parent.value)
		d.apply(d.insert(mapping, len(mapping.Content), names[1:], value, comment))
	case parent.value.Value == "" && !isFlow(parent.mapping):
		indent := strings.Repeat(" ", parent.key.Column-1) + d.indentStep()
		d.apply(d.text.insertLines(d.text.blockEnd(parent.key), d.block(indent, names[1:], value, comment)))
	default: // a null that is spelled out, or one in braces
		e := d.overwrite(parent.value, "{"+d.flow(names[1:], value)+"}")
		if d.text.is(e.from-1, ":") {
			e.text = " " + e.text
		}
		d.apply(e)
	}
}

// placeFor returns the index in the root's Content at which a key reads best.
func (d *Document) placeFor(name string) int {
	place := len(d.root.Content)
	if name == "features" || name == "board" {
		return place
	}
	for _, later := range []string{"heap", "pools"} {
		if e := d.find(later); e != nil && e.mapping == d.root {
			place = min(place, slices.Index(d.root.Content, e.key))
		}
	}
	return place
}

// insert puts nested keys and their value at an index of a mapping's Content.
func (d *Document) insert(mapping *yaml.Node, index int, names []string, value, comment string) edit {
	t, keys := d.text, mapping.Content
	if !isFlow(mapping) {
		at := t.lineStart(t.start(keys[0]))
		lines := d.block(strings.Repeat(" ", t.indent(at)), names, value, comment)
		if index > 0 {
			at = t.blockEnd(keys[index-2])
		}
		return t.insertLines(at, lines)
	}
	added := d.flow(names, value)
	if len(keys) == 0 {
		at := t.skipProperties(t.start(mapping)) + 1
		return edit{at, at, added}
	}
	neighbour, comma := t.start(keys[min(index, len(keys)-2)]), ", "
	if margin := string(t[t.lineStart(neighbour):neighbour]); strings.TrimSpace(margin) == "" {
		comma = ",\n" + margin
	}
	if index < len(keys) {
		return edit{neighbour, neighbour, added + comma}
	}
	at, _ := t.flowEnd(neighbour)
	return edit{at, at, comma + added}
}

func (d *Document) block(indent string, names []string, value, comment string) string {
	if len(names) > 1 {
		return indent + names[0] + ":\n" + d.block(indent+d.indentStep(), names[1:], value, comment)
	}
	if comment != "" {
		value += " # " + comment
	}
	return indent + names[0] + ": " + value + "\n"
}

// flow quotes keys if the file does, so that JSON stays JSON.
func (d *Document) flow(names []string, value string) string {
	for i, name := range slices.Backward(names) {
		if d.root.Content[0].Style&yaml.DoubleQuotedStyle != 0 {
			name = `"` + name + `"`
		}
		if value = name + ": " + value; i > 0 {
			value = "{" + value + "}"
		}
	}
	return value
}

// indentStep returns what the file indents a mapping by.
func (d *Document) indentStep() string {
	for pair := range slices.Chunk(d.root.Content, 2) {
		if key, value := pair[0], pair[1]; value.Kind == yaml.MappingNode && !isFlow(value) {
			return strings.Repeat(" ", max(value.Content[0].Column-key.Column, 1))
		}
	}
	return "  "
}

// Remove takes out a key, and each merged one that it hid. Whole lines stay, as a comment.
func (d *Document) Remove(path string) {
	const most = 16 // an edit that misses must not be tried for ever
	for range most {
		e := d.find(path)
		if e == nil {
			return
		}
		d.apply(d.removal(e)...)
	}
	*d = Document{err: errors.New(path + " cannot be removed")}
}

func (d *Document) removal(e *entry) []edit {
	const mark = "# no effect: "
	t, from := d.text, d.text.start(e.key)
	if !isFlow(e.mapping) {
		return t.commentOut(from, t.blockEnd(e.key), mark)
	}
	end, next := t.flowEnd(from)
	last := !t.is(next, ",")
	if slices.Contains(t[from:end], '#') {
		if !last {
			next++
		}
		return append(t.commentOut(from, next, mark), edit{next, next, "\n" + strings.Repeat(" ", e.key.Column)})
	}
	entry := t.deletion(from, end)
	if !last && next == end {
		return []edit{t.deletion(from, t.skip(next+1, " "))}
	} else if !last {
		return []edit{entry, {next, next + 1, ""}}
	}
	i := slices.Index(e.mapping.Content, e.key)
	if i == 0 {
		return []edit{entry}
	}
	_, comma := t.flowEnd(t.start(e.mapping.Content[i-2]))
	if t.skip(comma+1, " ") == from {
		return []edit{{comma, end, ""}}
	}
	return []edit{{comma, comma + 1, ""}, entry}
}
