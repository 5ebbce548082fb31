package spec

// The keys are listed once, here. The decoder and the JSON Schema both follow these tables.

// targetARM920T is another spelling of TargetS3C2800.
const targetARM920T Target = "arm920t"

// newSpec has the defaults that every version shares.
func newSpec() *Spec {
	return &Spec{
		Version:     1,
		Target:      TargetHost,
		Kernel:      KernelGo,
		Tasks:       16,
		TraceEvents: 256,
		Heap:        Heap{Policy: PolicyTLSF, Order: OrderRelaxed},
		Features:    Features{Compaction: true, GarbageFree: true},
		Board:       Board{CrystalHz: 6e6, Boot: BootFlash},
	}
}

func newPool() *Pool { return &Pool{Align: 8, Kind: KindMovable} }

func (s *Spec) keys() mapping {
	return mapping{keys: []key{
		{"version", versionNumber{numberIn{&s.Version, counts, []int64{1, 2}}}, "The version of this format. Write 2; mmgen upgrade rewrites a file of version 1."},
		{"package", packageName{&s.Package}, "The generated package's name. Default: the name of the output folder."},
		{"description", prose{&s.Description}, "Text for the generated package's documentation."},
		{"header", paragraphs{&s.Header}, "A comment for the top of every generated file, such as a licence. It may have several lines."},
		{"tests", inverse{&s.SkipTests}, "Generate the package's test suite."},
		{"target", word[Target]{&s.Target, []Target{TargetHost, TargetTinyGo, TargetS3C2800, targetARM920T}},
			"The machine: the host, any TinyGo board, or the S3C2800 (also spelled arm920t)."},
		{"kernel", word[Kernel]{&s.Kernel, []Kernel{KernelGo, KernelNone, KernelC}},
			"How tasks wait: as goroutines, not at all, or through the hooks of a C RTOS."},
		{"language", word[Language]{&s.Language, []Language{LanguageGo, LanguageC}}, "With c, only the C files are written. That needs kernel c. Default: go."},
		{"prefix", cPrefix{&s.Prefix}, "What starts every C name and the names of the C files: pkt gives pkt_init, PKT_OK and pkt.h. Default: mm."},
		{"bitmap_word", numberIn{&s.BitmapWord, counts, []int64{8, 16, 32, 64}},
			"Bits in a bitmap word. Default: 64 on the host, otherwise 32."},
		{"tasks", number{&s.Tasks, counts, 1, maxTasks}, "Most tasks alive at once."},
		{"buffers", number{&s.Buffers, counts, 1, maxBuffers},
			"Most handles alive at once. Default: every managed pool's count, plus heap.blocks."},
		{"shares", number{&s.Shares, counts, 2, maxBuffers},
			"Most holds on shared buffers at once, one for each holder. Default: chosen from buffers and tasks."},
		{"task_pools", number{&s.TaskPools, counts, 0, maxTaskPools}, "Most pools made by NewPool alive at once."},
		{"trace_events", powerOfTwo{&s.TraceEvents, counts, 2, maxTraceEvents}, "Events in the trace ring, a power of two."},
		{"generation_bits", numberIn{&s.GenerationBits, counts, []int64{16, 32}},
			"Bits that count the uses of a buffer's record, by which a stale Buf is refused. Default: 16; in version 1, 32."},
		{"heap", s.Heap.keys(&s.Regions), "The arena, which holds blocks and managed pools. Without this key, the pools of version 2 are static."},
		{"pools", poolList{&s.Pools}, "The pools of equal buffers."},
		{"queues", queueList{&s.Queues}, "The queues, which pass buffers from one task or handler to another."},
		{"features", s.Features.keys(), "Parts of the manager. One that is off leaves no code and no RAM behind."},
		{"board", s.Board.keys(), "The memory and clock around an S3C2800. Default: the SMDK2800."},
		{"build", buildConstraint{&s.Build}, "A build constraint for every generated Go file, such as \"!simulator\"."},
		{"budget", s.Budget.keys(), "The most that the manager may take."},
		{"variants", variantList{}, "Other products, each chosen by its name as a build tag. A variant's keys lie over those above, and pools and queues are matched by name."},
	}}
}

func (b *Budget) keys() mapping {
	return mapping{keys: []key{
		{"ram", number{&b.RAM, sizes, 1, maxBytes}, "Most bytes of RAM, bookkeeping included. A spec that takes more is refused."},
		{"masked", number{&b.Masked, counts, 1, maxBytes}, "Most instructions in one run with interrupts masked. With more, mmgen bounds exits with 1."},
		{"stack", number{&b.Stack, sizes, 1, maxBytes}, "Most bytes of stack for one call. With more, mmgen bounds exits with 1."},
	}}
}

// The regions are no field of Heap, so that a Heap can be compared with ==.
func (h *Heap) keys(regions *[]Region) mapping {
	return mapping{keys: append([]key{
		{"size", number{&h.Size, sizes, 8, maxBytes}, "Bytes in the arena, pools included. Default: what the pools need at full count."},
		{"regions", regionList{regions}, "In place of size: the pieces of RAM that the heap lies in. The first is filled first."},
		{"policy", word[Policy]{&h.Policy, []Policy{PolicyTLSF, PolicyFirstFit}}, "How Alloc chooses a gap: in constant time, or the first that fits."},
		{"order", word[Order]{&h.Order, []Order{OrderRelaxed, OrderStrict}}, "With strict, nobody takes heap ahead of a more urgent sleeper."},
		{"blocks", byVersion{number{&h.Blocks, counts, 0, maxBuffers}},
			"Most blocks from Alloc alive at once. Default: one for each 512 bytes that full pools leave of the arena, from 16 to 4096; in version 1, 64."},
	}, placeKeys(&h.Place, &h.Section, "the arena")...)}
}

func (p *Pool) keys() mapping {
	return mapping{required: [][]string{{"size", "type"}, {"count"}}, keys: append([]key{
		{"name", poolName{&p.Name}, "rx_frame gives the constant PoolRxFrame. Default: the type's name, or the size, as in Pool256."},
		{"description", prose{&p.Description}, "Text for the pool's documentation."},
		{"size", number{&p.Size, sizes, 1, maxBytes}, "Bytes in a buffer. Default: those of type."},
		{"type", typeName{&p.Type}, "The Go type that a buffer holds: its name in the generated package, or import/path.Type. It may hold no pointer."},
		{"count", number{&p.Count, counts, 1, maxBuffers}, "Most buffers the pool may hold. Counts may add up to more than the heap."},
		{"initial", number{&p.Initial, counts, 0, maxBuffers}, "Buffers made by Init, at least reserve. Default: count."},
		{"reserve", number{&p.Reserve, counts, 0, maxBuffers}, "Buffers never given back to the heap."},
		{"align", powerOfTwo{&p.Align, sizes, 1, maxAlign}, "Each buffer's alignment in bytes, a power of two."},
		{"chunk", number{&p.Chunk, counts, 1, 64}, "Buffers by which the pool grows and shrinks, at most bitmap_word. Default: chosen from size and count."},
		{"kind", word[Kind]{&p.Kind, []Kind{KindMovable, KindFixed, KindRaw}},
			"movable may be compacted; fixed never moves; raw has static memory of its own, and no owner, handle or waiting."},
		{"uncached", flag{&p.Uncached}, "Keep a raw or static pool out of the S3C2800's data cache, as for DMA."},
	}, placeKeys(&p.Place, &p.Section, "a raw or static pool")...)}
}

func placeKeys(p *Place, section *string, what string) []key {
	return []key{
		{"bank", word[string]{&p.Bank, bankNames()}, "The bank of the S3C2800 that holds " + what + "."},
		{"address", address{p}, "The address of " + what + " on the S3C2800."},
		{"section", sectionName{section}, "The linker section that holds " + what + ", with target tinygo."},
	}
}

const onInVersion1 = " Default: off; in version 1, on."

func (f *Features) keys() mapping {
	return mapping{keys: []key{
		{"compaction", byVersion{flag{&f.Compaction}}, "Move buffers and blocks together, so that free memory is in one piece. Default: on, if there is a heap."},
		{"garbage_free", flag{&f.GarbageFree}, "Free what ended tasks left behind."},
		{"sharing", byVersion{flag{&f.Sharing}}, "Let several tasks hold one buffer." + onInVersion1},
		{"stats", byVersion{flag{&f.Stats}}, "Count use, peaks, refusals and moves." + onInVersion1},
		{"move_shared", flag{&f.MoveShared}, "Let compaction move shared buffers too."},
		{"overlap", byVersion{flag{&f.Overlap}},
			"When a block of over 256 bytes may slide by less than its own length: true for whenever that helps, false for never. " +
				"Default: only to save a request, and never one that System holds; in version 1, true."},
		{"share_collects", byVersion{flag{&f.ShareCollects}},
			"A Share that finds no hold left first collects what ended tasks left, and so has no time bound." + onInVersion1},
		{"slabs", byVersion{flag{&f.Slabs}},
			"Small C pointers share heap blocks. On in version 2 with kernel c and a heap, unless heap.blocks is set."},
		{"guards", flag{&f.Guards}, "Canaries and poison, for debugging."},
		{"trace", flag{&f.Trace}, "Record events in a ring."},
		{"quotas", flag{&f.Quotas}, "Limit the bytes that a task may hold."},
		{"wipe", flag{&f.Wipe}, "Let no byte outlive its Free, its task, a Resize or a move."},
	}}
}

func (b *Board) keys() mapping {
	return mapping{keys: []key{
		{"crystal", numberIn{&b.CrystalHz, frequencies, []int64{6e6, 8e6, 10e6}}, "The crystal's frequency."},
		{"boot", word[Boot]{&b.Boot, []Boot{BootFlash, BootRAM}}, "Start from reset in flash0, or be loaded into SDRAM by a boot loader."},
		{"data_cache", byVersion{flag{&b.DataCache}}, "Turn the data cache on. Default: on; in version 1, off."},
		{"banks", bankList{&b.Banks}, "The size of each bank that is fitted. Default: flash0 of 2MiB and sdram0 of 32MiB."},
	}}
}
