package spec

import (
	"regexp"

	"gopkg.in/yaml.v3"
)

var (
	// A section's name goes into a Go directive and a linker script, unquoted.
	sectionPattern   = regexp.MustCompile(`^\.?[A-Za-z_][A-Za-z0-9_]*(\.[A-Za-z0-9_]+)*$`)
	readOnlySections = regexp.MustCompile(`^\.(text|rodata)(\.|$)`)
)

type sectionName struct{ to *string }

func (v sectionName) decode(d *decoder, path string, n *yaml.Node) {
	switch {
	case n.ShortTag() != "!!str" || len(n.Value) > maxNameLength || !sectionPattern.MatchString(n.Value):
		d.refuse(path, "is %s; write a linker section such as .dtcm, in up to %d ASCII letters, digits, dots and underscores",
			describe(n), maxNameLength)
	case readOnlySections.MatchString(n.Value):
		d.refuse(path, "is %s, which is read-only; name a section in RAM, such as .dtcm", n.Value)
	default:
		*v.to = n.Value
	}
}

// resolveSections keeps the sections for TinyGo, whose boards have linker scripts of their own.
func (d *decoder) resolveSections() {
	s := d.spec
	resolve := func(path string, section *string, place Place) {
		if s.Target == TargetS3C2800 && place != (Place{}) && !d.inherited(child(path, "section")) {
			d.forbid("cannot be combined with bank or address on the S3C2800; remove it", child(path, "section"))
		}
		if s.Target != TargetTinyGo {
			*section = ""
		}
	}
	resolve("heap", &s.Heap.Section, s.Heap.Place)
	for i := range s.Regions {
		resolve(element("heap.regions", i), &s.Regions[i].Section, s.Regions[i].Place)
	}
	for i := range s.Pools {
		resolve(element("pools", i), &s.Pools[i].Section, s.Pools[i].Place)
	}
}
