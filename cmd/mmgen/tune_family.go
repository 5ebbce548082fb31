package main

import (
	"fmt"
	"os"
	"slices"

	"github.com/mmgen/mmgen/internal/generator/specedit"
	"github.com/mmgen/mmgen/internal/generator/upgrade"
	"github.com/mmgen/mmgen/internal/tuning/replay"
	"github.com/mmgen/mmgen/internal/tuning/tune"
	"github.com/mmgen/mmgen/spec"
)

// A tuneTarget is the manager that tune was asked to change, within its file.
type tuneTarget struct {
	variant variantFlag
	path    string     // of --spec, or empty
	family  *spec.Spec // all of that file
	base    *spec.Spec // the manager in it that is tuned
}

// output returns the file to write when -o names none: a variant goes back where it came from.
func (t *tuneTarget) output(specFlag string) string {
	if t.variant == "" {
		return ""
	}
	return specPath([]string{specFlag})
}

// load returns the spec that tuning starts from, if --spec names one.
func (t *tuneTarget) load(specFlag *string, output string) (_ *spec.Spec, err error) {
	if t.family, err = optionalSpec(specFlag); err != nil {
		return nil, err
	}
	t.path = *specFlag
	if t.base, err = t.variant.choose(t.family); err != nil || t.isFamily() {
		return t.base, err
	}
	return t.base, refuseToLoseVariants(output)
}

func (t *tuneTarget) isFamily() bool { return t.family != nil && len(t.family.Variants) > 0 }

// text returns the file to write to output, and any notes for the user.
// Of a family, only the manager that was tuned changes.
func (t *tuneTarget) text(w *traceWork, tuned *tune.Tuned, output string) (text []byte, notes []string, err error) {
	if err := t.checkBudget(tuned); err != nil {
		return nil, nil, err
	}
	if text, err = tuned.YAML(); err != nil {
		return nil, nil, err
	}
	switch {
	case t.variant != "":
		text, err = t.intoVariant(w, tuned)
		notes = []string{fmt.Sprintf("only the variant %s changed", t.variant)}
	case t.isFamily():
		text, notes, err = t.withVariants(text, output)
	}
	return text, notes, err
}

func (t *tuneTarget) checkBudget(tuned *tune.Tuned) error {
	l := tuned.Layout
	if l.CheckBudget() == nil {
		return nil
	}
	return answerNo("%w", t.base.Errorf("budget.ram",
		"the load needs %d bytes of RAM, which is %d over budget.ram of %d, so nothing was written; with --headroom 0 it needs %d",
		l.RAM, l.RAM-t.base.Budget.RAM, t.base.Budget.RAM, tuned.LeastRAM))
}

// intoVariant also proves the result again, since a variant's pools keep the order of the spec above it.
func (t *tuneTarget) intoVariant(w *traceWork, tuned *tune.Tuned) ([]byte, error) {
	old, err := os.ReadFile(t.path)
	if err != nil {
		return nil, err
	}
	want := *tuned.Layout.Spec
	text, err := specedit.SetVariant(old, t.family, string(t.variant), &want)
	if err != nil {
		return nil, t.family.Errorf("variants", "the tuned figures cannot be written: %v", err)
	}
	ordered := inOrderOf(t.base, want.Pools)
	if slices.Equal(ordered, want.Pools) {
		return text, nil
	}
	want.Pools = ordered
	if tuned.Result, err = w.workshop.Replay(w.ctx, &want, w.load, replay.Options{Assume: tuned.Assume}); err != nil {
		return nil, err
	}
	if tuned.First != nil {
		return nil, answerNo("with its pools in the spec's order, the tuned variant falls short, so nothing was written; raise --headroom. %s", tuned.Explain())
	}
	return text, nil
}

// inOrderOf sorts pools as s lists them, and puts new ones last.
func inOrderOf(s *spec.Spec, pools []spec.Pool) []spec.Pool {
	rank := func(p spec.Pool) int {
		if i := slices.IndexFunc(s.Pools, func(q spec.Pool) bool { return q.Name == p.Name }); i >= 0 {
			return i
		}
		return len(s.Pools)
	}
	return slices.SortedStableFunc(slices.Values(pools), func(a, b spec.Pool) int { return rank(a) - rank(b) })
}

// withVariants adds the variants to the tuned keys above them. Where they cannot stay
// as they were, they are left out of a new file, and their own file is not replaced.
func (t *tuneTarget) withVariants(tuned []byte, output string) (text []byte, notes []string, err error) {
	text, err = t.keepVariants(tuned)
	switch {
	case err == nil:
		return text, []string{"the variants are as they were, so each now spells out the figures that it no longer inherits"}, nil
	case sameFile(output, t.path):
		return nil, nil, t.family.Errorf("variants", "nothing was written: %v; tune one variant with --variant, or name another file with -o", err)
	}
	return tuned, []string{fmt.Sprint("the variants are left out: ", err)}, nil
}

func (t *tuneTarget) keepVariants(tuned []byte) ([]byte, error) {
	old, err := os.ReadFile(t.path)
	if err != nil {
		return nil, err
	}
	upgraded, err := upgrade.File(t.family, old) // tune writes version 2
	if err != nil {
		return nil, err
	}
	if upgraded != nil {
		old = upgraded.Data
	}
	text, err := specedit.CopyVariants(tuned, old)
	if err != nil {
		return nil, err
	}
	return specedit.KeepVariants(text, t.family)
}

// refuseToLoseVariants keeps the spec of one manager from replacing that of a family.
func refuseToLoseVariants(output string) error {
	if info, err := os.Stat(output); err == nil && info.Mode().IsRegular() {
		text, _ := os.ReadFile(output) // what cannot be read has no variants to lose
		if s, err := spec.Parse(output, text); err == nil && len(s.Variants) > 0 {
			return s.Errorf("variants", "the variants would be lost; name this file with --spec too, or another with -o")
		}
	}
	return nil
}
