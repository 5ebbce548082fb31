// Package gen turns a spec into the files of a memory manager. It picks and
// specialises the templates, and writes what depends on the spec. It touches no disk.
package gen

import (
	"errors"
	"fmt"
	"maps"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
	"github.com/mmgen/mmgen/targets/arm920t"
	"github.com/mmgen/mmgen/testgen"
)

// An emitter returns some of the package's files.
type emitter func(*layout.Layout) (map[string][]byte, error)

var emitters = []emitter{
	managerFiles,
	cFiles,
	suiteFiles,
	arm920t.Files,
}

func suiteFiles(l *layout.Layout) (map[string][]byte, error) {
	if l.Spec.SkipTests {
		return nil, nil
	}
	return testgen.Files(l)
}

// Files returns the package that s describes, by slash-separated path within the
// output folder. The same spec always gives the same bytes. s.Package must be set.
func Files(s *spec.Spec) (map[string][]byte, error) {
	if s.Package == "" {
		return nil, errors.New("the spec has no package name")
	}
	for _, p := range s.Pools {
		if p.Type != "" && p.GoType == nil {
			return nil, fmt.Errorf("the type %s has not been read; read the spec with spec.Load", p.Type)
		}
	}
	l, err := layout.New(s)
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for _, emit := range emitters {
		more, err := emit(l)
		if err != nil {
			return nil, err
		}
		maps.Copy(files, more)
	}
	if err := checkTypeNames(l, files); err != nil {
		return nil, err
	}
	addHeader(files, s.Header)
	return files, nil
}
