package fold

import (
	"go/format"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var flags = map[string]bool{"on": true, "off": false}

func assertFolds(t *testing.T, template, want string) {
	t.Helper()
	got, err := Package(map[string][]byte{"a.go": []byte("package p\n\n" + template + "\n")}, flags)
	require.NoError(t, err)
	formatted, err := format.Source([]byte("package p\n\n" + want + "\n"))
	require.NoError(t, err)
	assert.Equal(t, string(formatted), string(got["a.go"]))
}

func TestStatements(t *testing.T) {
	for name, c := range map[string][2]string{
		"true":           {"if on {\n// why\na()\n}\nb()", "// why\na()\nb()"},
		"false":          {"// goes too\nif off {\na()\n}\nb()", "b()"},
		"else":           {"if off {\na()\n} else {\nb()\n}", "b()"},
		"else if":        {"if off {\na()\n} else if x {\nb()\n}", "if x {\nb()\n}"},
		"true else if":   {"if x {\na()\n} else if on {\nb()\n} else {\nc()\n}", "if x {\na()\n} else {\nb()\n}"},
		"false else if":  {"if x {\na()\n} else if off {\nb()\n}", "if x {\na()\n}"},
		"nested":         {"if on {\nif off {\na()\n}\nb()\n}", "b()"},
		"opening":        {"if v := a(); on {\nb(v)\n}", "v := a()\nb(v)"},
		"opening alone":  {"if a(); off {\nb()\n}\nif v := c(); off {\nb(v)\n}", "a()"},
		"after a return": {"if on {\nreturn\n}\na()", "return"},
		"loop":           {"for off && x {\na()\n}\nb()", "b()"},
		"cases":          {"switch {\ncase off && x:\na()\ncase y:\nb()\ncase on:\nc()\ndefault:\nd()\n}", "switch {\ncase y:\nb()\ndefault:\nc()\n}"},
		"one case left":  {"switch {\ncase off:\na()\ndefault:\nb()\n}", "b()"},
		"operands":       {"a(on && x, off || !(on && y), x && (off || y || z), on || x)", "a(x, !y, x && (y || z), true)"},
		"field":          {"a(x.on)", "a(x.on)"},
		"directive":      {"//mmgen:if off\nv := a()\n//mmgen:if !off\nw := b()", "w := b()"},
	} {
		t.Run(name, func(t *testing.T) {
			assertFolds(t, "func F() {\n"+c[0]+"\n}", "func F() {\n"+c[1]+"\n}")
		})
	}
}

func TestDirectives(t *testing.T) {
	assertFolds(t, `
// T is kept.
// {on} So is this.
// {off} Not this.
//
//mmgen:if on
type T struct {
	//mmgen:if off
	a int // gone
	b int // stays
}

// F is not.
//
//mmgen:if on && off
func F() {}`, `
// T is kept.
// So is this.
type T struct {
	b int // stays
}`)
}

func TestWhatNothingUsesIsDropped(t *testing.T) {
	assertFolds(t, `
import (
	"math"
	"strings"
)

const (
	one = iota
	two
)

type t int

func (t) used() { _ = math.Pi + two }

func (t) unused() { helper() }

func helper() { _ = strings.Repeat }

//export f
func linked() {}

func F(v t) {
	v.used()
	if off {
		v.unused()
	}
}`, `
import (
	"math"
)

const (
	one = iota
	two
)

type t int

func (t) used() { _ = math.Pi + two }

//export f
func linked() {}

func F(v t) {
	v.used()
}`)
}

func TestFilesAreLeftOut(t *testing.T) {
	got, err := Package(map[string][]byte{
		"off.go":   []byte("//mmgen:file off\n\npackage p\n\nfunc A() {}\n"),
		"empty.go": []byte("package p\n\nfunc b() {}\n"),
		"on.go":    []byte("//mmgen:file on\n\npackage p\n\nfunc C() {}\n"),
	}, flags)
	require.NoError(t, err)
	assert.Equal(t, map[string][]byte{"on.go": []byte("package p\n\nfunc C() {}\n")}, got)
}

func TestAFileOfOnlyAnOpeningCommentIsKept(t *testing.T) {
	got, err := Package(map[string][]byte{
		"opening.go":    []byte("// This layer does a job.\n\npackage p\n"),
		"constraint.go": []byte("//go:build tinygo\n\npackage p\n"),
	}, flags)
	require.NoError(t, err)
	assert.Equal(t, map[string][]byte{"opening.go": []byte("// This layer does a job.\n\npackage p\n")}, got)
}

func TestAMisspeltFlagIsAnError(t *testing.T) {
	_, err := Package(map[string][]byte{"a.go": []byte("package p\n\n//mmgen:if of\nfunc A() {}\n")}, flags)
	assert.ErrorContains(t, err, `a.go: "of" is not made of known flags`)
}
