package main

import (
	"context"
	"fmt"
	"go/ast"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/mmgen/mmgen/spec"
)

// qualifyTypes writes the import path before each type that has none, if the tuned spec
// goes to another folder than the package that declares the type. A bare name
// would be looked for beside the spec. specFile is empty if --spec was not given.
func qualifyTypes(ctx context.Context, s *spec.Spec, specFile, output string) {
	isBare := func(p spec.Pool) bool { return p.Type != "" && !strings.Contains(p.Type, ".") }
	if !slices.ContainsFunc(s.Pools, isBare) {
		return
	}
	outputDir := filepath.Dir(output)
	candidates := possibleHomes(ctx, s, specFile, outputDir)
	for i, p := range s.Pools {
		if !isBare(p) {
			continue
		}
		homes := slices.DeleteFunc(slices.Clone(candidates), func(home *packages.Package) bool { return !declaresType(home, p.Type) })
		if len(homes) == 1 && !sameFile(homes[0].Dir, outputDir) {
			s.Pools[i].Type = homes[0].PkgPath + "." + p.Type
		}
	}
}

// possibleHomes returns the package beside specFile. A recorded spec tells only the name of its
// package, so without a file it returns those of that name in the module around outputDir.
// It returns nothing if the go command fails, and typeNotes then tells the user.
func possibleHomes(ctx context.Context, s *spec.Spec, specFile, outputDir string) []*packages.Package {
	load := func(mode packages.LoadMode, dir string, patterns ...string) []*packages.Package {
		config := &packages.Config{Context: ctx, Mode: mode | packages.NeedName | packages.NeedFiles, Dir: dir}
		found, _ := packages.Load(config, patterns...)
		return found
	}
	if specFile != "" {
		return load(packages.NeedSyntax, filepath.Dir(specFile), ".")
	}
	var paths []string
	for _, p := range load(0, outputDir, "work") { // the go command's name for the packages of the main modules
		if p.Name == s.Package {
			paths = append(paths, p.PkgPath)
		}
	}
	if len(paths) == 0 {
		return nil
	}
	return load(packages.NeedSyntax, outputDir, paths...)
}

func declaresType(p *packages.Package, name string) bool {
	for _, file := range p.Syntax {
		for _, decl := range file.Decls {
			group, ok := decl.(*ast.GenDecl)
			if ok && slices.ContainsFunc(group.Specs, func(s ast.Spec) bool { return isTypeNamed(s, name) }) {
				return true
			}
		}
	}
	return false
}

func isTypeNamed(s ast.Spec, name string) bool {
	t, ok := s.(*ast.TypeSpec)
	return ok && t.Name.Name == name
}

// typeNotes warns if the spec that was written still cannot reach its types, as from outside their module.
func typeNotes(s *spec.Spec, output string) []string {
	if !slices.ContainsFunc(s.Pools, func(p spec.Pool) bool { return p.Type != "" }) {
		return nil
	}
	if info, err := os.Stat(output); err != nil || !info.Mode().IsRegular() {
		return nil // a pipe cannot be read back
	}
	if _, err := spec.Load(output); err == nil {
		return nil
	}
	return []string{fmt.Sprintf("the pools' Go types cannot be read from the folder of %[1]s; "+
		"move it into their package's folder, or name that folder: mmgen generate %[1]s -o FOLDER", output)}
}
