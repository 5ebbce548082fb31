//go:build heap || waits

package calls

import "example.com/mem/mem"

func init() { layerScenes.lowMemory = lowMemory }

func lowMemory(t mem.Task) {
	seen = 0
	mem.OnLowMemory(func(mem.Task, int) { seen++ })
	get(t)
	get(t)
	_, err := t.Get(mem.PoolFrame, mem.NoWait)
	refused(err, mem.ErrNoMemory)
	expect(seen == 1, "OnLowMemory")
	mem.OnLowMemory(nil)
}
