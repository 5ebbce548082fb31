// Package upgrade rewrites a spec of version 1 as version 2, with the same meaning.
//
// It works out a few changes from the parsed spec, and makes each as a small
// edit of the user's text. No result is returned until it has been read back
// and found to mean what the original did.
package upgrade

import (
	"bytes"
	"cmp"
	"errors"
	"strconv"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/generator/specedit"
	"github.com/mmgen/mmgen/internal/generator/specyaml"
	"github.com/mmgen/mmgen/spec"
)

const version = 2

// Result is an upgraded file.
type Result struct {
	Data          []byte
	Added         []Addition
	Removed       []string // keys that had no effect, and that version 2 refuses
	CouldBeStatic bool     // the arena is only what the pools need
	// Reformatted says that small edits would not do, as when a changed value has an
	// anchor that another key uses. The file was laid out anew, with its aliases written out.
	Reformatted bool
}

// Addition is a default of version 1, which version 2 must be told.
type Addition struct {
	Key, Value string
	Without    string // what deleting it does
}

// Spec returns the spec of a layout as version 2, for specyaml to write.
func Spec(l *layout.Layout) *spec.Spec {
	s := *l.Spec
	s.Version, s.Shares = version, l.Shares
	return &s
}

// File upgrades data, from which s was parsed. The result is nil if s is of version 2 already.
func File(s *spec.Spec, data []byte) (*Result, error) {
	if s.Version == version {
		_, err := layout.New(s)
		return nil, err
	}
	u, err := newUpgrader(s)
	if err != nil {
		return nil, err
	}
	r, err := u.rewrite(data)
	if err == nil {
		return r, nil
	}
	if data, err = specedit.Reformat(data); err == nil {
		r, err = u.rewrite(data)
	}
	if err != nil {
		return nil, s.Errorf("version", "the file cannot be rewritten safely, so it is left as it is: %v", err)
	}
	r.Reformatted = true
	return r, nil
}

type upgrader struct {
	from     *layout.Layout
	to       *spec.Spec
	meaning  []byte // to, as specyaml writes it
	variants []upgrader
}

func newUpgrader(s *spec.Spec) (u upgrader, err error) {
	if u.from, err = layout.New(s); err != nil {
		return u, err
	}
	if u.meaning, err = specyaml.File(Spec(u.from), nil); err != nil {
		return u, err
	}
	if u.to, err = spec.Parse("version 2", u.meaning); err != nil {
		return u, s.Errorf("version", "version 2 cannot say what this spec does, so keep version 1: %v", err)
	}
	for _, v := range s.Variants {
		inner, err := newUpgrader(v)
		if err != nil {
			return u, err
		}
		u.variants = append(u.variants, inner)
	}
	return u, nil
}

func (u upgrader) rewrite(data []byte) (*Result, error) {
	r := Result{CouldBeStatic: u.from.Managed && u.to.Heap.Size == 0}
	doc := specedit.Open(data)
	doc.Set("version", strconv.Itoa(version))
	for _, a := range u.defaults(doc.Has("board")) {
		if !doc.Has(a.Key) {
			doc.Add(a.Key, a.Value, "as in version 1")
			r.Added = append(r.Added, a)
		}
	}
	for _, key := range u.idleKeys() {
		if doc.Has(key) {
			doc.Remove(key)
			r.Removed = append(r.Removed, key)
		}
	}
	for _, v := range u.variants {
		r.Removed = append(r.Removed, v.prepare(doc, u.from.Managed)...)
	}
	var err error
	if r.Data, err = doc.Bytes(); err != nil {
		return nil, err
	}
	if r.Data, err = specedit.KeepVariants(r.Data, u.from.Spec); err != nil {
		return nil, err
	}
	return &r, u.verify(r.Data)
}

// prepare makes a variant readable as version 2, and returns the keys that it took out.
func (u upgrader) prepare(doc *specedit.Document, inheritsHeap bool) (removed []string) {
	name := u.from.Spec.Variant
	for _, key := range u.idleKeys() {
		if path := "variants." + name + "." + key; doc.Has(path) {
			doc.Remove(path)
			removed = append(removed, path)
		}
	}
	if !inheritsHeap { // its keys may need layers that version 1 gave unasked
		var changes []specyaml.Change
		for _, a := range u.defaults(false) {
			changes = append(changes, specyaml.Change{Path: strings.Split(a.Key, "."), Value: a.Value})
		}
		doc.ChangeVariant(name, changes)
	}
	return removed
}

// idleKeys lists the keys that version 2 would refuse for want of a layer.
func (u upgrader) idleKeys() (keys []string) {
	was, is, rawAlone := u.from.Spec.Features, u.to.Features, !u.from.Managed
	for _, k := range []struct {
		key  string
		idle bool
	}{
		{"tasks", rawAlone},
		{"buffers", rawAlone},
		{"shares", !is.Sharing},
		{"trace_events", !is.Trace},
		{"generation_bits", rawAlone},
		{"heap", rawAlone},
		{"heap.order", u.from.Spec.Heap.Order != u.to.Heap.Order},
		{"features.compaction", was.Compaction != is.Compaction},
		{"features.garbage_free", was.GarbageFree && rawAlone},
		{"features.sharing", was.Sharing != is.Sharing},
		{"features.stats", was.Stats != is.Stats},
		{"features.move_shared", was.MoveShared != is.MoveShared},
		{"features.overlap", was.Overlap != is.Overlap},
		{"features.share_collects", was.ShareCollects != is.ShareCollects},
		{"features.slabs", was.Slabs != is.Slabs},
		{"features.trace", was.Trace != is.Trace},
		{"features.quotas", was.Quotas != is.Quotas},
	} {
		if k.idle {
			keys = append(keys, k.key)
		}
	}
	return keys
}

// defaults lists the keys whose default is another in version 2, where they have an effect.
// A spec that describes a board is one line from targeting it, so its cache is kept off too.
func (u upgrader) defaults(hasBoard bool) (list []Addition) {
	s, on := u.to, u.to.Features
	add := func(needed bool, key, value, without string) {
		if needed {
			list = append(list, Addition{key, value, without})
		}
	}
	add(on.Sharing, "shares", strconv.Itoa(s.Shares), "the holds follow from buffers and tasks")
	add(u.from.Managed, "generation_bits", strconv.Itoa(s.GenerationBits), "16 bits: less RAM for each buffer")
	blocks := "one block for each 512 bytes that the pools leave"
	if s.Kernel == spec.KernelC {
		blocks = "small pointers share blocks, and only the heap limits their number"
	}
	add(u.from.Managed, "heap.blocks", strconv.Itoa(s.Heap.Blocks), blocks)
	add(on.Sharing, "features.sharing", "true", "no Share; delete shares and share_collects with it")
	add(on.Stats, "features.stats", "true", "no statistics")
	add(on.Overlap, "features.overlap", "true", "a large block slides only to save a request, so a handler's Pin has a time bound")
	add(on.ShareCollects, "features.share_collects", "true", "Share never collects, and has a time bound")
	add(hasBoard || s.Target == spec.TargetS3C2800, "board.data_cache", "false", "the data cache is on; mark DMA pools uncached first")
	return list
}

func (u upgrader) verify(data []byte) error {
	s, err := spec.Parse("the result", data)
	if err != nil {
		return err
	}
	for i := range min(len(s.Pools), len(u.to.Pools)) {
		s.Pools[i].Size = cmp.Or(s.Pools[i].Size, u.to.Pools[i].Size) // Parse does not size a type
	}
	meaning, err := specyaml.File(s, nil)
	if err == nil && !bytes.Equal(meaning, u.meaning) {
		return errors.New("its meaning would change")
	}
	return err
}
