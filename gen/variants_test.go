package gen

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/buildtag"
)

var buildLine = regexp.MustCompile(`(?m)^//go:build .*\n\n`)

// compiled returns the Go source that a set of tags selects, without its constraints.
func compiled(files map[string][]byte, tags ...string) (texts []string) {
	for name, text := range goFiles(files) {
		if (buildtag.Build{GOOS: "linux", GOARCH: "arm", Tags: tags}).Includes(name, text) {
			texts = append(texts, buildLine.ReplaceAllString(string(text), ""))
		}
	}
	slices.Sort(texts)
	return texts
}

func TestATagSelectsWhatASpecOfItsOwnWouldGive(t *testing.T) {
	const above = onePool + "header: A licence\n"
	variants := map[string]string{"lite": "tests: false", "pro": "target: s3c2800", "lib": "target: tinygo\nkernel: c"}
	text := above + "build: '!simulator'\nvariants:\n"
	for name, keys := range variants {
		text += "  " + name + ": {" + strings.ReplaceAll(keys, "\n", ", ") + "}\n"
	}
	family, err := beside(t, text, nil)
	require.NoError(t, err)

	variants["untagged"] = ""
	for name, keys := range variants {
		alone, err := beside(t, above+keys, nil)
		require.NoError(t, err)
		assert.Equal(t, compiled(alone), compiled(family, name), name)
		assert.Equal(t, compiled(alone, "tinygo"), compiled(family, name, "tinygo"), name)
		assert.Empty(t, compiled(family, name, "simulator"), name)
		for file, text := range alone {
			if !isGo(file) {
				assert.Equal(t, string(text), string(family["mm_"+name+"/"+file]), file)
			}
		}
	}

	const reason = "set only one of the build tags"
	for _, tags := range [][]string{{"lite", "pro"}, {"lite", "lib"}, {"pro", "lib"}, {"lite", "pro", "lib"}} {
		assert.Contains(t, strings.Join(compiled(family, tags...), ""), reason, tags)
		assert.Empty(t, compiled(family, append(tags, "simulator")...))
	}
}

func TestTheBudgetIsMetToTheByte(t *testing.T) {
	l, _ := manager(t, onePool)
	_, err := beside(t, fmt.Sprintf("%sbudget: {ram: %d}", onePool, l.RAM), nil)
	require.NoError(t, err)
	_, err = beside(t, fmt.Sprintf("%svariants:\n  lite: {budget: {ram: %d}}", onePool, l.RAM-1), nil)
	assert.ErrorContains(t, err, fmt.Sprintf("mmgen.yaml:5:24: variant lite: the manager needs %d bytes of RAM, which is 1 over budget.ram", l.RAM))
}
