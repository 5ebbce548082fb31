package upgrade_test

import (
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/tools/txtar"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/generator/upgrade"
	"github.com/mmgen/mmgen/spec"
)

func parse(t require.TestingT, text string) *spec.Spec {
	s, err := spec.Parse("s.yaml", []byte(text))
	require.NoError(t, err, text)
	return s
}

// effect returns the fields of a spec that shape its manager. It is kept apart
// from the comparison that upgrade makes itself.
func effect(t require.TestingT, s *spec.Spec) string {
	l, err := layout.New(s)
	require.NoError(t, err)
	e, on := *s, s.Features
	e.Version, e.Shares, e.Variants = 0, l.Shares, nil
	e.Features.Overlap, e.Features.NoOverlap = on.Overlap && on.Compaction, on.NoOverlap && on.Compaction
	e.Features.MoveShared = on.MoveShared && on.Compaction && on.Sharing
	e.Features.ShareCollects = on.ShareCollects && on.Sharing && on.GarbageFree
	if !on.Trace {
		e.TraceEvents = 0
	}
	if e.Kernel == spec.KernelNone {
		e.Heap.Order = ""
	}
	if !l.Managed {
		e.Tasks, e.Buffers, e.TraceEvents, e.GenerationBits = 0, 0, 0, 0
		e.Heap, e.Features = spec.Heap{}, spec.Features{Guards: on.Guards, Wipe: on.Wipe}
	}
	text, err := json.MarshalIndent(e, "", " ")
	require.NoError(t, err)
	return string(text)
}

// upgraded also checks what holds of every upgrade.
func upgraded(t require.TestingT, text string) *upgrade.Result {
	old := parse(t, text)
	r, err := upgrade.File(old, []byte(text))
	require.NoError(t, err, text)
	now := parse(t, string(r.Data))
	require.Equal(t, 2, now.Version)
	require.Equal(t, effect(t, old), effect(t, now), string(r.Data))
	require.Len(t, now.Variants, len(old.Variants))
	for i, v := range old.Variants {
		require.Equal(t, effect(t, v), effect(t, now.Variants[i]), string(r.Data))
	}
	again, err := upgrade.File(now, r.Data)
	require.NoError(t, err)
	require.Nil(t, again)
	return r
}

// TestEdits reads specs, each followed by exactly what it must become.
func TestEdits(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/edits.txtar")
	require.NoError(t, err)
	require.NotEmpty(t, archive.Files)
	for i := 0; i < len(archive.Files); i += 2 {
		input, want := archive.Files[i], archive.Files[i+1]
		t.Run(input.Name, func(t *testing.T) {
			r := upgraded(t, string(input.Data))
			assert.Equal(t, string(want.Data), string(r.Data))
			assert.Equal(t, want.Name == "reformatted", r.Reformatted)
		})
	}
}

func TestEachVariantKeepsItsMeaning(t *testing.T) {
	const pool, raw = "pools: [{name: a, size: 8, count: 4}]\n", "pools: [{name: a, size: 8, count: 4, kind: raw}]\n"
	for _, text := range []string{
		pool + "build: '!x'\nbudget: {ram: 1M}\nvariants: {same: , more: {tasks: 200, pools: [{name: a, count: 900}]}, board: {target: s3c2800}}",
		pool + "variants:\n  lean:\n    shares: 9\n    features: {sharing: no, compaction: no, move_shared: yes}\n",
		pool + "trace_events: 8\nfeatures: {sharing: no, compaction: no}\nvariants:\n  full: {features: {trace: yes, sharing: yes, compaction: yes}}\n",
		pool + "variants:\n  one: &one {tasks: 3}\n  two: *one\n  three: {<<: *one, buffers: 5}\n",
		raw + "tasks: 5\nvariants:\n  managed:\n    pools: [{name: b, size: 8, count: 4, initial: 1}]\n",
	} {
		upgraded(t, text)
	}
}

func TestTheFileStaysAsItWasSaved(t *testing.T) {
	const text = "# 메모리 풀\nversion: 1 # 판\nshares: 9\nfeatures: {sharing: no} # 기능\npools:\n- {size: 8, count: 1}\n"
	in := func(e encoding.Encoding) func(string) string {
		return func(text string) string {
			saved, err := e.NewEncoder().String(text)
			require.NoError(t, err)
			return saved
		}
	}
	want := string(upgraded(t, text).Data)
	for name, save := range map[string]func(string) string{
		"CRLF":             strings.NewReplacer("\n", "\r\n").Replace,
		"CR":               strings.NewReplacer("\n", "\r").Replace,
		"no-break space":   strings.NewReplacer("version: ", "version:\u00a0").Replace,
		"DOS end of file":  func(text string) string { return text + "\x1a" },
		"no last line end": strings.TrimSpace,
		"UTF-8 with mark":  in(unicode.UTF8BOM),
		"UTF-16LE":         in(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE":         in(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32LE":         in(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"code page 949":    in(korean.EUCKR),
	} {
		assert.Equal(t, save(want), string(upgraded(t, save(text)).Data), name)
	}
}

// isSoundVersion1 passes over the specs that other tests need to be refused.
func isSoundVersion1(data []byte) bool {
	s, err := spec.Parse("s.yaml", data)
	if err == nil {
		_, err = layout.New(s)
	}
	return err == nil && s.Version == 1
}

func TestEverySpecOfTheProject(t *testing.T) {
	found := 0
	require.NoError(t, filepath.WalkDir("../../..", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (entry.Name() == "bin" || entry.Name() == ".git"):
			return fs.SkipDir
		}
		if filepath.Ext(path) != ".yaml" {
			return nil
		}
		data, err := os.ReadFile(path)
		if isSoundVersion1(data) {
			found++
			assert.False(t, upgraded(t, string(data)).Reformatted, path)
		}
		return err
	}))
	assert.Positive(t, found)
}

func TestTheManagerIsTheSame(t *testing.T) {
	for _, text := range []string{
		"{package: mem, target: s3c2800, pools: [{size: 64, count: 8}]}",
		"{package: mem, heap: {size: 1K}, trace_events: 8, features: {compaction: no, garbage_free: no, move_shared: yes}}",
		"{package: mem, tasks: 40, pools: [{size: 64, count: 8, kind: raw}], features: {trace: yes, quotas: yes}}",
	} {
		before, err := gen.Files(parse(t, text))
		require.NoError(t, err)
		after, err := gen.Files(parse(t, string(upgraded(t, text).Data)))
		require.NoError(t, err)
		assert.Len(t, after, len(before))
		for name := range before {
			assert.Equal(t, string(before[name]), string(after[name]), "%s of %s", name, text)
		}
	}
}

func TestNoResultThatCannotBeRead(t *testing.T) {
	const text = "pools: [{size: 8, count: 1}]\n#"
	full := text + strings.Repeat("-", 256<<10-len(text))
	_, err := upgrade.File(parse(t, full), []byte(full))
	assert.ErrorContains(t, err, "s.yaml:1:1: the file cannot be rewritten safely")
}

func TestQueuesAndRegionsStay(t *testing.T) {
	for _, regions := range []string{
		"heap: {regions: [{size: 1KiB, section: .fast}, {size: 2KiB}]}\n",
		"heap:\n  regions:\n  - size: 1KiB\n    section: .fast # first\n  - size: 2KiB\n",
	} {
		r := upgraded(t, "target: tinygo\nqueues: [{name: rx, depth: 2}]\n"+regions+`variants:
  one: {heap: {size: 4KiB}}
  other: {heap: {regions: [{size: 512}, {size: 512}]}, queues: [{name: rx, depth: 1}, {name: tx, depth: 1}]}
`)
		assert.False(t, r.Reformatted || r.CouldBeStatic, regions)
		assert.Len(t, parse(t, string(r.Data)).Regions, 2)
	}
}
