// Package specyaml writes a spec as YAML that reads back to the same spec.
// Keys that have their default value are left out.
package specyaml

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/mmgen/mmgen/spec"
)

// Comments holds text to write at a key path, such as "heap.size" or
// "pools[2]": above a list item or a mapping, and beside a plain value.
// The empty path is the top of the file.
type Comments map[string]string

// File returns s in the form that people read and edit, without its variants.
func File(s *spec.Spec, comments Comments) ([]byte, error) {
	root := withoutImplied(tree(s, true))
	annotate(root, "", comments)
	var out bytes.Buffer
	enc := yaml.NewEncoder(&out)
	enc.SetIndent(2)
	if err := enc.Encode(&yaml.Node{Kind: yaml.DocumentNode, HeadComment: comments[""], Content: []*yaml.Node{root}}); err != nil {
		return nil, fmt.Errorf("writing the spec: %w", err)
	}
	return out.Bytes(), enc.Close()
}

// Line returns s on one line of ASCII, without what changes nothing in the manager:
// its descriptions, header, language, prefix, build constraint, budget and variants.
func Line(s *spec.Spec) string {
	root := withoutImplied(tree(s, false))
	root.Style = yaml.FlowStyle
	out, err := yaml.Marshal(root)
	if err != nil {
		panic(err) // the tree holds only numbers and checked names
	}
	return strings.Join(strings.Fields(string(out)), " ")
}

func annotate(n *yaml.Node, path string, comments Comments) {
	if n.Kind == yaml.SequenceNode {
		for i, item := range n.Content {
			at := fmt.Sprintf("%s[%d]", path, i)
			item.HeadComment = comments[at]
			annotate(item, at, comments)
		}
		return
	}
	for i := 0; i < len(n.Content); i += 2 {
		key, value := n.Content[i], n.Content[i+1]
		at := strings.TrimPrefix(path+"."+key.Value, ".")
		if value.Kind == yaml.ScalarNode {
			value.LineComment = comments[at]
		} else {
			key.HeadComment = comments[at]
			annotate(value, at, comments)
		}
	}
}

// defaults is the spec that says as little as possible, with the version and target of s.
func defaults(s *spec.Spec) *spec.Spec {
	d, err := spec.Parse("defaults", fmt.Appendf(nil, "{version: %d, target: %s, heap: {}, pools: [{size: 1, count: 1}]}", s.Version, s.Target))
	if err != nil {
		panic(err) // both come from a spec that was valid
	}
	return d
}

// tree has every key of s. Those that go without saying have the tag impliedTag.
func tree(s *spec.Spec, described bool) *yaml.Node {
	d := defaults(s)
	if s.Version > 1 {
		s = withoutIdleKeys(s, d)
		d.Features.Compaction = hasHeap(s)
	}
	root := newMapping()
	root.number("version", s.Version, -1)
	root.text("package", s.Package, "")
	if described {
		root.text("description", s.Description, "")
		root.text("header", s.Header, "")
	}
	root.flag("tests", !s.SkipTests, true)
	root.text("target", string(s.Target), string(spec.TargetHost))
	root.text("kernel", string(s.Kernel), string(d.Kernel))
	if described {
		root.text("language", string(cmp.Or(s.Language, spec.LanguageGo)), string(spec.LanguageGo))
		root.text("prefix", s.Prefix, "")
	}
	root.number("bitmap_word", s.BitmapWord, d.BitmapWord)
	if s.Version == 1 || hasTasks(s) {
		root.number("tasks", s.Tasks, -1)
	}
	root.number("buffers", s.Buffers, 0)
	root.number("shares", s.Shares, 0)
	root.number("task_pools", s.TaskPools, 0)
	root.number("trace_events", s.TraceEvents, d.TraceEvents)
	root.number("generation_bits", cmp.Or(s.GenerationBits, 32), d.GenerationBits)
	if s.Version == 1 {
		root.nest("heap", heap(s.Heap, d.Heap, s.Regions))
	} else if hasHeap(s) {
		d.Heap.Blocks = -1 // its default depends on the arena
		root.add("heap", heap(s.Heap, d.Heap, s.Regions))
	}

	pools := &yaml.Node{Kind: yaml.SequenceNode}
	for _, p := range s.Pools {
		pools.Content = append(pools.Content, pool(p, d.Pools[0], described))
	}
	root.nest("pools", pools)
	root.nest("queues", queues(s.Queues))
	root.nest("features", features(s.Features, d.Features))
	root.nest("board", board(s.Board, d.Board))
	if described {
		root.text("build", s.Build, "")
		root.nest("budget", budget(s.Budget))
	}
	return root.Node
}

func budget(b spec.Budget) *yaml.Node {
	m := newMapping()
	m.number("ram", b.RAM, 0)
	m.number("masked", b.Masked, 0)
	m.number("stack", b.Stack, 0)
	return m.Node
}

func heap(h, d spec.Heap, pieces []spec.Region) *yaml.Node {
	m := newMapping()
	if len(pieces) > 0 {
		h.Size = 0 // it follows from the regions
	}
	m.number("size", h.Size, 0)
	m.nest("regions", regions(pieces))
	m.text("policy", string(h.Policy), string(d.Policy))
	m.text("order", string(cmp.Or(h.Order, d.Order)), string(d.Order))
	m.number("blocks", h.Blocks, d.Blocks)
	m.place(h.Place, h.Section)
	return m.Node
}

func regions(list []spec.Region) *yaml.Node {
	items := &yaml.Node{Kind: yaml.SequenceNode}
	for _, r := range list {
		m := newMapping()
		m.number("size", r.Size, 0)
		m.place(r.Place, r.Section)
		items.Content = append(items.Content, m.Node)
	}
	return items
}

func queues(list []spec.Queue) *yaml.Node {
	items := &yaml.Node{Kind: yaml.SequenceNode}
	for _, q := range list {
		m := newMapping()
		m.text("name", q.Name, "")
		m.number("depth", q.Depth, 0)
		items.Content = append(items.Content, m.Node)
	}
	return items
}

func pool(p, d spec.Pool, described bool) *yaml.Node {
	m := newMapping()
	m.text("name", p.Name, strconv.Itoa(p.Size))
	if described {
		m.text("description", p.Description, "")
	}
	m.text("type", p.Type, "")
	m.number("size", p.Size, 0) // also beside a type, for a reader that lacks the Go source
	m.number("count", p.Count, -1)
	m.number("initial", p.Initial, p.Count)
	m.number("reserve", p.Reserve, 0)
	m.number("align", p.Align, d.Align)
	m.number("chunk", p.Chunk, 0)
	m.text("kind", string(p.Kind), string(d.Kind))
	m.flag("uncached", p.Uncached, false)
	m.place(p.Place, p.Section)
	return m.Node
}

func features(f, d spec.Features) *yaml.Node {
	m := newMapping()
	m.flag("compaction", f.Compaction, d.Compaction)
	m.flag("garbage_free", f.GarbageFree, d.GarbageFree)
	m.flag("sharing", f.Sharing, d.Sharing)
	m.flag("stats", f.Stats, d.Stats)
	m.flag("move_shared", f.MoveShared, d.MoveShared)
	if f.NoOverlap {
		m.flag("overlap", false, true) // false is no version's default
	} else {
		m.flag("overlap", f.Overlap, d.Overlap)
	}
	m.flag("share_collects", f.ShareCollects, d.ShareCollects)
	m.flag("slabs", f.Slabs, d.Slabs)
	m.flag("guards", f.Guards, d.Guards)
	m.flag("trace", f.Trace, d.Trace)
	m.flag("quotas", f.Quotas, d.Quotas)
	m.flag("wipe", f.Wipe, d.Wipe)
	return m.Node
}

func board(b, d spec.Board) *yaml.Node {
	m := newMapping()
	m.number("crystal", b.CrystalHz, d.CrystalHz)
	m.text("boot", string(b.Boot), string(d.Boot))
	m.flag("data_cache", b.DataCache, d.DataCache)
	if !slices.Equal(b.Banks, d.Banks) {
		banks := newMapping()
		for _, bank := range b.Banks {
			banks.number(bank.Name, bank.Size, -1)
		}
		m.nest("banks", banks.Node)
	}
	return m.Node
}

// impliedTag marks a value that goes without saying.
const impliedTag = "!implied"

// withoutImplied returns a copy of n that has only the keys which must be written.
func withoutImplied(n *yaml.Node) *yaml.Node {
	short := *n
	short.Content = nil
	if n.Kind == yaml.SequenceNode {
		for _, item := range n.Content {
			short.Content = append(short.Content, withoutImplied(item))
		}
		return &short
	}
	for pair := range slices.Chunk(n.Content, 2) {
		if key, value := pair[0], pair[1]; value.Tag != impliedTag {
			short.Content = append(short.Content, key, withoutImplied(value))
		}
	}
	return &short
}

// A mapping takes each value with the one that goes without saying.
type mapping struct{ *yaml.Node }

func newMapping() mapping { return mapping{&yaml.Node{Kind: yaml.MappingNode}} }

func (m mapping) add(key string, value *yaml.Node) {
	m.Content = append(m.Content, &yaml.Node{Kind: yaml.ScalarNode, Value: key}, value)
}

func (m mapping) scalar(key, tag, value, implied string) {
	if value == implied {
		tag = impliedTag
	}
	m.add(key, &yaml.Node{Kind: yaml.ScalarNode, Tag: tag, Value: value})
}

func (m mapping) text(key, value, implied string) { m.scalar(key, "!!str", value, implied) }

func (m mapping) number(key string, value, implied int) {
	m.scalar(key, "!!int", strconv.Itoa(value), strconv.Itoa(implied))
}

func (m mapping) flag(key string, value, implied bool) {
	m.scalar(key, "!!bool", strconv.FormatBool(value), strconv.FormatBool(implied))
}

func (m mapping) nest(key string, value *yaml.Node) {
	if len(withoutImplied(value).Content) == 0 {
		value.Tag = impliedTag
	}
	m.add(key, value)
}

func (m mapping) place(p spec.Place, section string) {
	m.text("bank", p.Bank, "")
	if p.HasAddress {
		m.scalar("address", "!!int", fmt.Sprintf("0x%08x", p.Address), "")
	}
	m.text("section", section, "")
}
