package suite

import "testing"

// BenchmarkGenerated times a request and its Free, for each pool and for the heap.
func BenchmarkGenerated(b *testing.B) {
	if hasRaw {
		suiteBenchmarkRawPools(b)
	}
	if hasPools {
		for _, p := range suitePools {
			b.Run(p.name+"/TryGet_Free", func(b *testing.B) { suiteBenchmarkPool(b, p.pool, false) })
			b.Run(p.name+"/TryTake_Release", func(b *testing.B) { suiteBenchmarkPool(b, p.pool, true) })
		}
	}
	if hasBlocks {
		b.Run("heap/Alloc_Free", suiteBenchmarkHeap)
	}
}

//mmgen:if hasPools
func suiteBenchmarkPool(b *testing.B, p Pool, pin bool) {
	Init()
	first, err := System.Get(p, NoWait) // which builds a chunk, if the pool starts with none
	if err != nil {
		b.Skip("the reserves leave this pool no room: ", err)
	}
	_ = System.Free(first)
	b.ReportAllocs()
	b.ResetTimer()
	for range b.N {
		if pin {
			buf, _, _ := System.TryTake(p)
			err = System.Release(buf)
		} else {
			buf, _ := System.TryGet(p)
			err = System.Free(buf)
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}

//mmgen:if hasBlocks
func suiteBenchmarkHeap(b *testing.B) {
	Init()
	Reclaim()
	b.ReportAllocs()
	b.ResetTimer()
	for range b.N {
		buf, _ := System.Alloc(min(256, suiteRoom), NoWait)
		if err := System.Free(buf); err != nil {
			b.Fatal(err)
		}
	}
}
