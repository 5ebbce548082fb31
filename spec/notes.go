package spec

import (
	"slices"
	"strings"
)

// Notes tells of keys that place memory on another board than the spec's, and so do nothing.
// The host has none: one line may switch a spec to it, for tests. Each note starts with its position.
func (s *Spec) Notes() []string {
	var notes []string
	note := func(path, instead string) {
		if _, written := s.positions[path]; written {
			notes = append(notes, s.Errorf(path, "note: %s has no effect with target %s; %s", path, s.Target, instead).Error())
		}
	}
	owners := []string{"heap"}
	for i := range s.Regions {
		owners = append(owners, element("heap.regions", i))
	}
	for i := range s.Pools {
		owners = append(owners, element("pools", i))
	}
	for _, owner := range owners {
		_, hasSection := s.positions[child(owner, "section")]
		_, hasUncached := s.positions[child(owner, "uncached")]
		switch {
		case s.Target == TargetTinyGo && !hasSection:
			for _, key := range []string{"bank", "address", "uncached"} {
				note(child(owner, key), "set `section` to a section of the board's linker script")
			}
		case s.Target == TargetS3C2800 && !hasUncached:
			note(child(owner, "section"), "set `bank` or `address`")
		}
	}
	for _, v := range s.Variants {
		for _, note := range v.Notes() {
			if !slices.Contains(notes, strings.Replace(note, v.label(), "", 1)) {
				notes = append(notes, note)
			}
		}
	}
	return notes
}
