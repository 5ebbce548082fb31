package spec

import "slices"

// layer is a part of the manager that some keys need.
type layer struct {
	present bool
	key     string // the one that decides whether it is
	advice  string // what it is, and how to get it
}

// checkLayers refuses each key that would have no effect, for want of a layer.
// Version 1 ignores such keys.
func (d *decoder) checkLayers() {
	s, on := d.spec, d.spec.Features
	feature := func(name string, present bool) layer {
		key := child("features", name)
		return layer{present, key, name + "; set `" + name + ": true` under features"}
	}
	var (
		heap  = layer{d.written("heap"), "heap", "a heap; add one, as in `heap: {size: 16KiB}`"}
		tasks = layer{
			heap.present || len(s.Pools) == 0 || slices.ContainsFunc(s.Pools, Pool.managed), "heap",
			"more than raw pools; add a heap or a pool of another kind",
		}
		waiting    = layer{s.Kernel != KernelNone, "kernel", "tasks that wait; set kernel to go or c"}
		inC        = layer{s.Kernel == KernelC, "kernel", "C pointers; set kernel to c"}
		compaction = feature("compaction", on.Compaction)
		sharing    = feature("sharing", on.Sharing)
	)
	d.need("tasks", true, tasks)
	d.need("generation_bits", true, tasks)
	d.need("buffers", true, heap)
	d.need("task_pools", s.TaskPools > 0, heap)
	d.need("heap.order", s.Heap.Order == OrderStrict, waiting)
	d.need("features.garbage_free", on.GarbageFree, tasks)
	d.need("features.sharing", on.Sharing, tasks)
	d.need("features.stats", on.Stats, tasks)
	d.need("features.trace", on.Trace, tasks)
	d.need("features.quotas", on.Quotas, tasks)
	d.need("features.compaction", on.Compaction, heap)
	d.need("features.overlap", on.Overlap, heap, compaction)
	d.need("features.move_shared", on.MoveShared, heap, compaction, sharing)
	d.need("features.share_collects", on.ShareCollects, tasks, sharing, feature("garbage_free", on.GarbageFree))
	d.need("features.slabs", on.Slabs, heap, inC)
	d.need("shares", true, tasks, sharing)
	d.need("trace_events", true, tasks, feature("trace", on.Trace))
	for i, p := range s.Pools {
		if path := element("pools", i); d.valid(child(path, "kind")) {
			for _, key := range []string{"initial", "reserve", "chunk"} {
				d.need(child(path, key), p.managed(), heap)
			}
		}
	}
}

// need refuses a key that the file has and that asks for something, at the first layer that is absent.
// A variant cannot remove a key that it inherits, so there such a key is ignored, as in version 1.
func (d *decoder) need(path string, asks bool, layers ...layer) {
	if !asks || !d.written(path) || !d.valid(path) || d.inherited(path) {
		return
	}
	for _, l := range layers {
		if !l.present && d.valid(l.key) {
			d.refuse(path, "needs %s, or remove this key", l.advice)
			return
		}
	}
}
