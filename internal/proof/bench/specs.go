package main

import (
	_ "embed"
	"fmt"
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
)

var (
	defaults = subject{"default", mixedYAML}
	rawOnly  = subject{"raw", rawYAML}
	// variant has what defaults lacks: first fit, and task pools.
	variant = subject{"first-fit", "task_pools: 2\n" + firstFit(mixedYAML)}
)

func firstFit(yaml string) string {
	return strings.Replace(yaml, "heap: {", "heap: {policy: first-fit, ", 1)
}

// A scale multiplies parts of a small spec.
type scale struct {
	name                 string
	buffers, tasks, size int
	firstFit, noOverlap  bool
}

func (s scale) subject() subject {
	buffers, size := max(s.buffers, 1), max(s.size, 1)
	yaml := fmt.Sprintf(`target: s3c2800
tasks: %d
heap: {blocks: %d}
pools:
  - {size: %d, count: %d}
  - {size: %d, count: %[4]d}
features: {overlap: %[6]t}
`, 10*max(s.tasks, 1), 16*buffers, 32*size, 64*buffers, 128*size, !s.noOverlap)
	if s.firstFit {
		yaml = firstFit(yaml)
	}
	return subject{s.name, yaml}
}
