//go:build captures

package calls

import "example.com/mem/mem"

func init() { layerScenes.captures = captures }

// captures gives each call that takes a closure one that reads and writes its caller's variables.
// These are of the simple kind that TinyGo can inline; docs/allocation.md says which it cannot.
func captures(t mem.Task) {
	b := get(t)
	size, err := t.Size(b)
	must(err)
	expect(inRun(size) == 2*size, "Run")
	expect(inWith(t, b, size) == 2*size, "With")
	expect(inBoth(size) == 2*size, "With inside Run")
	expect(inWalk(t) == size, "Walk")
}

//go:noinline
func inRun(n int) (sum int) {
	must(mem.Run(1, func(t mem.Task) error {
		b, data, err := t.Take(mem.PoolFrame, mem.NoWait)
		must(err)
		sum = n + len(data)
		return t.Release(b)
	}))
	return sum
}

//go:noinline
func inWith(t mem.Task, b mem.Buf, n int) (sum int) {
	must(t.With(b, func(data []byte) { sum = n + len(data) }))
	return sum
}

//go:noinline
func inBoth(n int) (sum int) {
	must(mem.Run(1, func(t mem.Task) error {
		b := get(t)
		must(t.With(b, func(data []byte) { sum = n + len(data) }))
		return t.Free(b)
	}))
	return sum
}

//go:noinline
func inWalk(t mem.Task) (bytes int) {
	mem.Walk(func(h mem.Holding) bool {
		if h.Holder == t {
			bytes += h.Size
		}
		return true
	})
	return bytes
}
