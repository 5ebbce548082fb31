package gen

import (
	"bytes"
	"errors"
	"fmt"
	"go/build/constraint"
	"maps"
	"path"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/mmgen/mmgen/internal/generator/buildtag"
	"github.com/mmgen/mmgen/internal/generator/disk"
	"github.com/mmgen/mmgen/spec"
)

// A variant is a whole manager of its own, in files that only its tag selects. If several tags
// are set, the first of those variants is still compiled, so that the error in conflictFile stands alone.

const conflictFile = filePrefix + "variants.go"

// addVariants adds the files of each variant of s.
func addVariants(files map[string][]byte, s *spec.Spec, user userCode) error {
	var errs []error
	for i, v := range s.Variants {
		named := *v
		named.Package = s.Package
		own, err := productFiles(&named, buildtag.And(buildtag.Tag(v.Variant), noneOf(s.Variants[:i])), user)
		errs = append(errs, err)
		for name, text := range own {
			files[variantPath(v.Variant, name)] = text
		}
	}
	if err := errors.Join(errs...); err != nil || len(s.Variants) < 2 || s.Language == spec.LanguageC {
		return err
	}
	text, err := conflict(s)
	added := map[string][]byte{conflictFile: text}
	addHeader(added, s.Header)
	maps.Copy(files, added)
	return err
}

// variantPath keeps the end of a Go file's name, to which the go command gives a meaning.
// Other files keep their whole names, by which they include each other.
func variantPath(variant, name string) string {
	if isGo(name) {
		return filePrefix + variant + "_" + strings.TrimPrefix(name, filePrefix)
	}
	return path.Join(disk.VariantFolder(variant), name)
}

// noneOf returns the constraint that none of these variants is chosen.
func noneOf(variants []*spec.Spec) (x constraint.Expr) {
	for _, v := range variants {
		x = buildtag.And(x, buildtag.Not(v.Variant))
	}
	return x
}

// conflict returns a file that is compiled only with the tags of two variants, and then fails with the reason.
func conflict(s *spec.Spec) ([]byte, error) {
	var names []string
	for _, v := range s.Variants {
		names = append(names, v.Variant)
	}
	file := jen.NewFile(s.Package)
	comment(file, "Go has no #error, so this line fails to compile on purpose, and the compiler quotes it.")
	file.Const().Id("_").Int().Op("=").Lit(fmt.Sprintf("set only one of the build tags %s: each chooses a variant of package %s", strings.Join(names, ", "), s.Package))
	text := bytes.NewBufferString(generatedLine)
	if err := file.Render(text); err != nil {
		return nil, err
	}
	return constrain(text.Bytes(), buildtag.And(anyBuild(s.Variants), twoOf(names))), nil
}

// twoOf returns the constraint that at least two of the tags are set.
func twoOf(tags []string) constraint.Expr {
	var earlier, pairs []constraint.Expr
	for _, tag := range tags {
		if len(earlier) > 0 {
			pairs = append(pairs, buildtag.And(buildtag.Any(earlier), buildtag.Tag(tag)))
		}
		earlier = append(earlier, buildtag.Tag(tag))
	}
	return buildtag.Any(pairs)
}

// anyBuild returns the constraint that the key build of some variant holds.
func anyBuild(variants []*spec.Spec) constraint.Expr {
	var builds []constraint.Expr
	seen := map[string]bool{}
	for _, v := range variants {
		if !seen[v.Build] {
			build, _ := buildtag.Parse(v.Build) // productFiles has checked it
			builds, seen[v.Build] = append(builds, build), true
		}
	}
	return buildtag.Any(builds)
}
