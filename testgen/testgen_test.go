package testgen_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
	"github.com/mmgen/mmgen/internal/proof/testenv/generated"
)

// usersFile has the names that a user's own tests are likely to have.
const usersFile = `package mem

import ("os"; "testing")

type model struct{}

func TestMain(m *testing.M)    { os.Exit(m.Run()) }
func TestPools(t *testing.T)   { t.Parallel() }
func BenchmarkGet(*testing.B)  {}
func Example()                 {}
func ExampleInit()             {}
func setup()                   {}
`

func TestEachSuitePassesBesideTheUsersOwnTests(t *testing.T) {
	specs := []string{"onepool", "raw", "bare", "large"}
	if testing.Short() {
		specs = specs[:1]
	}
	for _, name := range specs {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			out, err := runSuite(t, "testdata/"+name+".yaml", func(files map[string][]byte) {
				files["mem_test.go"] = []byte(usersFile)
			}, "-v", "-bench=Generated", "-benchtime=10x")
			require.NoError(t, err, out)
			for _, ran := range []string{"--- PASS: TestGenerated/", "--- PASS: Example_generated", "BenchmarkGenerated/"} {
				assert.Contains(t, out, ran)
			}
			assert.NotContains(t, out, "SKIP")
		})
	}
}

func TestSuitePassesUnderTheRaceDetector(t *testing.T) {
	if testing.Short() {
		t.Skip("builds the standard library for the race detector")
	}
	t.Parallel()
	out, err := runSuite(t, "testdata/everything.yaml", func(map[string][]byte) {}, "-race", "-gcflags=-dwarf=false")
	require.NoError(t, err, out)
}

func TestAFailureGivesItsSeedAndAShortSequence(t *testing.T) {
	t.Parallel()
	out, err := runSuite(t, "testdata/defaults.yaml", func(files map[string][]byte) {
		// Size is now wrong for one pool.
		for name, text := range files {
			files[name] = []byte(strings.Replace(string(text), "func (t Task) Size(", "func (t Task) soundSize(", 1))
		}
		files["fault.go"] = []byte("package mem\nfunc (t Task) Size(b Buf) (int, error) { n, err := t.soundSize(b); return n &^ 256, err }\n")
	}, "-run=TestGenerated/model")
	require.Error(t, err, out)
	assert.Regexp(t, `seed \d+: Size: got \d+, want \d+`, out)
	assert.Regexp(t, `shortened to [2-5] calls`, out)
	assert.Regexp(t, `task 0x\w+: Size 0x`, out)
}

func runSuite(t *testing.T, specPath string, change func(map[string][]byte), args ...string) (string, error) {
	t.Helper()
	files, err := generated.Files(specPath)
	require.NoError(t, err)
	change(files)
	dir := t.TempDir()
	require.NoError(t, testenv.WriteModule(dir, files))
	out, err := testenv.GoTest(dir, append([]string{"-short", "-timeout=3m"}, args...)...).CombinedOutput()
	return string(out), err
}
