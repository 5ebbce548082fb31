//go:build heap && waits

package calls

import "example.com/mem/mem"

func init() { layerScenes.heapWaits = heapWaits }

// heapWaits asks for more than is free in either region.
func heapWaits(t mem.Task) {
	const large = 3000
	for range 2 {
		var err error
		toFree, err = mem.System.Alloc(large, mem.NoWait)
		must(err)
	}
	_, err := t.Alloc(large, brief)
	refused(err, mem.ErrTimeout)
	soon <- free
	_, err = t.AllocContext(ctx, large)
	must(err)
	awaitOther()
}
