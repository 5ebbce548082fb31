// Package specyaml writes a spec as YAML that reads back to the same spec.
// Keys that have their default value are left out.
package specyaml

import (
	"bytes"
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

// File returns s in the form that people read and edit.
func File(s *spec.Spec, comments Comments) ([]byte, error) {
	root := tree(s, true)
	annotate(root, "", comments)
	var out bytes.Buffer
	enc := yaml.NewEncoder(&out)
	enc.SetIndent(2)
	if err := enc.Encode(&yaml.Node{Kind: yaml.DocumentNode, HeadComment: comments[""], Content: []*yaml.Node{root}}); err != nil {
		return nil, fmt.Errorf("writing the spec: %w", err)
	}
	return out.Bytes(), enc.Close()
}

// Line returns s on one line of ASCII, without its descriptions.
func Line(s *spec.Spec) string {
	root := tree(s, false)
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

// defaults is the spec that says as little as possible about its target.
func defaults(target spec.Target) *spec.Spec {
	s, err := spec.Parse("defaults", fmt.Appendf(nil, "{target: %s, pools: [{size: 1, count: 1}]}", target))
	if err != nil {
		panic(err) // the target comes from a spec that was valid
	}
	return s
}

func tree(s *spec.Spec, described bool) *yaml.Node {
	d := defaults(s.Target)
	root := newMapping()
	root.number("version", s.Version, -1)
	root.text("package", s.Package, "")
	if described {
		root.text("description", s.Description, "")
	}
	root.text("target", string(s.Target), string(spec.TargetHost))
	root.text("kernel", string(s.Kernel), string(d.Kernel))
	root.number("bitmap_word", s.BitmapWord, d.BitmapWord)
	root.number("tasks", s.Tasks, -1)
	root.number("buffers", s.Buffers, 0)
	root.number("shares", s.Shares, 0)
	root.number("task_pools", s.TaskPools, 0)
	root.number("trace_events", s.TraceEvents, d.TraceEvents)

	heap := newMapping()
	heap.number("size", s.Heap.Size, 0)
	heap.text("policy", string(s.Heap.Policy), string(d.Heap.Policy))
	heap.number("blocks", s.Heap.Blocks, d.Heap.Blocks)
	heap.place(s.Heap.Place)
	root.nest("heap", heap.Node)

	pools := &yaml.Node{Kind: yaml.SequenceNode}
	for _, p := range s.Pools {
		pools.Content = append(pools.Content, pool(p, d.Pools[0], described))
	}
	root.nest("pools", pools)
	root.nest("features", features(s.Features, d.Features))
	root.nest("board", board(s.Board, d.Board))
	return root.Node
}

func pool(p, d spec.Pool, described bool) *yaml.Node {
	m := newMapping()
	m.text("name", p.Name, strconv.Itoa(p.Size))
	if described {
		m.text("description", p.Description, "")
	}
	m.number("size", p.Size, -1)
	m.number("count", p.Count, -1)
	m.number("initial", p.Initial, p.Count)
	m.number("reserve", p.Reserve, 0)
	m.number("align", p.Align, d.Align)
	m.number("chunk", p.Chunk, 0)
	m.text("kind", string(p.Kind), string(d.Kind))
	m.place(p.Place)
	return m.Node
}

func features(f, d spec.Features) *yaml.Node {
	m := newMapping()
	m.flag("compaction", f.Compaction, d.Compaction)
	m.flag("garbage_free", f.GarbageFree, d.GarbageFree)
	m.flag("sharing", f.Sharing, d.Sharing)
	m.flag("stats", f.Stats, d.Stats)
	m.flag("move_shared", f.MoveShared, d.MoveShared)
	m.flag("overlap", f.Overlap, d.Overlap)
	m.flag("guards", f.Guards, d.Guards)
	m.flag("trace", f.Trace, d.Trace)
	m.flag("quotas", f.Quotas, d.Quotas)
	return m.Node
}

func board(b, d spec.Board) *yaml.Node {
	m := newMapping()
	m.number("crystal", b.CrystalHz, d.CrystalHz)
	m.text("boot", string(b.Boot), string(d.Boot))
	if !slices.Equal(b.Banks, d.Banks) {
		banks := newMapping()
		for _, bank := range b.Banks {
			banks.number(bank.Name, bank.Size, -1)
		}
		m.nest("banks", banks.Node)
	}
	return m.Node
}

// A mapping takes each value with the one that goes without saying.
type mapping struct{ *yaml.Node }

func newMapping() mapping { return mapping{&yaml.Node{Kind: yaml.MappingNode}} }

func (m mapping) add(key string, value *yaml.Node) {
	m.Content = append(m.Content, &yaml.Node{Kind: yaml.ScalarNode, Value: key}, value)
}

func (m mapping) scalar(key, tag, value, implied string) {
	if value != implied {
		m.add(key, &yaml.Node{Kind: yaml.ScalarNode, Tag: tag, Value: value})
	}
}

func (m mapping) text(key, value, implied string) { m.scalar(key, "!!str", value, implied) }

func (m mapping) number(key string, value, implied int) {
	m.scalar(key, "!!int", strconv.Itoa(value), strconv.Itoa(implied))
}

func (m mapping) flag(key string, value, implied bool) {
	m.scalar(key, "!!bool", strconv.FormatBool(value), strconv.FormatBool(implied))
}

func (m mapping) nest(key string, value *yaml.Node) {
	if len(value.Content) > 0 {
		m.add(key, value)
	}
}

func (m mapping) place(p spec.Place) {
	m.text("bank", p.Bank, "")
	if p.HasAddress {
		m.scalar("address", "!!int", fmt.Sprintf("0x%08x", p.Address), "")
	}
}
