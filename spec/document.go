package spec

import (
	"errors"
	"io"
	"strings"

	"gopkg.in/yaml.v3"
)

// document parses the file's one YAML document. It returns nil after a mistake.
func (d *decoder) document(text string) *yaml.Node {
	docs, err := parseYAML(text)
	switch {
	case err != nil:
		d.syntaxError(text, err)
		return nil
	case len(docs) == 0:
		d.failAt(fileStart, "the spec is empty; the least it needs is `pools: [{size: 256, count: 16}]`")
		return nil
	case len(docs) > 1:
		d.failAt(at(docs[1]), "a second YAML document starts here; a spec is one document, so remove the `---` or split the file")
		return nil
	}
	root, budget := docs[0].Content[0], maxValues
	if !d.bounded(root, 1, &budget) {
		return nil
	}
	return root
}

// parseYAML returns the first two documents that are not empty.
func parseYAML(text string) ([]*yaml.Node, error) {
	var docs []*yaml.Node
	for stream := yaml.NewDecoder(strings.NewReader(text)); len(docs) < 2; {
		doc := new(yaml.Node)
		if err := stream.Decode(doc); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if len(doc.Content) > 0 && !isNull(doc.Content[0]) {
			docs = append(docs, doc)
		}
	}
	return docs, nil
}

// bounded walks the tree with its aliases expanded, up to the limits. Once it
// has passed, no other walk can loop or take long.
func (d *decoder) bounded(n *yaml.Node, depth int, budget *int) bool {
	if depth > maxDepth {
		d.failAt(at(n), "nested more than %d levels deep, or an alias contains itself; a spec needs 4 levels", maxDepth)
		return false
	}
	if *budget -= 1 + len(follow(n).Value)/bytesPerValue; *budget < 0 {
		d.failAt(at(n), "more than %d values once aliases are expanded, the limit for a spec", maxValues)
		return false
	}
	for _, inner := range follow(n).Content {
		if !d.bounded(inner, depth+1, budget) {
			return false
		}
	}
	return true
}

func follow(n *yaml.Node) *yaml.Node {
	if n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}

func at(n *yaml.Node) position { return position{n.Line, n.Column} }

func isNull(n *yaml.Node) bool {
	return n.Kind == yaml.ScalarNode && n.ShortTag() == "!!null"
}

// describe names what was found where something else was expected.
func describe(n *yaml.Node) string {
	switch {
	case n.Kind == yaml.MappingNode:
		return "a mapping"
	case n.Kind == yaml.SequenceNode:
		return "a list"
	case isNull(n):
		return "empty"
	}
	return quote(n.Value)
}
