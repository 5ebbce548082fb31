package gotype

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mmgen/mmgen/internal/generator/buildtag"
)

// Options say how the generated package will be compiled.
type Options struct {
	Builds   []buildtag.Build // the target's, and then any under plain Go
	Variants []string         // the tags of all variants, which only Builds may set
	CLibrary bool             // the board's code is built without Go types, so there they may be absent
}

// Sources are the generated package and those that its spec names, as each build sees them.
type Sources struct {
	builds   []*source
	cLibrary bool
}

// Load reads the package in dir, which need not exist yet, and the packages of
// some types. Their errors count only where they touch a type that is looked up.
func Load(dir string, names []string, o Options) (*Sources, error) {
	all := &Sources{cLibrary: o.CLibrary}
	userTags := slices.DeleteFunc(tagsInGoFlags(), func(tag string) bool { return slices.Contains(o.Variants, tag) })
	for _, b := range o.Builds {
		b.Tags = slices.Concat(b.Tags, userTags)
		s, err := loadBest(dir, names, b)
		if err != nil {
			return nil, err
		}
		all.builds = append(all.builds, s)
	}
	return all, nil
}

// Lookup finds a type that was named to Load, as the target sees it. Its Size and
// Align also suit the type of that name under plain Go, where the tests run.
// An error's text goes on from "the type is X, ".
func (all *Sources) Lookup(name string) (*Type, error) {
	t, err := all.builds[0].lookup(name)
	if len(all.builds) == 1 {
		return t, err
	}
	host, hostErr := all.builds[1].lookup(name)
	switch {
	case isAbsent(err) && hostErr == nil && all.cLibrary:
		return host, nil
	case err != nil && hostErr == nil:
		return nil, fmt.Errorf("%w (this is under TinyGo's build tags)", err)
	case err != nil:
		return nil, err
	case isAbsent(hostErr):
		t.onHost = nil
		return t, nil
	case hostErr != nil:
		return nil, fmt.Errorf("%w (this is under plain Go, where the tests run)", hostErr)
	case host.Size < 0:
		return host, nil // the caller refuses what overflows
	}
	t.onHost = host
	if t.Size >= 0 {
		t.Size, t.Align = max(t.Size, host.Size), max(t.Align, host.Align)
	}
	return t, nil
}

// OnHost returns the type as plain Go sees it, or nil if only TinyGo has it.
func (t *Type) OnHost() *Type { return t.onHost }

// absent is the error for a type that a build lacks, in whole or in part.
type absent struct{ error }

func absentf(format string, args ...any) error { return absent{fmt.Errorf(format, args...)} }

func isAbsent(err error) bool { return errors.As(err, new(absent)) }
