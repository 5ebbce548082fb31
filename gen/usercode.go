package gen

import (
	"bytes"
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"

	"github.com/mmgen/mmgen/internal/generator/buildtag"
	"github.com/mmgen/mmgen/internal/generator/gotype"
	"github.com/mmgen/mmgen/internal/generator/layout"
)

// userCode is the user's own files in the generated package.
type userCode []*goFile

// readUserCode leaves out the files of other packages, such as external tests.
func readUserCode(pkg string, files map[string][]byte) userCode {
	return slices.DeleteFunc(parseAll(files), func(f *goFile) bool { return f.tree.Name.Name != pkg })
}

// giveWay renames each private name in files that the user's code claims, and refuses a clash that no renaming mends.
func giveWay(files map[string][]byte, l *layout.Layout, user userCode) error {
	claims := claimsOf(user)
	if len(claims) == 0 && len(l.Typed()) == 0 {
		return nil
	}
	generated := parseAll(goFiles(files))
	if err := checkTypeNames(l, generated); err != nil {
		return err
	}
	if err := checkUserNames(l, generated, user); err != nil {
		return err
	}
	r := newRenamer(generated, claims)
	for _, f := range generated {
		if len(r.renamed) == 0 && !bytes.Contains(f.text, []byte(gotype.UserPrefix)) {
			continue
		}
		text, err := r.rewrite(f)
		if err != nil {
			return fmt.Errorf("%s: %w", f.path, err)
		}
		files[f.path] = text
	}
	return nil
}

func declarationsOf(files []*goFile) (all []declaration) {
	for _, f := range files {
		all = append(all, f.declarations...)
	}
	return all
}

// claimsOf leaves out the members of the user's own types, which clash with nothing.
func claimsOf(user []*goFile) []declaration {
	all, own := declarationsOf(user), map[string]bool{}
	for _, d := range all {
		if d.owner == "" && !d.imported {
			own[d.name] = true
		}
	}
	return slices.DeleteFunc(all, func(d declaration) bool { return own[d.owner] })
}

// clashesWith reports whether one package cannot have both declarations.
func (d declaration) clashesWith(other declaration) bool {
	return d.name == other.name && d.owner == other.owner && (!d.imported || !other.imported)
}

// canGiveWay is false for a name of the API, and for one of Go's own, whose uses could not be told from the manager's.
func canGiveWay(name string) bool {
	return !token.IsExported(name) && types.Universe.Lookup(name) == nil
}

// checkTypeNames refuses a pool's type that has the name of a part of the API.
func checkTypeNames(l *layout.Layout, generated []*goFile) error {
	taken := declarationsOf(generated)
	for _, p := range l.Typed() {
		name := p.GoType.Local()
		if !canGiveWay(name) && slices.ContainsFunc(taken, declaration{name: name}.clashesWith) {
			return l.Spec.Errorf(p.TypeKey(), "%s is %s, a name that the generated package needs for itself; rename the type", p.TypeKey(), name)
		}
	}
	return nil
}

// checkUserNames looks only at files that are compiled together. So where the key
// build shuts the manager out, the user's files may declare the API themselves.
func checkUserNames(l *layout.Layout, generated []*goFile, user userCode) error {
	s := l.Spec
	for _, b := range buildtag.Builds(string(s.Target), s.Variant, s.Build) {
		ours := includedIn(b, generated)
		taken := declarationsOf(ours)
		var errs []error
		for _, d := range claimsOf(includedIn(b, user)) {
			switch {
			case canGiveWay(d.name):
			case slices.ContainsFunc(taken, d.clashesWith):
				errs = append(errs, fmt.Errorf("%s: %s is a name that the generated package needs for itself; rename yours", d.at, d.name))
			case hidesBuiltin(d, ours):
				errs = append(errs, fmt.Errorf("%s: %s hides Go's own %[2]s, which the generated package uses; remove yours, or rename it", d.at, d.name))
			}
		}
		if len(errs) > 0 {
			return errors.Join(errs...)
		}
	}
	return nil
}

func includedIn(b buildtag.Build, files []*goFile) []*goFile {
	return slices.DeleteFunc(slices.Clone(files), func(f *goFile) bool { return !b.Includes(filepath.Base(f.path), f.text) })
}

// hidesBuiltin reports whether d declares anew one of Go's own names, which the generated files use.
func hidesBuiltin(d declaration, generated []*goFile) bool {
	if d.owner != "" || d.imported || types.Universe.Lookup(d.name) == nil {
		return false
	}
	return slices.ContainsFunc(generated, func(f *goFile) bool { return mentions(f.tree, d.name) })
}
