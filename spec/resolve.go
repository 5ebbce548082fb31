package spec

// resolve fills in the defaults that depend on other keys, and applies the
// rules that involve several keys. A rule is skipped when one of its keys was
// already refused, so that one mistake gives one error.
func (d *decoder) resolve() {
	s := d.spec
	if s.BitmapWord == 0 {
		s.BitmapWord = 32
		if s.Target == TargetHost {
			s.BitmapWord = 64
		}
	}
	d.resolveRegions()
	d.resolveVersion()
	for i := range s.Pools {
		d.resolvePool(element("pools", i), &s.Pools[i])
	}
	d.resolveNames()
	d.resolveQueues()
	d.checkC()
	d.checkHeap()
	d.checkTotals()
	d.resolveSections()
	d.resolveBoard()
}

func (d *decoder) resolvePool(path string, p *Pool) {
	size, count, kind := child(path, "size"), child(path, "count"), child(path, "kind")
	initial, reserve, chunk := child(path, "initial"), child(path, "reserve"), child(path, "chunk")
	if !d.written(initial) {
		p.Initial = p.Count
	}
	if p.Kind == KindRaw {
		d.forbid("does not apply to a raw pool, which never grows or shrinks; remove it", initial, reserve, chunk)
	} else if d.valid(kind, "version") && !d.spec.Static {
		d.forbid("applies only to a raw pool, since other pools lie in the arena; move it under heap, or set kind to raw",
			child(path, "bank"), child(path, "address"), child(path, "section"))
		if p.Uncached {
			d.refuse(child(path, "uncached"), "applies only to a raw pool, since other pools lie in the arena; set kind to raw")
		}
	}
	if d.valid(count, initial) && p.Initial > p.Count {
		d.refuse(initial, "is %d; it must be at most count, %d", p.Initial, p.Count)
	}
	if d.valid(count, reserve) && p.Reserve > p.Count {
		d.refuse(reserve, "is %d; it must be at most count, %d", p.Reserve, p.Count)
	}
	if d.valid(count, initial, reserve) && p.Initial < p.Reserve {
		d.refuse(initial, "is %d; it must be at least reserve, %d", p.Initial, p.Reserve)
	}
	if d.valid(chunk, "bitmap_word") && p.Chunk > d.spec.BitmapWord {
		d.refuse(chunk, "is %d; it must be at most bitmap_word, %d", p.Chunk, d.spec.BitmapWord)
	}
	if d.valid(size, count) && p.bytes() > maxBytes {
		d.refuse(count, "is %d, which makes the pool %d bytes; the limit is %s", p.Count, p.bytes(), formatSize(maxBytes))
	}
}

func (d *decoder) forbid(why string, paths ...string) {
	for _, path := range paths {
		if d.written(path) && d.valid(path) {
			d.refuse(path, "%s", why)
		}
	}
}

// bytes is the least that the pool takes at full count. It serves the limits
// alone: the true figure is the layout's.
func (p *Pool) bytes() int64 {
	align := int64(p.Align)
	return (int64(p.Size) + align - 1) / align * align * int64(p.Count)
}

// checkHeap refuses an arena that nothing gives a size to, or that nothing can use.
func (d *decoder) checkHeap() {
	s := d.spec
	if !d.valid("version", "pools", "heap.size", "heap.blocks", "task_pools") {
		return
	}
	for i, p := range s.Pools {
		if p.Kind != KindRaw || !d.valid(child(element("pools", i), "kind")) {
			return
		}
	}
	switch {
	case s.Heap.Size > 0:
		if s.Heap.Blocks == 0 && s.TaskPools == 0 {
			d.refuse("heap.size", "makes an arena that nothing can use; add a managed pool, heap.blocks or task_pools, or remove it")
		}
	case len(s.Pools) == 0:
		d.refuse("pools", "is missing or empty; add a pool, as in `pools: [{size: 256, count: 16}]`, or set heap.size for a heap alone")
	case s.Version > 1:
		if d.written("heap") {
			d.refuse("heap.size", "is missing, and raw pools give the arena no size; set it, or remove heap")
		}
	case s.TaskPools > 0, d.written("heap.blocks") && s.Heap.Blocks > 0, s.Heap.Place != Place{}, s.Heap.Section != "":
		d.refuse("heap.size", "is missing, and raw pools give the arena no size; set it")
	}
}

// checkTotals applies the limits on buffers and bytes to all pools together.
func (d *decoder) checkTotals() {
	s := d.spec
	buffers, bytes := int64(s.Heap.Blocks), int64(s.Heap.Size)
	for i, p := range s.Pools {
		path := element("pools", i)
		count := child(path, "count")
		if !d.valid(count, child(path, "size"), "heap.size") {
			continue
		}
		buffers += int64(p.Count)
		if p.Kind == KindRaw || s.Heap.Size == 0 {
			bytes += p.bytes()
		}
		if buffers > maxBuffers {
			d.refuse(count, "brings the pools and heap.blocks to %d buffers; the limit is %d", buffers, maxBuffers)
			return
		}
		if bytes > maxBytes {
			d.refuse(count, "brings the arena and raw pools to %d bytes; the limit is %s", bytes, formatSize(maxBytes))
			return
		}
	}
}
