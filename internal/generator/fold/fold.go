// Package fold specialises Go source for a set of boolean constants, so that a
// template can be ordinary Go and its output can read as if written by hand.
//
// It edits text rather than trees, which keeps every comment where it was. A
// template may use:
//
//	if hasX { ... }       folded, as are for and case conditions and any boolean expression
//	//mmgen:if EXPR       keeps the next declaration, field, statement or case only if EXPR holds
//	//mmgen:file EXPR     keeps the file only if EXPR holds
//	//mmgen:seams         marks a file of seams: a function there that is left idle goes, with its calls
//	// {EXPR} text        keeps a line of a comment only if EXPR holds
//
// Conditions, and the arguments of a seam, must have no side effects.
package fold

import (
	"cmp"
	"fmt"
	"go/format"
	"maps"
	"slices"
	"strings"
	"sync"
)

// Package specialises a package's files, and then drops the unexported
// declarations and the imports that nothing uses, and the files left empty.
// A file that has only a comment before its package clause is not empty.
func Package(files map[string][]byte, flags map[string]bool) (map[string][]byte, error) {
	flags = withSeamFlags(flags)
	kept, err := inParallel(slices.Sorted(maps.Keys(files)), func(name string) (*file, error) {
		return specialise(name, files[name], flags)
	})
	if err != nil {
		return nil, err
	}
	kept = slices.DeleteFunc(kept, func(f *file) bool { return f == nil })
	if err := bypassSeams(kept); err != nil {
		return nil, err
	}
	if err := prune(kept); err != nil {
		return nil, err
	}
	kept = slices.DeleteFunc(kept, (*file).empty)
	texts, err := inParallel(kept, (*file).formatted)
	if err != nil {
		return nil, err
	}
	out := make(map[string][]byte, len(kept))
	for i, f := range kept {
		out[f.name] = texts[i]
	}
	return out, nil
}

// inParallel returns what do makes of each item, or the error of the first that fails.
func inParallel[In, Out any](items []In, do func(In) (Out, error)) ([]Out, error) {
	var wg sync.WaitGroup
	results, errs := make([]Out, len(items)), make([]error, len(items))
	for i, item := range items {
		wg.Go(func() { results[i], errs[i] = do(item) })
	}
	wg.Wait()
	return results, cmp.Or(errs...)
}

func (f *file) formatted() ([]byte, error) {
	text, err := format.Source([]byte(tidyBlankLines(f.text)))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.name, err)
	}
	return text, nil
}

// Directives applies only the mmgen comments of one file, which is enough to
// settle its types. It returns nil if the file is left out.
func Directives(name string, text []byte, flags map[string]bool) ([]byte, error) {
	f, err := load(name, text, flags)
	if f == nil {
		return nil, err
	}
	return []byte(f.text), nil
}

func specialise(name string, text []byte, flags map[string]bool) (*file, error) {
	f, err := load(name, text, flags)
	if f == nil {
		return nil, err
	}
	return f, f.foldBranches()
}

func (f *file) foldBranches() error {
	// Edits must not overlap, so each round takes the outermost and the next what they uncover.
	for edits := f.branchEdits(); len(edits) > 0; edits = f.branchEdits() {
		if err := f.apply(edits); err != nil {
			return err
		}
	}
	return nil
}

// tidyBlankLines removes the blank lines that a cut leaves just inside brackets.
func tidyBlankLines(text string) string {
	for _, pair := range [][2]string{{"\n\n\n", "\n\n"}, {"{\n\n", "{\n"}, {"(\n\n", "(\n"}, {"\n\n}", "\n}"}, {"\n\n)", "\n)"}} {
		for strings.Contains(text, pair[0]) {
			text = strings.ReplaceAll(text, pair[0], pair[1])
		}
	}
	return text
}
