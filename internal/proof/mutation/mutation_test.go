package mutation

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/scenes"
)

const toy = `package mem

type code int

func (code) Error() string { return "too large" }

const errLarge code = 1

var calls int

func Sum(n int) (int, error) {
	calls++
	if n > 9 && n != 99 {
		return 0, errLarge
	}
	sum := 0
	for n != 0 {
		sum += n << 1
		n--
	}
	return sum, nil
}
`

func toyWith(test string) []map[string][]byte {
	return []map[string][]byte{{
		"sum.go":      []byte(toy),
		"sum_test.go": []byte("package mem\nimport \"testing\"\nfunc TestSum(t *testing.T) {" + test + "}\n"),
	}}
}

func all(Mutant) bool { return true }

func TestWhatATestDoesNotLookAtSurvives(t *testing.T) {
	t.Parallel()
	packages := toyWith(`
		if sum, _ := Sum(3); sum != 12 { t.Fail() }
		if _, err := Sum(10); err == nil { t.Fail() }`)
	result, err := Measure(t.Context(), append(packages, packages...), t.TempDir(), all)
	require.NoError(t, err)
	var report strings.Builder
	result.Write(&report)
	assert.Equal(t, `missed sum.go:12 Sum: calls++ => --
missed sum.go:12 Sum: calls++ => left out
missed sum.go:13 Sum: n > 9 => >=
missed sum.go:13 Sum: n != 99 => 99 plus one
missed sum.go:14 Sum: return 0, errLarge => 0 plus one
19 faults: 14 noticed (0 by a hang, 0 only with a later spec), 0 equivalent, 5 missed
noticed: 73.7% of all, 73.7% of those that are not equivalent
`, report.String())
}

func TestASurvivorIsTriedInTheNextPackage(t *testing.T) {
	t.Parallel()
	packages := append(toyWith("Sum(3)"), toyWith("if Sum(0); calls != 1 { t.Fail() }")...)
	result, err := Measure(t.Context(), packages, t.TempDir(), func(m Mutant) bool { return m.Code == "calls++" })
	require.NoError(t, err)
	assert.Equal(t, Result{Tried: 2, Later: 2}, result)
}

func TestASuiteThatAlwaysFailsNoticesNothing(t *testing.T) {
	t.Parallel()
	_, err := Measure(t.Context(), toyWith("t.Fail()"), t.TempDir(), all)
	require.ErrorContains(t, err, "with no fault on")
}

func TestPatterns(t *testing.T) {
	list := patterns("# f: a => b\n\n...: *p = 1 => left out\ng: a + b => -\n")
	assert.Regexp(t, list, "f: *p = 1 => left out")
	assert.Regexp(t, list, "g: a + b => -")
	assert.NotRegexp(t, list, "log: a + b => -")
	assert.NotRegexp(t, list, "# f: a => b")
}

// `make mutation` tries every fault. The bar here is lower by what a sample so small may stray.
func TestTheSuiteNoticesASample(t *testing.T) {
	t.Parallel()
	var packages []map[string][]byte
	for _, spec := range []string{"1-static", "5-heap"} {
		files, err := scenes.Files(spec)
		require.NoError(t, err)
		packages = append(packages, files)
	}
	result, err := Measure(t.Context(), packages, t.TempDir(), func(m Mutant) bool { return m.Part(60) == 1 })
	require.NoError(t, err)
	var report strings.Builder
	result.Write(&report)
	assert.Greater(t, result.Tried, 50)
	assert.GreaterOrEqual(t, result.Percent(), 90.0, report.String())
}
