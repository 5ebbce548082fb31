package gotype

import (
	"go/build"
	"os/exec"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/buildtag"
)

// settings are the environment and the flags for one run of the go command.
type settings struct{ env, flags []string }

// loadBest reads the packages as go build would. If a type is then absent, it tries other settings, and
// keeps those that find most.
func loadBest(dir string, names []string, b buildtag.Build) (*source, error) {
	choices := settingsFor(b)
	best, err := load(dir, names, b, choices[0])
	if err != nil {
		return nil, err
	}
	for _, other := range choices[1:] {
		missing := best.countAbsent(names)
		if missing == 0 {
			break
		}
		if s, err := load(dir, names, b, other); err == nil && s.countAbsent(names) < missing {
			best = s
		}
	}
	return best, nil
}

// settingsFor lists the ways to read a build's packages, the usual one first.
func settingsFor(b buildtag.Build) []settings {
	tags := []string{"-tags=" + strings.Join(b.Tags, ",")}
	usual := settings{flags: tags}
	// A cgo file that does not compile here must not hide the package's other files.
	otherCgo := settings{[]string{"CGO_ENABLED=0"}, tags}
	if b.OnBoard() {
		usual.env = []string{"GOOS=" + b.GOOS, "GOARCH=" + b.GOARCH, "CGO_ENABLED=0"}
		// TinyGo has cgo, but here only the host's C compiler is at hand.
		otherCgo.env = []string{"GOOS=" + build.Default.GOOS, "GOARCH=" + build.Default.GOARCH}
	}
	// A vendor folder gets a package only after some file imports it, and that file is yet to be generated.
	pastVendor := settings{usual.env, append(slices.Clip(tags), "-mod=readonly")}
	return []settings{usual, otherCgo, pastVendor}
}

func (s *source) countAbsent(names []string) (count int) {
	for _, name := range names {
		if _, err := s.lookup(name); name != "" && isAbsent(err) {
			count++
		}
	}
	return count
}

// tagsInGoFlags returns the tags that the user sets for every build, which a -tags flag would replace.
func tagsInGoFlags() (tags []string) {
	flags, _ := exec.Command("go", "env", "GOFLAGS").Output() // loading the packages reports a go command that fails
	for flag := range strings.FieldsSeq(string(flags)) {
		if list, ok := strings.CutPrefix(strings.TrimLeft(flag, "-"), "tags="); ok {
			tags = strings.Split(list, ",")
		}
	}
	return tags
}
