package spec

// The keys are listed once, here. The decoder and the JSON Schema both follow these tables.

// version is the newest format that this mmgen reads.
const version = 1

// targetARM920T is another spelling of TargetS3C2800.
const targetARM920T Target = "arm920t"

func newSpec() *Spec {
	return &Spec{
		Version:     version,
		Target:      TargetHost,
		Kernel:      KernelGo,
		Tasks:       16,
		TraceEvents: 256,
		Heap:        Heap{Policy: PolicyTLSF, Blocks: 64},
		Features:    Features{Compaction: true, GarbageFree: true, Sharing: true, Stats: true, Overlap: true},
		Board:       Board{CrystalHz: 6e6, Boot: BootFlash},
	}
}

func newPool() *Pool { return &Pool{Align: 8, Kind: KindMovable} }

func (s *Spec) keys() mapping {
	return mapping{keys: []key{
		{"version", numberIn{&s.Version, counts, []int64{version}}, "The version of this format."},
		{"package", packageName{&s.Package}, "The generated package's name. Default: the name of the output folder."},
		{"description", prose{&s.Description}, "Text for the generated package's documentation."},
		{"target", word[Target]{&s.Target, []Target{TargetHost, TargetTinyGo, TargetS3C2800, targetARM920T}},
			"The machine: the host, any TinyGo board, or the S3C2800 (also spelled arm920t)."},
		{"kernel", word[Kernel]{&s.Kernel, []Kernel{KernelGo, KernelNone, KernelC}},
			"How tasks wait: as goroutines, not at all, or through the hooks of a C RTOS."},
		{"bitmap_word", numberIn{&s.BitmapWord, counts, []int64{8, 16, 32, 64}},
			"Bits in a bitmap word. Default: 64 on the host, otherwise 32."},
		{"tasks", number{&s.Tasks, counts, 1, maxTasks}, "Most tasks alive at once."},
		{"buffers", number{&s.Buffers, counts, 1, maxBuffers},
			"Most handles alive at once. Default: every managed pool's count, plus heap.blocks."},
		{"shares", number{&s.Shares, counts, 2, maxBuffers},
			"Most holds on shared buffers at once, one for each holder. Default: chosen from buffers and tasks."},
		{"task_pools", number{&s.TaskPools, counts, 0, maxTaskPools}, "Most pools made by NewPool alive at once."},
		{"trace_events", powerOfTwo{&s.TraceEvents, counts, 2, maxTraceEvents}, "Events in the trace ring, a power of two."},
		{"heap", s.Heap.keys(), "The arena, which holds blocks and managed pools."},
		{"pools", poolList{&s.Pools}, "The pools of equal buffers."},
		{"features", s.Features.keys(), "Parts of the manager. One that is off leaves no code and no RAM behind."},
		{"board", s.Board.keys(), "The memory and clock around an S3C2800. Default: the SMDK2800."},
	}}
}

func (h *Heap) keys() mapping {
	return mapping{keys: append([]key{
		{"size", number{&h.Size, sizes, 8, maxBytes}, "Bytes in the arena, pools included. Default: what the pools need at full count."},
		{"policy", word[Policy]{&h.Policy, []Policy{PolicyTLSF, PolicyFirstFit}}, "How Alloc chooses a gap: in constant time, or the first that fits."},
		{"blocks", number{&h.Blocks, counts, 0, maxBuffers}, "Most blocks from Alloc alive at once."},
	}, h.Place.keys("the arena")...)}
}

func (p *Pool) keys() mapping {
	return mapping{required: []string{"size", "count"}, keys: append([]key{
		{"name", poolName{&p.Name}, "rx_frame gives the constant PoolRxFrame. Default: the size, as in Pool256."},
		{"description", prose{&p.Description}, "Text for the pool's documentation."},
		{"size", number{&p.Size, sizes, 1, maxBytes}, "Bytes in a buffer."},
		{"count", number{&p.Count, counts, 1, maxBuffers}, "Most buffers the pool may hold. Counts may add up to more than the heap."},
		{"initial", number{&p.Initial, counts, 0, maxBuffers}, "Buffers made by Init, at least reserve. Default: count."},
		{"reserve", number{&p.Reserve, counts, 0, maxBuffers}, "Buffers never given back to the heap."},
		{"align", powerOfTwo{&p.Align, sizes, 1, maxAlign}, "Each buffer's alignment in bytes, a power of two."},
		{"chunk", number{&p.Chunk, counts, 1, 64}, "Buffers by which the pool grows and shrinks, at most bitmap_word. Default: chosen from size and count."},
		{"kind", word[Kind]{&p.Kind, []Kind{KindMovable, KindFixed, KindRaw}},
			"movable may be compacted; fixed never moves; raw has static memory of its own, and no owner, handle or waiting."},
	}, p.Place.keys("a raw pool")...)}
}

func (p *Place) keys(what string) []key {
	return []key{
		{"bank", word[string]{&p.Bank, bankNames()}, "The bank of the S3C2800 that holds " + what + "."},
		{"address", address{p}, "The address of " + what + " on the S3C2800."},
	}
}

func (f *Features) keys() mapping {
	return mapping{keys: []key{
		{"compaction", flag{&f.Compaction}, "Move buffers and blocks together, so that free memory is in one piece."},
		{"garbage_free", flag{&f.GarbageFree}, "Free what ended tasks left behind."},
		{"sharing", flag{&f.Sharing}, "Let several tasks hold one buffer."},
		{"stats", flag{&f.Stats}, "Count use, peaks, refusals and moves."},
		{"move_shared", flag{&f.MoveShared}, "Let compaction move shared buffers too."},
		{"overlap", flag{&f.Overlap}, "Let a buffer slide by less than its own length. A Pin that meets such a move finishes the copy."},
		{"guards", flag{&f.Guards}, "Canaries and poison, for debugging."},
		{"trace", flag{&f.Trace}, "Record events in a ring."},
		{"quotas", flag{&f.Quotas}, "Limit the bytes that a task may hold."},
	}}
}

func (b *Board) keys() mapping {
	return mapping{keys: []key{
		{"crystal", numberIn{&b.CrystalHz, frequencies, []int64{6e6, 8e6, 10e6}}, "The crystal's frequency."},
		{"boot", word[Boot]{&b.Boot, []Boot{BootFlash, BootRAM}}, "Start from reset in flash0, or be loaded into SDRAM by a boot loader."},
		{"banks", bankList{&b.Banks}, "The size of each bank that is fitted. Default: flash0 of 2MiB and sdram0 of 32MiB."},
	}}
}
