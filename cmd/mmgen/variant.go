package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

var errVariantWithoutSpec = errors.New("--variant picks from a spec; name that with --spec")

// variantFlag is the value of --variant. Empty, it stands for the keys above variants.
type variantFlag string

func (f *variantFlag) register(cmd *cobra.Command) {
	cmd.Flags().StringVar((*string)(f), "variant", "", "work on the variant `NAME` of the spec (default: the keys above its variants)")
}

// choose returns the manager of a spec that the flag names. s is nil if the command was given no spec.
func (f variantFlag) choose(s *spec.Spec) (*spec.Spec, error) {
	switch {
	case f == "":
		return s, nil
	case s == nil:
		return nil, errVariantWithoutSpec
	case len(s.Variants) == 0:
		return nil, s.Errorf("variants", "--variant is %q, but the spec has no variants; add one, or leave out --variant", f)
	}
	names := variantNames(s)
	if i := slices.Index(names, string(f)); i >= 0 {
		return s.Variants[i], nil
	}
	return nil, s.Errorf("variants", "--variant is %q, but the spec's variants are %s", f, strings.Join(names, ", "))
}

// load returns the manager that the flag names in the spec at path, and refuses one that is over its budget.
func (f variantFlag) load(path string) (*spec.Spec, error) {
	s, err := loadSpec(path)
	if err != nil {
		return nil, err
	}
	return f.chooseWithinBudget(s)
}

func (f variantFlag) chooseWithinBudget(family *spec.Spec) (*spec.Spec, error) {
	s, err := f.choose(family)
	if err != nil || s == nil || s.Budget.RAM == 0 {
		return s, err
	}
	l, err := layout.New(s)
	if err != nil {
		return nil, err
	}
	return s, l.CheckBudget()
}

// buildTags adds the variant's tag to those of --tags. The tag of another variant is
// refused, since the firmware would be linked for one manager and compiled with another.
func (f variantFlag) buildTags(family *spec.Spec, tags []string) ([]string, error) {
	for _, tag := range strings.Fields(strings.Join(tags, " ")) {
		if tag != string(f) && slices.Contains(variantNames(family), tag) {
			return nil, fmt.Errorf("--tags has %s, which is a variant of the spec; choose one variant, with --variant %[1]s", tag)
		}
	}
	if f == "" {
		return tags, nil
	}
	return append(tags, string(f)), nil
}

func variantNames(s *spec.Spec) (names []string) {
	for _, v := range s.Variants {
		names = append(names, v.Variant)
	}
	return names
}
