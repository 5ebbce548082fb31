package ctext

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestParenthesesAreWhereTheyAreNeededOrWanted(t *testing.T) {
	a, b, c := Name("a"), Name("b"), Name("c")
	for want, x := range map[string]Expr{
		"a - b - c":     Binary(Binary(a, "-", b), "-", c),
		"a - (b - c)":   Binary(a, "-", Binary(b, "-", c)),
		"(a & b) == c":  Binary(Binary(a, "&", b), "==", c),
		"(a << b) | c":  Binary(Binary(a, "<<", b), "|", c),
		"a || (b && c)": Binary(a, "||", Binary(b, "&&", c)),
		"(!a) == b":     Binary(Prefix("!", a), "==", b),
		"-(-a)":         Prefix("-", Prefix("-", a)),
		"a->b":          Prefix("*", a).Field("b"),
		"(*a)->b":       Prefix("*", Prefix("*", a)).Field("b"),
		"a":             Prefix("&", Prefix("*", a)),
		"((int)a)[b]":   Cast("int", a).Index(b),
	} {
		assert.Equal(t, want, x.String())
	}
}

func TestALongLineBreaksOutsideStringsAndInnerBrackets(t *testing.T) {
	long := strings.Repeat("x", 60)
	var lines Lines
	lines.Add(`call(%s, inner(a, b), "a, b, c, d, e, f, g, h, i, j");`, long)
	assert.Equal(t, "call("+long+", inner(a, b),\n     \"a, b, c, d, e, f, g, h, i, j\");\n", lines.String())
}

func TestTextCannotEscapeFromACommentOrAString(t *testing.T) {
	assert.Equal(t, "/* a * / b / * c ? ?/ */\n", Lines{{Comment: "a */ b /* c ??/"}}.String())
	assert.Equal(t, `"\"\\?\?/\0011\377"`, Quote("\"\\??/\x011\xff"))
}

func TestReadHeader(t *testing.T) {
	h := ReadHeader("/* int hidden(void); */\nconst char *f(void);\nvoid g(void (*write)(const char *text, size_t n),\n       void **data);\n")
	assert.Equal(t, map[string]Prototype{
		"f": {Result: "const char *"},
		"g": {1, "void", []Param{{"write", "void (*write)(const char *text, size_t n)"}, {"data", "void **data"}}},
	}, h.Functions)
	assert.False(t, h.Names["hidden"])
}
