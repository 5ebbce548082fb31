package spec

import (
	"maps"
	"regexp"
	"slices"

	"gopkg.in/yaml.v3"

	"github.com/mmgen/mmgen/internal/generator/buildtag"
)

// A variant's name is a build tag and a part of file names, so it keeps to what both allow.
var variantNamePattern = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]*$`)

// familyKeys hold for all variants alike, so no variant may set them.
var familyKeys = []string{"version", "package", "variants"}

// variantList is the value of the key variants. It only collects them, since each lies over the whole spec.
type variantList struct{}

func (variantList) decode(d *decoder, path string, n *yaml.Node) {
	if n.Kind != yaml.MappingNode && !isNull(n) {
		d.refuse(path, "is %s; write each variant's name as a key, as in `lite: {tasks: 4}`", describe(n))
		return
	}
	entries := d.entries(n)
	if len(entries) > maxVariants {
		d.refuse(path, "has %d variants; the limit is %d", len(entries), maxVariants)
		return
	}
	for _, e := range entries {
		switch name, keys := e.key.Value, follow(e.value); {
		case len(name) > maxNameLength || !variantNamePattern.MatchString(name):
			d.failAt(at(e.key), "a variant is named %s, which will not do as a build tag; write up to %d ASCII letters, digits and underscores, starting with a letter",
				quote(name), maxNameLength)
		case buildtag.Reserved(name):
			d.failAt(at(e.key), "a variant is named %s, a build tag that already has a meaning to Go or TinyGo; name it after the product", name)
		case keys.Kind != yaml.MappingNode && !isNull(keys):
			d.failAt(at(e.value), "variant %s is %s; write the keys in which it differs, as in `%[1]s: {tasks: 4}`", name, describe(keys))
		default:
			d.variants = append(d.variants, e)
		}
	}
}

// schema has the keys of a spec, but a pool may leave out what it inherits.
func (variantList) schema() *jsonSchema {
	keys := newSpec().keys()
	keys.keys = slices.DeleteFunc(keys.keys, func(k key) bool { return slices.Contains(familyKeys, k.name) })
	variant := keys.schema()
	variant.inherit()
	return &jsonSchema{
		Type: []string{"object", "null"}, AdditionalProperties: new(false),
		PatternProperties: map[string]*jsonSchema{`^[A-Za-z][A-Za-z0-9_]{0,` + formatCount(maxNameLength-1) + `}$`: variant},
	}
}

// inherit takes out the defaults and the required keys, since the spec above gives both.
func (s *jsonSchema) inherit() {
	s.Default = nil
	if s.Properties != nil {
		s.Required, s.AnyOf = nil, nil
	}
	if s.Items != nil {
		s.Items.inherit()
	}
	for inner := range maps.Values(s.Properties) {
		inner.inherit()
	}
}

// readVariants makes a whole spec of each variant. It waits for a sound spec
// above them, or each would report that one's mistakes again.
func (d *decoder) readVariants(root *yaml.Node, dir string) {
	d.checkBuild(d.variantNames())
	if len(d.mistakes) > 0 || d.tooNew != nil {
		return
	}
	for _, e := range d.variants {
		v := newDecoder(d.spec.file)
		v.base, v.variants, v.spec.Variant = d.spec, d.variants, e.key.Value
		v.spec.positions[""] = at(e.key)
		v.read(v.overlaySpec(root, follow(e.value)), dir)
		v.checkBuild(d.variantNames())
		d.mistakes = append(d.mistakes, v.mistakes...)
		d.spec.Variants = append(d.spec.Variants, v.spec)
	}
}

func (d *decoder) variantNames() (names []string) {
	for _, e := range d.variants {
		names = append(names, e.key.Value)
	}
	return names
}

// inherited reports whether a variant has a key from the spec above it.
func (d *decoder) inherited(path string) bool {
	return d.base != nil && d.base.positions[path] == d.spec.positions[path]
}
