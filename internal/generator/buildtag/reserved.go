package buildtag

import (
	"slices"
	"strings"
)

// compilerTags say which compiler runs, and in which mode.
var compilerTags = []string{"unix", "cgo", "gc", "gccgo", "race", "msan", "asan", "boringcrypto", "tinygo", "baremetal"}

// toolTags are set by TinyGo or by mmgen for whole families of boards, or have a fixed meaning to Go's tools.
var toolTags = []string{
	"ignore", "purego", "osusergo", "netgo", "math_big_pure_go",
	"cortexm", "avr", "xtensa", "arm7tdmi", "s3c2800", "mmgen_library",
}

// Reserved reports whether a tag already has a meaning, and so cannot stand for a product.
func Reserved(tag string) bool { return describesPlatform(tag) || slices.Contains(toolTags, tag) }

// describesPlatform reports whether a tag follows from the compiler and the machine, and is never chosen.
func describesPlatform(tag string) bool {
	if slices.Contains(compilerTags, tag) || strings.HasPrefix(tag, "go1.") {
		return true
	}
	// Go exports no list of systems and architectures, but it leaves out a file that is named after one.
	nowhere := Build{GOOS: "none", GOARCH: "none"}
	return !strings.ContainsAny(tag, "_.") && !nowhere.Includes("file_"+tag+".go", []byte("package p\n"))
}
