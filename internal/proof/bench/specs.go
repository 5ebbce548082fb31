package main

import (
	_ "embed"
	"fmt"
	"regexp"
	"strings"
)

// A subject is a spec to measure.
type subject struct{ name, yaml string }

var (
	//go:embed specs/mixed.yaml
	mixedYAML string
	//go:embed specs/raw.yaml
	rawYAML string
	//go:embed specs/interrupts.yaml
	interruptsYAML string
	//go:embed specs/demanding.yaml
	demandingYAML string
	//go:embed specs/full.yaml
	fullYAML string
	//go:embed specs/overload.yaml
	overloadYAML string
	//go:embed specs/large.yaml
	largeYAML string
	//go:embed specs/exits.yaml
	exitsYAML string
)

// These play the mixed workload and the worst cases.
var (
	rawOnly     = subject{"raw", rawYAML}
	staticPools = subject{"static", withoutHeap(mixedYAML)}
	heapPools   = subject{"heap", mixedYAML}
	firstFitter = subject{"first-fit", firstFit(mixedYAML)}
	version1    = heapPools.inVersion1("version-1")
)

var (
	demanding    = subject{"demanding", demandingYAML}
	wiping       = heapPools.with("wiping", "features: {wipe: true}") // and it calls Resize and AllocAligned
	resizing     = heapPools.with("resizing", "")                     // it calls them too
	threePools   = subject{"full", fullYAML}
	hundredTasks = subject{"overload", overloadYAML}
)

// with returns s under another name, with more keys.
func (s subject) with(name, keys string) subject { return subject{name, s.yaml + keys + "\n"} }

func (s subject) inVersion1(name string) subject {
	return subject{name, strings.Replace(s.yaml, "version: 2", "version: 1", 1)}
}

func firstFit(yaml string) string {
	return strings.Replace(yaml, "heap: {", "heap: {policy: first-fit, ", 1)
}

var heapLine = regexp.MustCompile(`(?m)^heap:.*\n`)

func withoutHeap(yaml string) string { return heapLine.ReplaceAllString(yaml, "") }

// A scale multiplies parts of a small spec, which has sharing.
type scale struct {
	name                 string
	buffers, tasks, size int
	firstFit, static     bool
}

func (s scale) subject() subject {
	buffers, size := max(s.buffers, 1), max(s.size, 1)
	yaml := fmt.Sprintf(`version: 2
target: s3c2800
tasks: %d
heap: {blocks: %d}
pools:
  - {size: %d, count: %d}
  - {size: %d, count: %[4]d}
features: {sharing: true}
`, 10*max(s.tasks, 1), 16*buffers, 32*size, 64*buffers, 128*size)
	if s.firstFit {
		yaml = firstFit(yaml)
	}
	if s.static {
		yaml = withoutHeap(yaml)
	}
	return subject{s.name, yaml}
}
