package fold

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestForwarders(t *testing.T) {
	const mark, caller = "//mmgen:forward\n", "\n\nfunc F() { a(1) }"
	for name, c := range map[string][2]string{
		"left only calling": {mark + "func a(n int) {\nif off {\nb()\n}\nc(n)\n}" + caller, "func F() { c(1) }"},
		"with a result":     {mark + "func a(n int) int { return c(n) }" + caller, "func F() { c(1) }"},
		"a chain":           {mark + "func a(n int) { b(n) }\n\n" + mark + "func b(n int) { c(n) }" + caller, "func F() { c(1) }"},
		"more to do":        {"// a stays.\n//\n" + mark + "func a(n int) {\nif on {\nb()\n}\nc(n)\n}" + caller, "// a stays.\nfunc a(n int) {\nb()\nc(n)\n}" + caller},
		"calls a method":    {mark + "func a(n int) { x.c(n) }" + caller, "func a(n int) { x.c(n) }" + caller},
		"not marked":        {"func a(n int) { c(n) }" + caller, "func a(n int) { c(n) }" + caller},
		"also a value":      {mark + "func a(n int) { c(n) }\n\nvar V = a" + caller, "func a(n int) { c(n) }\n\nvar V = a\n\nfunc F() { c(1) }"},
	} {
		t.Run(name, func(t *testing.T) { assertFolds(t, c[0], c[1]) })
	}
}

func TestAForwarderIsBypassedInOtherFiles(t *testing.T) {
	got, err := Package(map[string][]byte{
		"a.go": []byte("package p\n\n//mmgen:forward\nfunc a(n int) int { return c(n) }\n"),
		"b.go": []byte("package p\n\nfunc F() { a(a(x.a(1))) }\n"),
	}, flags)
	require.NoError(t, err)
	assert.Equal(t, map[string][]byte{"b.go": []byte("package p\n\nfunc F() { c(c(x.a(1))) }\n")}, got)
}
