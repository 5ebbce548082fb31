package gen

import (
	"embed"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

//go:embed c/freertos c/threadx c/posix c/port c/newlib c/picolibc
var portSources embed.FS

// portFiles returns the files that join the manager to a kernel or to a C library. A firmware builds those that it needs.
func portFiles(l *layout.Layout) (map[string][]byte, error) {
	if l.Spec.Kernel != spec.KernelC {
		return nil, nil
	}
	forFreeRTOS := l.Managed && l.Spec.Target == spec.TargetTinyGo // The S3C2800 is no Cortex-M.
	files := map[string][]byte{}
	for name, applies := range map[string]bool{
		"posix/mm_posix.c":       true,
		"port/mm_late_wakes.h":   l.Managed,
		"threadx/mm_threadx.c":   l.Managed,
		"freertos/mm_freertos.c": forFreeRTOS,
		"freertos/mm_heap.c":     forFreeRTOS && l.Heap,
		"newlib/mm_malloc.c":     l.Heap,
		"picolibc/mm_malloc.c":   l.Heap,
	} {
		if !applies {
			continue
		}
		text, err := portSources.ReadFile("c/" + name)
		if err != nil {
			return nil, err
		}
		files[name] = append([]byte(generatedLineInC), text...)
	}
	return files, nil
}
