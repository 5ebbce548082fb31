package spec

import (
	"go/build/constraint"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/mmgen/mmgen/internal/generator/buildtag"
)

// buildConstraint is the value of the key build.
type buildConstraint struct{ to *string }

func (v buildConstraint) decode(d *decoder, path string, n *yaml.Node) {
	const example = "`build: \"linux && !simulator\"`"
	if n.ShortTag() != "!!str" {
		if strings.HasPrefix(n.Tag, "!") && !strings.HasPrefix(n.Tag, "!!") {
			d.refuse(path, "starts with !, which YAML takes for a tag of its own; put it in quotes, as in %s", example)
		} else {
			d.refuse(path, "is %s; write a build constraint in quotes, as in %s", describe(n), example)
		}
		return
	}
	if len(n.Value) > maxBuildLength {
		d.refuse(path, "has %d characters; the limit is %d", len(n.Value), maxBuildLength)
		return
	}
	x, err := buildtag.Parse(strings.Join(strings.Fields(n.Value), " "))
	switch tags := buildtag.Names(x); {
	case err != nil:
		d.refuse(path, "is %s, which is no build constraint; write tags with !, && and ||, as in %s", describe(n), example)
	case len(tags) > maxBuildTags:
		d.refuse(path, "has %d different tags; the limit is %d", len(tags), maxBuildTags)
	case x == nil:
	case !canHold(x, nil, ""):
		d.refuse(path, "is %s, which no build can meet", describe(n))
	default:
		*v.to = x.String()
	}
}

func (buildConstraint) schema() *jsonSchema {
	const term = `[!( ]*[A-Za-z0-9_.]+[) ]*`
	return &jsonSchema{Type: []string{"string"}, Pattern: `^(` + term + `((&&|\|\|)` + term + `)*)?$`, MaxLength: maxBuildLength}
}

// canHold reports whether some build meets x, if of the variants' tags it has only the chosen one.
func canHold(x constraint.Expr, variants []string, chosen string) bool {
	free := slices.DeleteFunc(buildtag.Names(x), func(tag string) bool { return slices.Contains(variants, tag) })
	_, ok := buildtag.Solve(x, free, func(tag string) bool { return tag == chosen })
	return ok
}

// checkBuild refuses a constraint that shuts out the very manager that it is for.
func (d *decoder) checkBuild(variants []string) {
	s := d.spec
	x, _ := buildtag.Parse(s.Build) // decode has checked it
	if !canHold(x, variants, s.Variant) {
		d.refuse("build", "is %s, so no build includes this manager; leave the variants' names out, since mmgen adds them", quote(s.Build))
	}
}
