package cmatch

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

var (
	specs     = flag.Int("specs", 0, "how many more specs to draw")
	seed      = flag.Uint64("seed", 1, "the seed of the specs and of the calls")
	rounds    = flag.Int("rounds", 20, "how many rounds of 1,000 calls to make")
	everyCall = flag.Bool("every-call", false, "compare after every call, to find the first that differs")
)

// subjects returns a small spec for every processor and a large one for the host. With -specs, the heap runs on the processors too.
func subjects() []subject {
	raw := fmt.Sprintf("{name: raw, size: %d, count: 3, kind: raw}", rawSize)
	processors := []machine{cortexM0, cortexM3, armV4T, rv32}
	list := []subject{
		{"static", "tasks: 3\nbitmap_word: 16\npools: [{size: 12, count: 20}, {size: 40, count: 2}, " + raw + "]\n" +
			"features: {sharing: true, wipe: true}\n", append(processors, avr)},
		{"everything", "tasks: 3\ntask_pools: 1\nheap: {regions: [{size: 2KiB}, {size: 3KiB}]}\nqueues: [{name: a, depth: 2}]\n" +
			"pools: [{size: 12, count: 70, reserve: 2}, {size: 300, count: 9, initial: 0, align: 32}, " + raw + "]\n" +
			"features: {sharing: true, stats: true, trace: true, quotas: true, wipe: true}\n", []machine{host}},
	}
	r := rand.New(rand.NewPCG(*seed, 0))
	if *specs == 0 {
		return append(list, subject{"drawn", drawSpec(r), []machine{hostClang}})
	}
	list = append(list, subject{"heap", "target: s3c2800\ntasks: 3\nheap: {size: 3KiB}\npools: [{size: 12, count: 40, initial: 0}]\n", append(processors, avr)})
	for i := range *specs {
		list = append(list, subject{fmt.Sprint("drawn", i), drawSpec(r), []machine{host, hostClang, processors[i%len(processors)]}})
	}
	return list
}

// buildInGo links the Go of all the subjects into one program, whose arguments say which to run, and for how many rounds.
func buildInGo(t *testing.T, root string, list []subject) string {
	t.Helper()
	imports, cases := "", ""
	for _, s := range list {
		s.write(t, filepath.Join(root, "go", s.name), filepath.Join(root, s.name))
		imports += fmt.Sprintf("import %s \"example.com/mem/%[1]s\"\n", s.name)
		cases += fmt.Sprintf("case %q: %[1]s.RunRounds(%d, uint32(rounds), %t)\n", s.name, uint32(*seed), *everyCall)
	}
	main := "package main\nimport (\"os\"; \"strconv\")\n" + imports + "func main() { rounds, _ := strconv.Atoi(os.Args[2]); switch os.Args[1] {\n" + cases + "}}\n"
	require.NoError(t, testenv.WriteModule(filepath.Join(root, "go"), map[string][]byte{"main.go": []byte(main)}))
	program := filepath.Join(root, "in-go")
	out, err := testenv.Go(filepath.Join(root, "go"), "build", "-gcflags=example.com/...=-N -l -dwarf=false", "-ldflags=-s -w", "-o", program).CombinedOutput()
	require.NoError(t, err, "%s", out)
	return program
}

// roundsOn returns how many rounds a machine makes. The AVR's simulator is slow.
func roundsOn(m machine) string {
	if m == avr {
		return strconv.Itoa(max(*rounds/10, 1))
	}
	return strconv.Itoa(*rounds)
}

func defines(m machine) []string {
	return []string{fmt.Sprint("-DSEED=", uint32(*seed), "u"), "-DROUNDS=" + roundsOn(m), fmt.Sprint("-DEVERY_CALL=", *everyCall)}
}

// A tally is what kernel.go reports last.
type tally struct{ served, refused, killed, slept, corrupt int }

func tallyOf(t *testing.T, results []string) (all tally) {
	t.Helper()
	counts := []*int{&all.served, &all.refused, &all.killed, &all.slept, &all.corrupt}
	for i, word := range results[len(results)-len(counts):] {
		n, err := strconv.Atoi(word)
		require.NoError(t, err)
		*counts[i] = n
	}
	return all
}

func TestCDoesWhatGoDoes(t *testing.T) {
	root, list := t.TempDir(), subjects()
	program := buildInGo(t, root, list)
	for _, s := range list {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			t.Log(s.spec)
			all := tallyOf(t, strings.Fields(run(t, program, s.name, roundsOn(host))))
			t.Logf("%+v", all)
			assert.Zero(t, all.corrupt)
			assert.Positive(t, min(all.served, all.refused))
			if !strings.HasPrefix(s.name, "drawn") {
				assert.Positive(t, min(all.killed, all.slept))
			}
			for _, m := range s.machines {
				t.Run(m.name, func(t *testing.T) {
					want := strings.Fields(run(t, program, s.name, roundsOn(m)))
					assert.Equal(t, append(want, "PASS"), m.results(t, filepath.Join(root, s.name), defines(m)...))
				})
			}
		})
	}
}

// A comparison that cannot fail would prove nothing. This slip changes no result, only which buffer a call gets.
func TestASlipInTheCIsSeen(t *testing.T) {
	t.Parallel()
	root, s := t.TempDir(), subject{name: "one", spec: "tasks: 3\npools: [{size: 12, count: 8}]\n"}
	want := append(strings.Fields(run(t, buildInGo(t, root, []subject{s}), s.name, roundsOn(hostClang))), "PASS")
	dir := filepath.Join(root, s.name)
	require.Equal(t, want, hostClang.results(t, dir, defines(hostClang)...))

	file := filepath.Join(dir, "c", "mm.c")
	text, err := os.ReadFile(file)
	require.NoError(t, err)
	const right, wrong = "h - spec->first", "spec->end - 1 - h"
	require.Contains(t, string(text), right)
	require.NoError(t, os.WriteFile(file, []byte(strings.Replace(string(text), right, wrong, 1)), 0o644))
	got := hostClang.results(t, dir, defines(hostClang)...)
	assert.NotEqual(t, want, got)
	assert.Equal(t, tallyOf(t, want[:len(want)-1]), tallyOf(t, got[:len(got)-1]))
}
