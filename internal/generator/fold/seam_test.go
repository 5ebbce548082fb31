package fold

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAnIdleSeamIsBypassed(t *testing.T) {
	for name, c := range map[string]struct{ seams, body, want string }{
		"nothing to do":     {"func a(n int) {\nif off {\nb()\n}\n}", "// goes too\na(1)\nc()", "c()"},
		"a method":          {"func (t T) a() {\nif off {\nb()\n}\n}", "x.y().a()\nc()", "c()"},
		"its if goes too":   {"func a() {}", "if x {\na()\n}\nif y {\nc()\n} else {\na()\n}", "if y {\nc()\n}"},
		"an answer":         {"func a() bool { return off && b() }", "if a() {\nb()\n}\nc(x || a(), !a())", "c(x, true)"},
		"its argument":      {"func a(s, n int) int {\nif off {\nreturn b(s)\n}\nreturn s\n}", "s = a(s, 1)\nc(a(s, 2))", "c(s)"},
		"only calling":      {"func a(n int) int { return c(n) }", "a(a(1))", "c(c(1))"},
		"a method calling":  {"func (t T) a(n int) { t.c(n) }", "x.a(1)\nb()", "x.c(1)\nb()"},
		"one calls another": {"func a() {\nif b() {\nd()\n}\n}\n\nfunc b() bool { return off }", "a()\nc()", "c()"},
	} {
		t.Run(name, func(t *testing.T) {
			assertFolds(t, seamsDirective+"\n"+c.seams+"\n\nfunc F() {\n"+c.body+"\n}", "func F() {\n"+c.want+"\n}")
		})
	}
}

func TestAnyOtherFunctionStays(t *testing.T) {
	for name, text := range map[string]string{
		"more to do":       "func a(n int) {\nb()\nc(n)\n}",
		"other arguments":  "func a(n int) { c(n + 1) }",
		"another receiver": "func a(n int) { x.c(n) }",
		"a shared name":    "func a(n int) {}\n\ntype T int\n\nfunc (T) a(n int) { b() }\n\nvar V = T.a",
	} {
		t.Run(name, func(t *testing.T) {
			text += "\n\nfunc F() { a(1) }"
			assertFolds(t, seamsDirective+"\n"+text, text)
		})
	}
	unmarked := "func a(n int) { c(n) }\n\nfunc F() { a(1) }"
	assertFolds(t, unmarked, unmarked)
}

func TestASeamIsBypassedInOtherFiles(t *testing.T) {
	got, err := Package(map[string][]byte{
		"a.go": []byte(seamsDirective + "\npackage p\n\nfunc a(n int) int { return c(n) }\n"),
		"b.go": []byte("package p\n\nfunc F() { a(a(1)) }\n"),
	}, flags)
	require.NoError(t, err)
	assert.Equal(t, map[string][]byte{"b.go": []byte("package p\n\nfunc F() { c(c(1)) }\n")}, got)
}
