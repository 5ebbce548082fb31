package gen

import (
	"bytes"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/buildtag"
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

// addFilesForHostTypes keeps a board's package testable under plain Go, where a pool's type
// may be declared otherwise, or not at all. Each file that this changes is written once for each compiler.
func addFilesForHostTypes(files map[string][]byte, s *spec.Spec) error {
	onHost := *s
	onHost.Pools = slices.Clone(s.Pools)
	for i, p := range s.Pools {
		if p.GoType != nil {
			onHost.Pools[i].GoType = p.GoType.OnHost()
		}
	}
	if slices.Equal(onHost.Pools, s.Pools) {
		return nil
	}
	l, err := layout.New(&onHost)
	if err != nil {
		return err
	}
	hostFiles, err := emitAll(l)
	if err != nil {
		return err
	}
	for name, text := range goFiles(files) {
		if !bytes.Equal(text, hostFiles[name]) {
			files[name] = constrain(text, buildtag.Tag("tinygo"))
		}
	}
	for name, text := range goFiles(hostFiles) {
		if !bytes.Equal(text, files[name]) {
			files[plainName(name)] = constrain(text, buildtag.Not("tinygo"))
		}
	}
	return nil
}

// plainName names the copy of a file that is for plain Go.
func plainName(name string) string {
	if stem, isTest := strings.CutSuffix(name, "_test.go"); isTest {
		return stem + "_plain_test.go"
	}
	return strings.TrimSuffix(name, ".go") + "_plain.go"
}
