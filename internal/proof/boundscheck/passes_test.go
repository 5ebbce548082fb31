package boundscheck

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A bound with much slack would hide a loop that goes round more often than its comment says.
// So this counts the passes of each such loop. It runs on the host, where a million calls take a second.
func TestNoLoopPassesItsComment(t *testing.T) {
	t.Parallel()
	files, dir := fromFile(t, "heap").Files, t.TempDir()
	counted, loops := countPasses(string(files["c/mm.c"]))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "mm.h"), files["mm.h"], 0o666))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "mm.c"), []byte(counted), 0o666))
	rounds, program := 150_000, filepath.Join(dir, "random")
	if *long {
		rounds *= 50
	}
	run(t, "cc", "-I"+dir, "-Itestdata", fmt.Sprint("-DROUNDS=", rounds), "-o", program, filepath.Join(dir, "mm.c"), "testdata/random.c")

	reached := 0
	for line := range strings.Lines(run(t, program)) {
		var i, most, limit int
		_, err := fmt.Sscan(line, &i, &most, &limit)
		require.NoError(t, err, line)
		assert.LessOrEqual(t, most, limit, loops[i])
		t.Logf("%d of %d: %s", most, limit, loops[i])
		reached++
	}
	assert.Greater(t, reached, len(loops)*2/3, "the random calls must reach most of these loops")
}

var (
	// statedLoop matches a comment that limits a loop, whatever lies between the two, and the loop up to its brace.
	statedLoop = regexp.MustCompile(`/\* (At most (.+?) passes(?:[^*]|\*[^/])*)\*/\n((?:.*;\n)?) *((?:for|while) \([^{]*\{)`)
	ofHandlers = regexp.MustCompile(`in\s+a\s+handler|unless\s+it\s+is\s+interrupted`)
)

// countPasses makes each such loop count its passes, and returns a description of each.
func countPasses(source string) (counted string, loops []string) {
	counted = statedLoop.ReplaceAllStringFunc(source, func(text string) string {
		match := statedLoop.FindStringSubmatch(text)
		comment, limit, between, header := match[1], match[2], match[3], match[4]
		loops = append(loops, strings.Join(strings.Fields(comment+" "+header), " "))
		return fmt.Sprintf("%s struct passes passes%d = {%[2]d, %s, %t, %t, 0, -1}; %s count_pass(&passes%[2]d);",
			between, len(loops)-1, limit, strings.Contains(comment, "without a pause"), ofHandlers.MatchString(comment), header)
	})
	return "#include \"passes.h\"\n" + counted, loops
}
