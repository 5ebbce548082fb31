package upgrade_test

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/mmgen/mmgen/internal/generator/specyaml"
)

// A node is a key with a value, or with keys of its own.
type node struct {
	key, value string
	inner      []node
}

// some draws keys from lines of the form "key value|value", in any order.
func some(t *rapid.T, always []node, lines ...string) []node {
	for _, line := range lines {
		if key, values, _ := strings.Cut(line, " "); rapid.Bool().Draw(t, key) {
			always = append(always, node{key: key, value: rapid.SampledFrom(strings.Split(values, "|")).Draw(t, key)})
		}
	}
	return rapid.Permutation(always).Draw(t, "order")
}

// drawSpec draws a valid spec of version 1. Its values are JSON, and so fit every style.
func drawSpec(t *rapid.T) []node {
	const raw, managed = `{"size": 8, "count": 2, "kind": "raw"}`, `{"size": 64, "count": 9, "initial": 1}`
	var features []string
	for _, name := range strings.Fields("compaction garbage_free sharing stats move_shared overlap share_collects guards trace quotas wipe") {
		features = append(features, name+" true|false")
	}
	top := []string{
		`version 1|"1"`, `description "a, {b} # 메모리 \" it's"`, `target "host"|"tinygo"|"s3c2800"`, `kernel "go"|"none"|"c"`,
		"tasks 1|100", "buffers 1|50", "shares 2|300", "trace_events 8|256", "generation_bits 16|32", "tests false",
	}
	heap, always := []string{`policy "first-fit"`, `order "strict"|"relaxed"`}, []node(nil)
	pools := rapid.SampledFrom([]string{raw, managed, raw + ", " + managed, ""}).Draw(t, "pools")
	switch pools {
	case raw:
		heap = append(heap, "blocks 0")
	case "":
		always, heap = []node{{key: "size", value: "4096"}}, append(heap, "blocks 1|70")
	default:
		heap, top = append(heap, `size 4096|"1MiB"`, "blocks 0|70"), append(top, "task_pools 0|2")
	}
	nodes := []node{{key: "pools", value: "[" + pools + "]"}}
	for _, n := range []node{
		{key: "heap", inner: some(t, always, heap...)},
		{key: "features", inner: some(t, nil, features...)},
		{key: "board", inner: some(t, nil, `boot "ram"`, "data_cache true|false")},
	} {
		if n.key == "heap" && pools == "" || rapid.Bool().Draw(t, n.key) {
			nodes = append(nodes, n)
		}
	}
	return some(t, nodes, top...)
}

// A typist writes nodes in drawn styles, and remembers the comments.
type typist struct {
	*rapid.T
	json     bool
	comments []string
}

func (w *typist) pick(choices ...string) string { return rapid.SampledFrom(choices).Draw(w.T, "style") }

func (w *typist) lineEnd(indent string) string {
	if w.json {
		return "\n"
	}
	comment := fmt.Sprintf("# it's {%d}, kept", len(w.comments))
	end := w.pick("\n", "\n", "\n\n", " "+comment+"\n", "\n"+indent+comment+"\n", "\n"+comment+"\n")
	if strings.Contains(end, comment) {
		w.comments = append(w.comments, comment)
	}
	return end
}

func (w *typist) key(n node) string {
	if w.json {
		return strconv.Quote(n.key) + w.pick(":", ": ")
	}
	return w.pick(n.key, n.key, strings.ToUpper(n.key), strings.ReplaceAll(n.key, "_", "-"), "'"+n.key+"'") + ": "
}

func (w *typist) block(nodes []node, indent string) (text string) {
	for _, n := range nodes {
		text += indent + w.key(n)
		switch {
		case n.value != "":
			text += n.value + w.lineEnd(indent)
		case w.pick("block", "flow") == "flow":
			text += w.flow(n.inner, indent) + w.lineEnd(indent)
		default:
			text += w.lineEnd(indent) + w.block(n.inner, indent+w.pick(" ", "  ", "    "))
		}
	}
	return text
}

func (w *typist) flow(nodes []node, indent string) string {
	if len(nodes) == 0 && w.pick("null", "{}") == "null" {
		return "null"
	}
	tall := w.pick("wide", "tall") == "tall"
	gap := func(indent string) string {
		if tall {
			return w.lineEnd(indent) + indent
		}
		return w.pick("", " ")
	}
	text := "{"
	for i, n := range nodes {
		text += gap(indent+"  ") + w.key(n) + n.value
		if n.value == "" {
			text += w.flow(n.inner, indent+"  ")
		}
		if i < len(nodes)-1 {
			text += ","
		} else if !w.json {
			text += w.pick("", ",")
		}
	}
	return text + gap(indent) + "}"
}

func TestDrawnSpecs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w, nodes := &typist{T: t}, drawSpec(t)
		var text string
		switch w.pick("block", "flow", "json") {
		case "block":
			text = w.pick("", "---\n") + w.block(nodes, w.pick("", "  ")) + w.pick("", "...\n", "---\n")
		case "json":
			w.json = true
			fallthrough
		default:
			text = w.flow(nodes, "")
		}
		r := upgraded(t, text)
		result := string(r.Data)
		require.False(t, r.Reformatted, text)
		for _, comment := range w.comments {
			require.Contains(t, result, comment, text)
		}
		require.True(t, !w.json || json.Valid(r.Data), result)

		for _, text := range []string{text, result} {
			s := parse(t, text)
			file, err := specyaml.File(s, nil)
			require.NoError(t, err)
			require.Equal(t, effect(t, s), effect(t, parse(t, string(file))))
		}
	})
}
