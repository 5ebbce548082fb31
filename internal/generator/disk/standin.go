package disk

import (
	"bytes"
	"cmp"
	"fmt"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// go generate lists a package's files, then reads them one by one and runs their
// directives. It fails if a directive has removed a file that is still to be read.
// So such a file gives way to a stand-in, which no build includes, and whose own
// directive removes it once go generate has read it. If go generate never comes to
// it, the next run does not list it, and mmgen removes it like any left-over file.
const standIn = "// " + markerText + `

//go:build ignore

// This stands in for a file that mmgen removed while go generate ran. It may be deleted.

package removed
`

// plainName matches the names that go generate passes to a command as they are.
var plainName = regexp.MustCompile(`^\w[\w.-]*$`)

// IsStandIn reports whether c only removes a stand-in, which changes nothing in the package.
func (c Change) IsStandIn() bool {
	return c.State == LeftOver && bytes.Contains(c.Old, []byte(standIn))
}

// KeepListed gives a stand-in to each left-over file that go generate may be about
// to read. running is the file, in the working folder, whose directive it runs now.
func KeepListed(changes []Change, running string) {
	var listed []*Change
	for i, c := range changes {
		if c.State == LeftOver && filepath.Ext(c.Path) == ".go" && !c.IsStandIn() && !c.readBefore(running) {
			listed = append(listed, &changes[i])
		}
	}
	slices.SortFunc(listed, func(a, b *Change) int {
		return cmp.Or(cmp.Compare(filepath.Dir(a.Path), filepath.Dir(b.Path)), cmp.Compare(a.turn(), b.turn()), cmp.Compare(a.Path, b.Path))
	})
	_, noRemover := exec.LookPath("rm")
	var directives string
	for i, c := range listed {
		if i > 0 && filepath.Dir(c.Path) != filepath.Dir(listed[i-1].Path) {
			directives = ""
		}
		if name := filepath.Base(c.Path); noRemover == nil && plainName.MatchString(name) {
			directives += fmt.Sprintf("\n//go:generate rm -f %s\n", name)
		}
		c.New = []byte(standIn + directives)
		// Whether a file with a constraint was listed depends on go's flags, so the next file removes it too.
		if !bytes.Contains(c.Old, []byte("\n//go:build ")) {
			directives = ""
		}
	}
}

// turn is 1 for the files of an external test package, which go generate reads after all others.
func (c Change) turn() int {
	file, err := parser.ParseFile(token.NewFileSet(), "", c.Old, parser.PackageClauseOnly)
	if err == nil && strings.HasSuffix(c.Path, "_test.go") && strings.HasSuffix(file.Name.Name, "_test") {
		return 1
	}
	return 0
}

func (c Change) readBefore(running string) bool {
	here, _ := os.Stat(".")
	there, _ := os.Stat(filepath.Dir(c.Path))
	return os.SameFile(here, there) && c.turn() == 0 && filepath.Base(c.Path) < running
}
