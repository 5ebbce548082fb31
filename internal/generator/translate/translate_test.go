package translate

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// toC translates a package whose one public function is F.
func toC(prototype, source string) (string, error) {
	return ToC(Source{
		Opening: "A test.", Header: "typedef int mm_err;\n" + prototype, Prefix: "mm",
		Layers: []Layer{{"test", []File{{"test.go", []byte("package mem\n" + source)}}}},
	})
}

func TestWhatHasNoTranslationIsRefusedWithItsPosition(t *testing.T) {
	const around = "\n}\nfunc g() int { n++; return n }\nvar n int\nvar s string\nvar err error\ntype other struct{ x int }\nfunc (other) Error() string { return s }"
	for body, want := range map[string]string{
		"defer g()":                             "test.go:3:1: cannot translate to C: this kind of statement",
		"x := 1\nf := func() { x++ }\nf()":      "test.go:4:15: cannot translate to C: x, which belongs to another function",
		"s = s[:n]":                             "test.go:3:5: cannot translate to C: a string whose end is cut off",
		"err = other{}":                         "test.go:3:7: cannot translate to C: a value of type manager.other in an interface",
		"for g() < g() {\n}":                    "test.go:3:1: cannot translate to C: this needs a statement of its own",
		"if n > 0 && g() < g() {\nn = 0\n}":     "test.go:3:4: cannot translate to C: this needs a statement of its own",
		"switch {\ncase n > 0:\nbreak\n}":       "test.go:4:1: cannot translate to C: a default that is not last, or a break",
		"for i := range 5 {\ni++\n}":            "test.go:3:1: cannot translate to C: a range whose variable is assigned",
		"var a [2]int\nb := a\nn = b[0]":        "test.go:4:6: cannot translate to C: a copy of an array",
		"if (other{}) == (other{}) {\nn = 0\n}": "test.go:3:4: cannot translate to C: == on values of type",
		"n = 1 << n":                            "test.go:3:10: cannot translate to C: a shift of int that may be by 16 bits or more",
		"n = missing":                           "test.go:3:5: cannot translate to C: undefined: missing",
		"println(n)":                            "test.go:3:1: cannot translate to C: a call of println",
	} {
		_, err := toC("void mm_f(void);", "func F() {\n"+body+around)
		assert.ErrorContains(t, err, want, body)
	}
}

func TestWhatNoPublicFunctionReachesMayBeAnyGo(t *testing.T) {
	text, err := toC("void mm_f(void);", "import \"context\"\nfunc F() {}\nfunc G(ctx context.Context) { defer F() }")
	require.NoError(t, err)
	assert.NotContains(t, text, "ctx")
}

func TestTheCReadsAsC(t *testing.T) {
	text, err := toC("mm_err mm_f(size_t size, uint32_t *total);", `
type errorCode uint8

// A tally is a sum. TinyGo keeps it in a register.
type tally struct{ soFar uint32 }

// F is documented by the header.
func F(n int) (uint32, error) {
	var t tally
	t.add(only(), n > 0)
	return t.doubled(), nil
}

func only() uint32 { return 1 }

// add adds n to soFar, unless b is nil.
func (t *tally) add(n uint32, b bool) { t.soFar += n % 7 }

// doubled is the sum for F.
func (t *tally) doubled() uint32 { return t.soFar << 1 }
`)
	require.NoError(t, err)
	assert.Contains(t, text, `
/* A tally is a sum. */
struct tally {
    uint32_t so_far;
};

/* ---- Functions: test ---- */

/* Adds n to so_far, unless the value is NULL. */
static void tally_add(struct tally *t, uint32_t n)
{
    t->so_far += n % 7;
}

/* The sum for mm_f. */
static uint32_t tally_doubled(const struct tally *t)
{
    return t->so_far << 1;
}

/* ---- The functions of mm.h ---- */

mm_err mm_f(size_t size, uint32_t *total)
{
    if (total == NULL)
        return MM_ERR_NULL;

    (void)size;
    struct tally t = {0};
    tally_add(&t, 1);
    *total = tally_doubled(&t);
    return MM_OK;
}
`)
}
