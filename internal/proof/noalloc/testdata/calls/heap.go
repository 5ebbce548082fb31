//go:build heap

package calls

import "example.com/mem/mem"

func init() { layerScenes.heap = heap }

func heap(t mem.Task) {
	hole, err := t.Alloc(100, mem.NoWait)
	must(err)
	b, err := t.AllocAligned(100, 32, mem.NoWait)
	must(err)
	must(t.Resize(b, 300, mem.NoWait))
	must(t.Free(hole))
	_, err = t.NewPool(16, 4, mem.NoWait)
	must(err)
	mem.Shuffle(true)
	for mem.Step() {
	}
	mem.Reclaim()
	expect(mem.HeapStats().Moves > 0, "nothing was moved")
	expect(mem.RegionStats(1).Size == 4096, "RegionStats")
}
