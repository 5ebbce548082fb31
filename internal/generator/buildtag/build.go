package buildtag

import (
	"bytes"
	"go/build"
	"io"
	"slices"
)

// A Build is one way to compile a package.
type Build struct {
	GOOS, GOARCH string
	Tags         []string
}

// boardTags are what TinyGo sets on every board of a spec's target.
var boardTags = map[string][]string{
	"tinygo":  {"tinygo", "baremetal"},
	"s3c2800": {"tinygo", "baremetal", "s3c2800", "arm7tdmi"},
}

// Builds returns the builds that include a manager: first the one for its target,
// and for a board also the one under plain Go, which runs its tests. Each has the
// variant's tag, if any, and the fewest other tags that the constraint asks for.
func Builds(target, variant, constraint string) []Build {
	host := Build{GOOS: build.Default.GOOS, GOARCH: build.Default.GOARCH}
	host, onHost := host.meeting(variant, constraint)
	tags, isBoard := boardTags[target]
	if !isBoard {
		return []Build{host}
	}
	// TinyGo selects files for every bare-metal board as if it ran Linux on Arm.
	board, _ := Build{GOOS: "linux", GOARCH: "arm", Tags: tags}.meeting(variant, constraint)
	if !onHost {
		return []Build{board}
	}
	return []Build{board, host}
}

// meeting adds tags to b, and reports whether the constraint then holds.
func (b Build) meeting(variant, constraint string) (Build, bool) {
	if variant != "" {
		b.Tags = append(slices.Clip(b.Tags), variant)
	}
	x, _ := Parse(constraint) // the spec has checked it
	more, ok := Solve(x, slices.DeleteFunc(Names(x), describesPlatform), b.sets)
	b.Tags = slices.Concat(b.Tags, more)
	return b, ok
}

func (b Build) sets(tag string) bool {
	return b.Includes("file.go", []byte("//go:build "+tag+"\n\npackage p\n"))
}

// OnBoard reports whether TinyGo is the compiler.
func (b Build) OnBoard() bool { return slices.Contains(b.Tags, "tinygo") }

// Includes reports whether b compiles a Go file, going by its name and its constraint.
func (b Build) Includes(name string, text []byte) bool {
	context := build.Default
	context.GOOS, context.GOARCH, context.BuildTags = b.GOOS, b.GOARCH, b.Tags
	context.OpenFile = func(string) (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(text)), nil }
	included, err := context.MatchFile(".", name)
	return included && err == nil
}
