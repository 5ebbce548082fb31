// Package generated turns a spec file into a manager for a test to build.
// It is apart from testenv because the generator's own tests import that.
package generated

import (
	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/spec"
)

// Files returns the files of a spec, as package mem.
func Files(specPath string) (map[string][]byte, error) {
	s, err := spec.Load(specPath)
	if err != nil {
		return nil, err
	}
	s.Package = "mem"
	return gen.Files(s)
}
