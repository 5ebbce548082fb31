package gen

import (
	"fmt"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

const poolUse = `A task takes a buffer, uses its bytes, and releases it:

	%[1]s.Init()
	err := %[1]s.Run(1, func(task %[1]s.Task) error {
		buf, data, err := task.Take(%[1]s.%[2]s, %[1]s.NoWait)
		if err != nil {
			return err
		}
		data[0] = 42
		return task.Release(buf)
	})`

const blockUse = `A task allocates a block, and pins it for as long as it uses the bytes:

	%[1]s.Init()
	err := %[1]s.Run(1, func(task %[1]s.Task) error {
		buf, err := task.Alloc(1, %[1]s.NoWait)
		if err != nil {
			return err
		}
		defer task.Free(buf)
		return task.With(buf, func(data []byte) { data[0] = 42 })
	})`

const rawUse = `A raw pool hands out plain pointers, or nil:

	%[1]s.Init()
	buf := %[1]s.Get%[2]s()
	buf[0] = 42
	err := %[1]s.Free%[2]s(buf)`

const misuseNote = `Misuse is refused, and changes nothing. A freed Buf is refused until its record has been used for %d more
buffers. An ended Task is refused until its slot has been used for %d more tasks.`

const pointerNote = "Keep no Go pointer, string or slice in a buffer: Go's collector does not look there."

var kernelNotes = map[spec.Kernel]string{
	spec.KernelGo:   "Any goroutine may make any call.",
	spec.KernelNone: "On a board the lock masks interrupts; under plain Go there is no lock.",
	spec.KernelC:    "In a C library, the lock is the kernel's.",
}

// writeDoc writes the package comment, which is this product's manual, and the opening of the first file.
func writeDoc(f *jen.File, l *layout.Layout) {
	s := l.Spec
	paragraphs := []string{fmt.Sprintf("Package %s manages %d bytes of RAM, its own bookkeeping included, for the target %s:", s.Package, l.RAM, s.Target), contents(l)}
	if s.Description != "" {
		paragraphs = append(paragraphs, "The spec says: "+s.Description)
	}
	switch {
	case len(l.Pools) > 0:
		paragraphs = append(paragraphs, fmt.Sprintf(poolUse, s.Package, poolConstant(l.Pools[0])))
	case l.Heap:
		paragraphs = append(paragraphs, fmt.Sprintf(blockUse, s.Package))
	default:
		paragraphs = append(paragraphs, fmt.Sprintf(rawUse, s.Package, l.Raw[0].Ident))
	}
	notes := []string{pointerNote, kernelNotes[s.Kernel], "It needs Go " + layout.LeastGo + " or later."}
	if l.Managed {
		notes = append([]string{fmt.Sprintf(misuseNote, l.BufUses(), l.TaskUses())}, notes...)
	}
	paragraphs = append(paragraphs, strings.Join(notes, "\n"), lockingRule, terms)
	for _, line := range commentLines(strings.Join(paragraphs, "\n\n")) {
		f.PackageComment(line)
	}
	for _, line := range commentLines(baseOpening) {
		f.Comment(line)
	}
}

// contents lists the memory, and the limits.
func contents(l *layout.Layout) string {
	var items []string
	add := func(format string, args ...any) { items = append(items, "  - "+fmt.Sprintf(format, args...)) }
	if l.Heap {
		add("a %s heap of %d bytes, for up to %d blocks and %d handles in all", l.Spec.Heap.Policy, l.Arena, l.Blocks, l.Buffers)
	}
	if len(l.Regions) > 1 {
		add("that heap lies in %d regions, of which the first is filled first", len(l.Regions))
	}
	for _, p := range l.Pools {
		add("[%s]: %s%s", poolConstant(p), upTo(l), describe(p))
	}
	for _, q := range l.Spec.Queues {
		add("[%s]: up to %d messages", queueConstant(q), q.Depth)
	}
	for _, p := range l.Raw {
		add("[Get%s], a raw pool: %s", p.Ident, describe(p))
	}
	if l.Spec.TaskPools > 0 {
		add("up to %d pools from [Task.NewPool]", l.Spec.TaskPools)
	}
	if l.Shares > 0 {
		add("up to %d holds on buffers that tasks share", l.Shares)
	}
	if l.Managed {
		add("up to %d tasks, and [System]", l.Spec.Tasks)
	}
	return strings.Join(items, "\n")
}
