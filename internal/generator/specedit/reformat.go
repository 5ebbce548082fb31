package specedit

import (
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/mmgen/mmgen/internal/generator/spectext"
)

// Reformat writes a spec in the one style that edits cannot get wrong: a key on
// each line, and no aliases. It keeps comments, encoding and line ends.
func Reformat(data []byte) ([]byte, error) {
	file, err := spectext.Decode(data)
	if err != nil {
		return nil, err
	}
	doc, err := parse(string(file.Text))
	if err != nil {
		return nil, err
	}
	text, err := encode(plain(doc, true), 2)
	if err != nil {
		return nil, err
	}
	return file.Replace(0, len(file.Text), string(text))
}

// plain copies a node in block style, with its aliases written out.
func plain(n *yaml.Node, comments bool) *yaml.Node {
	from := follow(n)
	to := &yaml.Node{Kind: from.Kind, Value: from.Value}
	if from.Kind == yaml.ScalarNode && from.ShortTag() == "!!str" {
		to.Tag = "!!str"
	} else if from.ShortTag() == "!!null" {
		to.Value = ""
	}
	if comments {
		to.HeadComment, to.LineComment, to.FootComment = n.HeadComment, n.LineComment, n.FootComment
	}
	for _, inner := range from.Content {
		to.Content = append(to.Content, plain(inner, comments && n == from))
	}
	if len(to.Content) > 0 && to.LineComment != "" { // in block style it has no line of its own
		first := to.Content[0]
		first.HeadComment, to.LineComment = strings.TrimSpace(to.LineComment+"\n"+first.HeadComment), ""
	}
	return to
}
