package ctest

import (
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

// goWords would show a reader of the C where it came from.
var goWords = regexp.MustCompile(`\b(Go|TinyGo|goroutine|nil|Err[A-Z]\w+|[a-z]+[A-Z]\w*)\b`)

// requireCleanSource accepts no warning of the manager or its self-test, unused code included.
func (p product) requireCleanSource(t *testing.T, compiler string) {
	t.Helper()
	flags := []string{"-std=c99", "-ffreestanding", "-Wshadow", "-Wundef", "-Wmissing-prototypes", "-Wunused-macros", "-fsyntax-only", "-I" + p.dir}
	require.Empty(t, run(t, compiler, slices.Concat(strict, flags, glob(t, filepath.Join(p.dir, "c", "*.c")))...))
	if !p.spec.Features.Trace { // A trace has the spec's own words.
		assert.Empty(t, goWords.FindAllString(string(p.files["c/mm.c"]), -1))
	}
}

func TestCppcheckFindsNothing(t *testing.T) {
	for name, text := range map[string]string{
		"one pool": "pools: [{size: 64, count: 8}]",
		"heap":     "heap: {size: 8KiB}\nfeatures: {compaction: false}",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p := generate(t, "version: 2\nkernel: c\n"+text)
			assert.Empty(t, run(t, "cppcheck", "--quiet", "--std=c99", "--enable=warning,style,performance,portability",
				"-D__GNUC__", "-I"+p.dir, filepath.Join(p.dir, "c")))
		})
	}
}

// twoManagers writes the managers pkt and big_2 into one folder.
func twoManagers(t *testing.T, target string) product {
	t.Helper()
	both := product{files: map[string][]byte{}, dir: t.TempDir()}
	for prefix, memory := range map[string]string{"pkt": "pools: [{name: mm_frame, size: 64, count: 2}]", "big_2": "heap: {size: 4KiB}"} {
		p := generate(t, "version: 2\nkernel: c\ntarget: "+target+"\nprefix: "+prefix+"\n"+memory)
		for name, text := range p.files {
			assert.NotRegexp(t, `\bmm[_.]`, name)
			for _, word := range regexp.MustCompile(`(\b|__)(mm_|MM_|MK_|mm\.)\w*`).FindAllString(string(text), -1) {
				assert.Regexp(t, `^(mm_frame|__mm_board_.*|__mm_uncached.*)$`, word, name)
			}
		}
		maps.Copy(both.files, p.files)
	}
	require.NoError(t, testenv.WriteModule(both.dir, both.files))
	return both
}

func TestTwoManagersLinkBesideAKernelThatHasMMNamesOfItsOwn(t *testing.T) {
	t.Parallel()
	p := twoManagers(t, "host")
	program := filepath.Join(p.dir, "two")
	sources := slices.Concat(glob(t, filepath.Join(p.dir, "c", "*.c")), glob(t, filepath.Join(p.dir, "posix", "*.c")))
	require.Empty(t, run(t, "gcc", slices.Concat(strict, sources, []string{"-std=c99", "-pthread", "-I" + p.dir, "-o", program, "testdata/two.c"})...))
	assert.Equal(t, "PASS\n", run(t, program))
}

func TestTwoManagersHaveSectionsOfTheirOwn(t *testing.T) {
	t.Parallel()
	p := twoManagers(t, "s3c2800")
	firmware := p.link(t, append(glob(t, filepath.Join(p.dir, "c", "*.c")), "-O0", "-mcpu=arm920t", "-Ttestdata/two.ld",
		"-Wl,--unresolved-symbols=ignore-all,-e,pkt_init,-u,big_2_init")...)
	sections := run(t, "arm-none-eabi-readelf", "--wide", "--sections", firmware)
	for _, name := range []string{".pkt.pool.mm_frame", ".pkt.state", ".big_2.arena", ".big_2.state"} {
		assert.Regexp(t, regexp.QuoteMeta(name)+" +NOBITS", sections)
	}
}

// These calls have a form of their own in C, so the comparison with Go does not reach them.
func TestQueuesNamesAndStatisticsOnTheHost(t *testing.T) {
	t.Parallel()
	p := generate(t, "version: 2\nkernel: c\nheap: {regions: [{size: 2KiB}, {size: 1KiB}]}\nqueues: [{name: rx-in, depth: 1}]\n"+
		"features: {stats: true, compaction: false}")
	program := filepath.Join(p.dir, "monitor")
	sources := []string{"testdata/monitor.c", filepath.Join(p.dir, "c", "mm.c"), filepath.Join(p.dir, "posix", "mm_posix.c")}
	require.Empty(t, run(t, "gcc", slices.Concat(strict, sources, []string{"-std=c99", "-pthread", "-I" + p.dir, "-o", program})...))
	assert.Equal(t, "PASS\n", run(t, program))
}
