package spec

import (
	"cmp"
	"regexp"

	"gopkg.in/yaml.v3"
)

// Language says which sources are written.
type Language string

// The languages.
const (
	LanguageGo Language = "go" // a Go package, and with KernelC the C source too
	LanguageC  Language = "c"  // only the C files
)

// defaultPrefix starts the C names of a spec that chooses none.
const defaultPrefix = "mm"

// CPrefix returns what starts every C name and the names of the C files, without the underscore.
func (s *Spec) CPrefix() string { return cmp.Or(s.Prefix, defaultPrefix) }

// prefixPattern has no capitals, since the macros take the prefix in upper case.
var prefixPattern = regexp.MustCompile(`^[a-z][a-z0-9]*(_[a-z0-9]+)*$`)

const maxPrefixLength = 16

type cPrefix struct{ to *string }

func (v cPrefix) decode(d *decoder, path string, n *yaml.Node) {
	if n.ShortTag() != "!!str" || len(n.Value) > maxPrefixLength || !prefixPattern.MatchString(n.Value) {
		d.refuse(path, "is %s; write up to %d small letters, digits and single underscores, starting with a letter, as in pkt", describe(n), maxPrefixLength)
		return
	}
	*v.to = n.Value
}

func (cPrefix) schema() *jsonSchema {
	return &jsonSchema{Type: []string{"string"}, Pattern: prefixPattern.String(), MaxLength: maxPrefixLength}
}

// checkC refuses the keys about C in a spec that has none. It does so in version 1 too.
func (d *decoder) checkC() {
	inC := layer{d.spec.Kernel == KernelC, "kernel", "the C source; set kernel to c"}
	d.need("language", d.spec.Language == LanguageC, inC)
	d.need("prefix", true, inC)
}
