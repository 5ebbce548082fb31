package spec

import (
	"regexp"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/mmgen/mmgen/internal/generator/buildtag"
	"github.com/mmgen/mmgen/internal/generator/gotype"
)

// typePattern keeps out all that the go command would take for a flag, a folder or a wildcard.
var typePattern = regexp.MustCompile(`^([A-Za-z0-9_]+([./~+-][A-Za-z0-9_]+|--+[A-Za-z0-9_]+)*\.)?[A-Za-z][A-Za-z0-9_]*$`)

type typeName struct{ to *string }

func (v typeName) decode(d *decoder, path string, n *yaml.Node) {
	if n.ShortTag() != "!!str" || len(n.Value) > maxTextLength || !typePattern.MatchString(n.Value) {
		d.refuse(path, "is %s; write the name of a type in the generated package, or import/path.Type", describe(n))
		return
	}
	*v.to = n.Value
}

func (typeName) schema() *jsonSchema {
	return &jsonSchema{Type: []string{"string"}, Pattern: typePattern.String(), MaxLength: maxTextLength}
}

// nameAfterType gives a pool without a name that of its type.
func (d *decoder) nameAfterType(path string, p *Pool) {
	if name := child(path, "name"); p.Type != "" && !d.written(name) {
		p.Name = p.Type[strings.LastIndexByte(p.Type, '.')+1:]
		if len(p.Name) > maxNameLength || !poolNamePattern.MatchString(p.Name) {
			d.refuse(name, "is missing, and the type's name will not do for a pool; give this pool a name")
		}
	}
}

// readTypes sizes the pools that have a type. dir is the generated package's folder.
func (d *decoder) readTypes(dir string) {
	pools := d.spec.Pools
	first := slices.IndexFunc(pools, func(p Pool) bool { return p.Type != "" })
	if first < 0 {
		return
	}
	var names []string
	for _, p := range pools {
		names = append(names, p.Type)
	}
	s := d.spec
	source, err := gotype.Load(dir, names, gotype.Options{
		Builds:   buildtag.Builds(string(s.Target), s.Variant, s.Build),
		Variants: d.variantNames(),
		CLibrary: s.Kernel == KernelC,
	})
	if err != nil {
		d.refuse(child(element("pools", first), "type"), "cannot be read: %v", err)
		return
	}
	for i := range pools {
		if pools[i].Type != "" {
			d.readType(source, element("pools", i), &pools[i])
		}
	}
}

func (d *decoder) readType(source *gotype.Sources, path string, p *Pool) {
	key, size, align := child(path, "type"), child(path, "size"), child(path, "align")
	t, err := source.Lookup(p.Type)
	switch {
	case err != nil:
		d.refuse(key, "is %s, %v", p.Type, err)
	case t.Size == 0:
		d.refuse(key, "is %s, which takes no bytes; give it a field", p.Type)
	case t.Size < 0 || t.Size > maxBytes:
		d.refuse(key, "is %s, which is larger than %s, the limit for a pool", p.Type, formatSize(maxBytes))
	case d.written(size) && d.valid(size) && int64(p.Size) < t.Size:
		d.refuse(size, "is %d, but %s takes %d bytes; remove size, or raise it", p.Size, p.Type, t.Size)
	case d.valid(align) && int64(p.Align) < t.Align:
		d.refuse(align, "is %d, but %s needs %d; remove align, or raise it", p.Align, p.Type, t.Align)
	default:
		p.Size, p.GoType = max(p.Size, int(t.Size)), t
	}
}

// WithoutTypes returns a copy of s whose pools hold plain bytes. It has the same
// layout, and its package compiles outside the product's module. So it also lacks
// what binds a package to the product: its language, build constraint, variants and budget.
func (s *Spec) WithoutTypes() *Spec {
	plain := *s
	plain.Build, plain.Variants, plain.Budget = "", nil, Budget{}
	plain.Language = ""
	plain.Pools = slices.Clone(s.Pools)
	for i := range plain.Pools {
		plain.Pools[i].Type, plain.Pools[i].GoType = "", nil
	}
	return &plain
}
