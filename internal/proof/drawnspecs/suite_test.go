package drawnspecs

import (
	"os/exec"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/toolchain"
	"github.com/mmgen/mmgen/internal/proof/testenv"
)

// withSuite draws specs that have Go files, and have not turned their tests off.
func withSuite() specRange {
	specs := everySpec
	specs.needsSuite, specs.languages = true, []string{"go"}
	return specs
}

func TestPackagePassesItsSuite(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles and tests generated packages")
	}
	withSuite().each(t, 5, func(t *testing.T, text string) {
		_, files := generate(t, text)
		dir := module(t, files)
		succeed(t, testenv.Go(dir, "vet", tagsOf(text)))
		passesSuite(t, testenv.GoTest(dir, tagsOf(text)))
	})
}

// tagsOf chooses the spec's variant, if it has one. The source of the other is checked by TestSourceIsClean.
func tagsOf(text string) string {
	if strings.Contains(text, "\nvariants:") {
		return "-tags=" + variantTag
	}
	return "-tags="
}

var linux386 = []string{"GOOS=linux", "GOARCH=386"}

// runs386 reports whether this machine runs such code without an emulator.
var runs386 = sync.OnceValue(func() bool {
	cmd := testenv.Go(".", "run", "testdata/nothing.go")
	cmd.Env = append(cmd.Env, linux386...)
	return cmd.Run() == nil
})

// The quick set has none, since the standard library must be built first. The self-tests on boards are 32-bit code too.
func TestPackagePassesItsSuiteAs32BitCode(t *testing.T) {
	withSuite().each(t, 0, func(t *testing.T, text string) {
		_, files := generate(t, text)
		cmd := testenv.GoTest(module(t, files), tagsOf(text))
		cmd.Env = append(cmd.Env, linux386...)
		if !runs386() { // Go's runtime crashes under qemu-i386.
			cmd.Env = append(cmd.Env, "GOARCH=arm")
			cmd.Args = append(cmd.Args, "-exec", testenv.Tool(t, "qemu-arm"))
		}
		passesSuite(t, cmd)
	})
}

func TestCSourceCompiles(t *testing.T) {
	cc := testenv.Tool(t, "gcc", "clang")
	specs := everySpec
	specs.kernels = []string{"c"}
	specs.each(t, 3, func(t *testing.T, text string) {
		l, files := generate(t, text)
		cmd := exec.Command(cc, "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "-I.", "-c", "-o", "manager.o", toolchain.LibrarySource(l.Spec))
		cmd.Dir = module(t, files)
		succeed(t, cmd)
	})
}

// staticcheckConfig has golangci-lint run staticcheck's default checks, and not pass over generated files.
const staticcheckConfig = `version: "2"
run: {allow-parallel-runners: true}
linters:
  default: none
  enable: [staticcheck]
  settings:
    staticcheck:
      checks: [all, -QF*, -ST1000, -ST1003, -ST1016, -ST1020, -ST1021, -ST1022, -ST1023]
  exclusions: {generated: disable}
`

func TestPackageIsCleanUnderStaticcheck(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the linter")
	}
	linter := testenv.Tool(t, "golangci-lint")
	withSuite().each(t, 2, func(t *testing.T, text string) {
		_, files := generate(t, text)
		files[".golangci.yml"] = []byte(staticcheckConfig)
		cmd := exec.Command(linter, "run")
		cmd.Dir = module(t, files)
		succeed(t, cmd)
	})
}

func passesSuite(t *testing.T, cmd *exec.Cmd) {
	t.Helper()
	cmd.Args = append(cmd.Args, "-short", "-v", "-failfast", "-timeout=2m")
	out := succeed(t, cmd)
	require.Contains(t, out, "--- PASS: TestGenerated ")
	t.Log(out[strings.LastIndex(out, "\nok")+1:])
}

func succeed(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s\n%s", cmd, testenv.WithoutPasses(out))
	return string(out)
}
