package gen

import (
	"fmt"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

const managedUse = `A task gets a handle, and pins it for as long as it uses the bytes:

	%[1]s.Init()
	task, err := %[1]s.NewTask(1)
	b, err := task.%[2]s
	data, err := task.Pin(b)
	// use data
	err = task.Unpin(b)
	err = task.Free(b)
	err = task.Exit()

A refused call changes nothing.`

const staleNote = `A freed Buf is refused until its handle has been used 4294967296 more times,
and an ended Task until its slot has been used %d more times.`

const rawUse = `A raw pool hands out plain pointers, and has no tasks and no waiting:

	%[1]s.Init()
	p := %[1]s.Get%[2]s()
	err := %[1]s.Free%[2]s(p)`

var kernelNotes = map[spec.Kernel]string{
	spec.KernelGo:   "Any goroutine may make any call.",
	spec.KernelNone: "No call ever sleeps. On a board the lock masks interrupts; under plain Go there is no lock.",
	spec.KernelC:    "In a C library, locking and sleeping go through the kernel's hooks.",
}

// writeDoc writes the package comment, which is this product's manual.
func writeDoc(f *jen.File, l *layout.Layout) {
	s := l.Spec
	paragraphs := []string{fmt.Sprintf("Package %s manages %d bytes of RAM, its own bookkeeping included, for the target %s.", s.Package, l.RAM, s.Target)}
	if s.Description != "" {
		paragraphs = append(paragraphs, "The spec says: "+s.Description)
	}
	var parts []string
	if l.Managed {
		parts = append(parts, fmt.Sprintf("  - a %s heap of %d bytes, for %d tasks and %d handles", s.Heap.Policy, l.Arena, s.Tasks, l.Buffers))
	}
	for _, p := range l.Pools {
		parts = append(parts, fmt.Sprintf("  - [%s], from the heap: up to %s", poolConstant(p), describe(p)))
	}
	for _, p := range l.Raw {
		parts = append(parts, fmt.Sprintf("  - [Get%s], a raw pool: %s", p.Ident, describe(p)))
	}
	paragraphs = append(paragraphs, strings.Join(parts, "\n"))
	switch {
	case len(l.Pools) > 0:
		paragraphs = append(paragraphs, fmt.Sprintf(managedUse, s.Package, fmt.Sprintf("Get(%[1]s.%[2]s, %[1]s.NoWait)", s.Package, poolConstant(l.Pools[0]))))
	case l.Managed:
		paragraphs = append(paragraphs, fmt.Sprintf(managedUse, s.Package, fmt.Sprintf("Alloc(8, %s.NoWait)", s.Package)))
	default:
		paragraphs = append(paragraphs, fmt.Sprintf(rawUse, s.Package, l.Raw[0].Ident))
	}
	if l.Managed {
		paragraphs = append(paragraphs, fmt.Sprintf(staleNote, l.TaskUses()))
	}
	paragraphs = append(paragraphs, kernelNotes[s.Kernel], "To read the code, start with "+filePrefix+"state.go. Each file opens with its idea.")
	for line := range strings.SplitSeq(strings.Join(paragraphs, "\n\n"), "\n") {
		if line != "" && line[0] != '\t' {
			line = " " + line
		}
		f.PackageComment("//" + line)
	}
}
