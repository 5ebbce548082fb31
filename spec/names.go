package spec

import (
	"fmt"
	"go/token"
	"regexp"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"
)

// Names end up in Go, C and linker scripts, so they keep to what all three allow.
var (
	poolNamePattern    = regexp.MustCompile(`^[A-Za-z0-9]+([_-][A-Za-z0-9]+)*$`)
	packageNamePattern = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]*$`)
)

// apiNames are the names of the generated API that a pool's or a queue's name could produce.
// They are refused whatever the features, so that turning one on breaks no spec.
var apiNames = map[string]bool{"PoolStats": true, "QueueStats": true}

type poolName struct{ to *string }

func (v poolName) decode(d *decoder, path string, n *yaml.Node) {
	if isNull(n) || len(n.Value) > maxNameLength || !poolNamePattern.MatchString(n.Value) {
		d.refuse(path, "is %s; write up to %d ASCII letters and digits, with _ or - between words, and put other text in description",
			describe(n), maxNameLength)
		return
	}
	*v.to = n.Value
}

type packageName struct{ to *string }

func (v packageName) decode(d *decoder, path string, n *yaml.Node) {
	if n.ShortTag() != "!!str" || !importable(n.Value) {
		d.refuse(path, "is %s; write a name that a Go program can import, such as mem", describe(n))
		return
	}
	*v.to = n.Value
}

func importable(name string) bool {
	switch name {
	case "main", "init", "documentation": // the go command ignores the files of the last
		return false
	}
	return len(name) <= maxNameLength && packageNamePattern.MatchString(name) &&
		!token.IsKeyword(name) && !strings.HasSuffix(name, "_test")
}

// DefaultPackage names the package after the output folder, unless the spec
// names it. Hyphens and dots are dropped: the folder mem-pool gives mempool.
func (s *Spec) DefaultPackage(folder string) error {
	if s.Package != "" {
		return nil
	}
	name := strings.NewReplacer("-", "", ".", "", " ", "").Replace(folder)
	if !importable(name) {
		return s.Errorf("package", "the output folder %s gives no name that a Go program can import; add a line such as `package: mem`", quote(folder))
	}
	s.Package = name
	for _, v := range s.Variants {
		v.Package = name
	}
	return nil
}

// convertName fills in the forms that a pool's name takes in generated code.
func (p *Pool) convertName() {
	if p.Name == "" {
		p.Name = strconv.Itoa(p.Size)
	}
	p.Ident, p.Symbol = convertName(p.Name)
}

// convertName returns a name as it ends a Go name, and as it ends a C or linker name.
func convertName(name string) (ident, symbol string) {
	for word := range strings.FieldsFuncSeq(name, func(r rune) bool { return r == '_' || r == '-' }) {
		ident += strings.ToUpper(word[:1]) + word[1:]
	}
	return ident, strings.ToLower(strings.ReplaceAll(name, "-", "_"))
}

// generatedNames lists what a pool claims in the name spaces of Go and C. It
// does not depend on the kind, so that changing the kind breaks no spec.
func (p *Pool) generatedNames() []string {
	names := []string{"Pool" + p.Ident, "Get" + p.Ident, "Free" + p.Ident, "MM_POOL_" + strings.ToUpper(p.Symbol)}
	if p.Type != "" {
		names = append(names, "Take"+p.Ident, "Take"+p.Ident+"Context")
	}
	return names
}

// resolveNames refuses the names that collide once converted.
func (d *decoder) resolveNames() {
	owners := map[string]int{}
	for i := range d.spec.Pools {
		p, path := &d.spec.Pools[i], element("pools", i)
		key := child(path, "name")
		d.nameAfterType(path, p)
		if !d.valid(key) || !d.written(key) && !d.valid(child(path, "size"), child(path, "type")) {
			continue
		}
		p.convertName()
		for _, name := range p.generatedNames() {
			rival := "the generated API"
			if owner, taken := owners[name]; taken {
				rival = fmt.Sprintf("the pool on line %d", d.spec.locate(element("pools", owner)).line)
			} else if !apiNames[name] {
				owners[name] = i
				continue
			}
			switch {
			case d.written(key):
				d.refuse(key, "is %q, which gives %s, as does %s; choose another name", p.Name, name, rival)
			case p.Type != "":
				d.refuse(key, "defaults to the type's, which gives %s, as does %s; give this pool a name", name, rival)
			default:
				d.refuse(key, "defaults to the size, which gives %s, as does %s; give this pool a name", name, rival)
			}
			break
		}
	}
}
