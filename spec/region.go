package spec

import "gopkg.in/yaml.v3"

// Region is one piece of RAM that the heap lies in.
type Region struct {
	Size    int
	Place   Place
	Section string // the linker section, only for TargetTinyGo
}

func (r *Region) keys() mapping {
	return mapping{
		required: [][]string{{"size"}},
		rule:     "every region needs a size",
		keys: append([]key{
			{"size", number{&r.Size, sizes, 8, maxBytes}, "Bytes in the region."},
		}, placeKeys(&r.Place, &r.Section, "the region")...),
	}
}

// regionList is the value of the key heap.regions.
type regionList struct{ to *[]Region }

func (l regionList) decode(d *decoder, path string, n *yaml.Node) {
	d.decodeList(path, n, "region", maxRegions, func(path string, item *yaml.Node) {
		var r Region
		r.keys().decode(d, path, item)
		*l.to = append(*l.to, r)
	})
}

func (regionList) schema() *jsonSchema { return listSchema(maxRegions, new(Region).keys()) }

// resolveRegions makes the heap's size that of its regions together.
// In a variant, its own size or regions take the place of the other, if it inherits that.
func (d *decoder) resolveRegions() {
	const path = "heap.regions"
	h := &d.spec.Heap
	if !d.written(path) || d.inherited(path) && d.written("heap.size") {
		d.spec.Regions = nil
		return
	}
	for _, key := range []string{"heap.size", "heap.bank", "heap.address", "heap.section"} {
		if !d.inherited(key) {
			d.forbid("cannot be combined with heap.regions; remove it, or give it to a region", key)
		}
	}
	if len(d.spec.Regions) == 0 && d.valid(path) {
		d.refuse(path, "is empty; list the pieces of RAM, as in `regions: [{size: 64KiB}]`, or remove it")
	}
	total := int64(0)
	for i, r := range d.spec.Regions {
		total += int64(r.Size)
		d.invalid[path] = d.invalid[path] || !d.valid(child(element(path, i), "size"))
	}
	if total > maxBytes {
		d.refuse(path, "add up to %d bytes; the limit is %s", total, formatSize(maxBytes))
	}
	h.Size, h.Place, h.Section = int(min(total, maxBytes)), Place{}, ""
	d.invalid["heap.size"] = d.invalid["heap.size"] || !d.valid(path)
}
