package gen

import (
	"fmt"
	"go/format"
	"maps"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/spec"
)

const onePool = "version: 2\npools: [{name: frame, size: 64, count: 4}]\n"

func beside(t *testing.T, text string, user map[string]string) (map[string][]byte, error) {
	t.Helper()
	s, err := spec.Parse("mmgen.yaml", []byte("package: product\n"+text))
	require.NoError(t, err)
	userFiles := map[string][]byte{}
	for name, source := range user {
		userFiles[name] = []byte(source)
	}
	return FilesBeside(s, userFiles)
}

// claimEverything returns a file that declares each private name of the generated files, whatever the templates call them.
func claimEverything(files map[string][]byte) string {
	claims := map[string]bool{}
	for _, d := range declarationsOf(parseAll(goFiles(files))) {
		switch {
		case !canGiveWay(d.name):
		case d.owner == "":
			claims[fmt.Sprintf("type %s struct{ mine chan int }\n", d.name)] = true
		case d.owner == "Task":
			claims[fmt.Sprintf("func (Task) %s() {}\n", d.name)] = true
		}
	}
	var text strings.Builder
	for claim := range claims {
		text.WriteString(claim)
	}
	return "package product\n" + text.String()
}

func TestEveryPrivateNameGivesWay(t *testing.T) {
	const text = `version: 2
target: tinygo
task_pools: 1
heap: {size: 64K}
pools: [{size: 64, count: 4}, {name: dma, size: 8, count: 2, kind: raw}]
features: {sharing: on, stats: on, guards: on, trace: on, quotas: on, wipe: on}`
	plain, err := beside(t, text, nil)
	require.NoError(t, err)
	user := claimEverything(plain)
	require.Greater(t, strings.Count(user, "\n"), 200)

	files, err := beside(t, text, map[string]string{"user.go": user})
	require.NoError(t, err)
	for name, source := range goFiles(files) {
		formatted, err := format.Source(source)
		require.NoError(t, err)
		assert.Equal(t, string(formatted), string(source), name)
		for line := range strings.Lines(string(source)) {
			if words := strings.Fields(line); len(words) > 1 && words[0] == "//go:linkname" {
				assert.Contains(t, string(source), "func "+words[1]+"(")
			}
		}
	}
	files["user.go"] = []byte(user)
	typeCheck(t, goFiles(files))
}

// The suite finds fields by their names.
func TestAFieldKeepsItsNameUnlessItClashes(t *testing.T) {
	const before = `package p

type pool struct{ ended bool }
type block struct{ pool int }
type table struct{ pool }
type Task struct{ slot int }

func (t Task) ended(b block, all table) bool { return all.pool.ended && b.pool == t.slot }
`
	const after = `package p

type mmPool struct{ ended bool }
type block struct{ pool int }
type table struct{ mmPool }
type Task struct{ mmSlot int }

func (t Task) mmEnded(b block, all table) bool { return all.mmPool.ended && b.pool == t.mmSlot }
`
	generated := parseAll(map[string][]byte{"p.go": []byte(before)})
	claims := []declaration{{name: "pool"}, {name: "ended", owner: "Task"}, {name: "slot", owner: "Task"}}
	text, err := newRenamer(generated, claims).rewrite(generated[0])
	require.NoError(t, err)
	assert.Equal(t, after, string(text))
}

func TestAPrivateNameGivesWayToAnImportAndToATest(t *testing.T) {
	plain, err := beside(t, onePool, nil)
	require.NoError(t, err)
	var private []string
	for _, d := range declarationsOf(parseAll(goFiles(plain))) {
		if canGiveWay(d.name) && d.owner == "" && !d.imported {
			private = append(private, d.name)
		}
	}
	user := map[string]string{
		"a.go":      fmt.Sprintf("package product\nimport %s \"os\"\nvar _ = %[1]s.Args\n", private[0]),
		"a_test.go": fmt.Sprintf("package product\nvar %s, mm%s%s int\n", private[1], strings.ToUpper(private[1][:1]), private[1][1:]),
	}
	files, err := beside(t, onePool, user)
	require.NoError(t, err)
	for name, source := range user {
		files[name] = []byte(source)
	}
	typeCheck(t, files)
}

func TestNamesThatDoNotClashChangeNothing(t *testing.T) {
	plain, err := beside(t, onePool, nil)
	require.NoError(t, err)
	files, err := beside(t, onePool, map[string]string{
		"a.go":      "package product\nimport \"unsafe\"\ntype Reading struct{ Init int }\nfunc (Reading) Check() {}\nfunc init() {}\n",
		"b_test.go": strings.Replace(claimEverything(plain), "product", "product_test", 1),
		"c.go":      "//go:build ignore\n\npackage main\nfunc Init() {}\n",
		"half.go":   "package product\nfunc (",
	})
	require.NoError(t, err)
	assert.True(t, maps.EqualFunc(plain, files, func(a, b []byte) bool { return string(a) == string(b) }))
}

func TestANameThatCannotGiveWayIsRefusedWhereItStands(t *testing.T) {
	for declaration, want := range map[string]string{
		"func Init() {}":        "a.go:2:6: Init is a name that the generated package needs for itself",
		"const PoolFrame = 1":   "a.go:2:7: PoolFrame is a name",
		"func (Task) Free() {}": "a.go:2:13: Free is a name",
		"func len() {}":         "a.go:2:6: len hides Go's own len",
	} {
		_, err := beside(t, onePool, map[string]string{"a.go": "package product\n" + declaration})
		assert.ErrorContains(t, err, want)
	}
}

func TestTheUserMayDeclareTheAPIWhereTheManagerIsLeftOut(t *testing.T) {
	simulator := map[string]string{"a.go": "//go:build simulator\n\npackage product\nfunc Init() {}\n"}
	_, err := beside(t, onePool+`build: "!simulator"`, simulator)
	require.NoError(t, err)
	_, err = beside(t, onePool+"variants: {simulator: }", simulator)
	assert.ErrorContains(t, err, "a.go:4:6: Init is a name")
}
