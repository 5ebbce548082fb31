package drawnspecs

import (
	"fmt"
	"go/ast"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/mmgen/mmgen/internal/generator/layout"
)

// A trace is how a part of the manager shows in Go's names, and in comments.
type trace struct{ names, words *regexp.Regexp }

func traceOf(names, words string) trace {
	return trace{regexp.MustCompile(names), regexp.MustCompile(`\b(` + words + `)\b`)}
}

// traces are by the flag that brings the part.
var traces = map[string]trace{
	"hasTasks":       traceOf(`(?i)arena|^NewTask$|handle([^r]|$)`, `(?i:tasks?|handles?|(un)?pin(s|ned)?)|Buf`),
	"hasHeap":        traceOf(`(?i:arena|heap|chunk|reclaim)|^(Alloc|Step)$`, `(?i:heap|arena|blocks?|gaps?|reclaim\w*)|Alloc|Step`),
	"hasChunks":      traceOf(`(?i)chunk`, `(?i:chunks?)`),
	"hasCompaction":  traceOf(`(?i)compact|slid(e|ing)|anchor`, `(?i:compact\w*|slid(es?|ing)|anchor\w*|mov(es?|ed|ing|able))`),
	"hasGarbageFree": traceOf(`^Collect$`, `(?i:collect(s|ed|ing|ion)?|garbage free)`),
	"hasSharing":     traceOf(`(?i)shar(e|ing)`, `(?i:shar(e[sd]?|ing))`),
	"hasStats":       traceOf(`Stats|(?i:statistics)`, `\w*Stats|(?i:statistics)`),
	"hasGuards":      traceOf(`(?i)guard|canary|poison|^(On)?Fault`, `(?i:guarded|(with|the) guards|canar(y|ies)|poison\w*)|(On)?Fault`),
	"hasTrace":       traceOf(`(?i)trace`, `(?i:\w*trace[sd]?|replay)`),
	"hasQuotas":      traceOf(`(?i)quota`, `(?i:\w*quotas?)`),
	"hasTaskPools":   traceOf(`(?i)taskPool|^NewPool$`, `NewPool|task pools?`),
	"hasWipe":        traceOf(`(?i)wip(e|ing)`, `(?i:wip(e[sd]?|ing))`),
	"hasQueues":      traceOf(`(?i)queue`, `(?i:queues?)`),
	"hasRegions":     traceOf(`^region[A-Z]|^RegionStat|Wall`, `(?i:walls?)|RegionStats`),
	"hasRaw":         traceOf(`^raw|Raw`, `(?i:raw)`),
	"hasSleep":       traceOf(`(?i)sleep`, `(?i:a?sleep\w*|wak(es?|ing)|woken|waiters?)`),
	"hasHooks":       traceOf(`^c[A-Z]|^hook[A-Z]|^threadOf$`, `C|mm_\w+`),
}

// alwaysThere are the exceptions, which cost neither code nor RAM of their own.
var alwaysThere = map[string]bool{
	"Shared":          true, // a field of the statistics, whose shape does not depend on the spec
	"canaryBytes":     true, // a constant that is then zero
	"firstAllocBlock": true, // a constant that is then 1
	"isChunk":         true, // then false
}

// sameForAll matches the comments of what every spec declares alike, so that a program
// builds with any: the errors, the kinds of fault, and what statistics and faults are made of.
var sameForAll = regexp.MustCompile(`(?m)^\t(Err\w+ +errorCode|WriteAfterMove|(Shared|Moves|Bytes) +int|Pool +Pool|Buf +Buf|Owner +Task|firstAllocBlock +=) .*` +
	`|(^//.*\n)+type (Task|Buf) .*` +
	`|, never moved`) // what the spec itself says of a fixed pool

// tracesIn returns, by flag, where the manager's source shows each part whose flag is not on.
func tracesIn(t *testing.T, files map[string][]byte, on map[string]bool) map[string][]string {
	t.Helper()
	_, trees := parseGo(t, files)
	found := map[string][]string{}
	for file, tree := range trees {
		if !isManager(file) || file == sampleFile {
			continue
		}
		names := map[string]bool{}
		for n := range ast.Preorder(tree) {
			if id, ok := n.(*ast.Ident); ok && !alwaysThere[id.Name] {
				names[id.Name] = true
			}
		}
		lines := comments.FindAllString(sameForAll.ReplaceAllString(string(files[file]), ""), -1)
		for flag, trace := range traces {
			if on[flag] {
				continue
			}
			for _, name := range slices.Sorted(maps.Keys(names)) {
				if trace.names.MatchString(name) {
					found[flag] = append(found[flag], fmt.Sprintf("%s: name %s", file, name))
				}
			}
			for _, line := range lines {
				if trace.words.MatchString(line) {
					found[flag] = append(found[flag], fmt.Sprintf("%s: %s", file, line))
				}
			}
		}
	}
	return found
}

func checkNoTraceOfWhatIsOff(t *testing.T, l *layout.Layout, files map[string][]byte) {
	t.Helper()
	for flag, places := range tracesIn(t, files, l.Flags()) {
		for _, place := range places {
			t.Errorf("without %s: %s", flag, place)
		}
	}
}

// A pattern that matched nothing would pass for ever.
func TestEachTraceShowsWhenItsPartIsOn(t *testing.T) {
	_, files := generate(t, fmt.Sprintf(everythingOn, "c", "a", "movable", "b", "raw"))
	found := tracesIn(t, files, nil)
	for flag := range traces {
		all := strings.Join(found[flag], "\n")
		assert.Contains(t, all, ": name ", flag)
		assert.Contains(t, all, ": //", flag)
	}
}

func TestTheLeastOfEachLayerHasNoTraceOfTheOthers(t *testing.T) {
	const monitoring = "stats: on, quotas: on, trace: on, guards: on"
	for name, text := range map[string]string{
		"raw":            "pools: [{size: 8, count: 4, kind: raw}]",
		"guarded raw":    "pools: [{size: 8, count: 4, kind: raw}]\nfeatures: {guards: on}",
		"static":         "pools: [{size: 8, count: 4}]\nfeatures: {garbage_free: off}",
		"watched static": "pools: [{size: 8, count: 4}, {size: 16, count: 99}]\nfeatures: {" + monitoring + "}",
		"heap":           "heap: {size: 4K}\nfeatures: {garbage_free: off, compaction: off}",
		"watched heap":   "heap: {size: 4K}\nfeatures: {" + monitoring + "}",
	} {
		for _, kernel := range []string{"none", "c"} {
			t.Run(name+"/"+kernel, func(t *testing.T) {
				t.Parallel()
				l, files := generate(t, lean+"target: tinygo\nkernel: "+kernel+"\n"+text)
				checkNoTraceOfWhatIsOff(t, l, files)
			})
		}
	}
}
