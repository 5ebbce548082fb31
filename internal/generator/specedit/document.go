// Package specedit changes a spec file by small edits of its text, so that its comments and layout stay.
package specedit

import (
	"errors"
	"io"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/mmgen/mmgen/internal/generator/spectext"
)

// A Document is a spec file that is parsed again after each edit. Once an edit
// has broken it, err is set and it has no keys.
type Document struct {
	data []byte
	file *spectext.File
	text text
	root *yaml.Node
	err  error
}

// Open reads the bytes of a spec file.
func Open(data []byte) *Document {
	d := &Document{data: data}
	if d.file, d.err = spectext.Decode(data); d.err != nil {
		return d
	}
	d.text = d.file.Text
	var doc *yaml.Node
	if doc, d.err = parse(string(d.text)); d.err == nil {
		d.root = doc.Content[0]
	}
	return d
}

// Bytes returns the file as it is now, or why an edit failed.
func (d *Document) Bytes() ([]byte, error) { return d.data, d.err }

// parse returns the YAML document that is not empty.
func parse(text string) (*yaml.Node, error) {
	for stream := yaml.NewDecoder(strings.NewReader(text)); ; {
		var doc yaml.Node
		if err := stream.Decode(&doc); errors.Is(err, io.EOF) {
			return nil, errors.New("no keys are left")
		} else if err != nil {
			return nil, err
		}
		if len(doc.Content) > 0 && doc.Content[0].Kind == yaml.MappingNode {
			return &doc, nil
		}
	}
}

// An edit puts text in place of the characters from one index up to another.
type edit struct {
	from, to int
	text     string
}

// apply makes edits, which are in the order of the file.
func (d *Document) apply(edits ...edit) {
	for _, e := range slices.Backward(edits) {
		data, err := d.file.Replace(e.from, e.to, e.text)
		if err == nil {
			d.data = data
			d.file, err = spectext.Decode(data)
		}
		if err != nil {
			*d = Document{err: err}
			return
		}
	}
	*d = *Open(d.data)
}

// An entry is a key and its value, in the mapping where they are written.
type entry struct{ mapping, key, value *yaml.Node }

// find returns the entry that gives a path such as heap.size its value, or nil.
func (d *Document) find(path string) *entry {
	e := &entry{value: d.root}
	for name := range strings.SplitSeq(path, ".") {
		if e == nil || e.value == nil {
			return nil
		}
		e = lookUp(follow(e.value), name)
	}
	return e
}

// Has reports whether the file has a key, such as heap.size.
func (d *Document) Has(path string) bool { return d.find(path) != nil }

// lookUp searches a mapping's own entries, and then those that it merges.
func lookUp(mapping *yaml.Node, name string) *entry {
	var merged []*yaml.Node
	for pair := range slices.Chunk(mapping.Content, 2) {
		switch key, value := follow(pair[0]), follow(pair[1]); {
		case key.ShortTag() != "!!merge":
			if spectext.Fold(key.Value) == spectext.Fold(name) {
				return &entry{mapping, pair[0], pair[1]}
			}
		case value.Kind == yaml.SequenceNode:
			merged = value.Content
		default:
			merged = []*yaml.Node{value}
		}
	}
	for _, source := range merged {
		if e := lookUp(follow(source), name); e != nil {
			return e
		}
	}
	return nil
}

func follow(n *yaml.Node) *yaml.Node {
	if n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}

func isFlow(mapping *yaml.Node) bool { return mapping.Style&yaml.FlowStyle != 0 }
