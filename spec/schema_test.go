package spec

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gopkg.in/yaml.v3"
)

// schemaCheck returns an independent validator, which knows only what Schema prints.
func schemaCheck(t *testing.T) func(text string) error {
	t.Helper()
	doc, err := jsonschema.UnmarshalJSON(bytes.NewReader(Schema()))
	require.NoError(t, err)
	compiler := jsonschema.NewCompiler()
	require.NoError(t, compiler.AddResource("schema.json", doc))
	schema, err := compiler.Compile("schema.json")
	require.NoError(t, err)
	return func(text string) error {
		var v any
		require.NoError(t, yaml.Unmarshal([]byte(text), &v))
		return schema.Validate(v)
	}
}

// site is a key of the schema, and a way to write a spec that gives it a value.
type site struct {
	name   string
	schema *jsonSchema
	with   func(value string) string
}

func sites(t *testing.T) iter.Seq[site] {
	t.Helper()
	var root jsonSchema
	require.NoError(t, json.Unmarshal(Schema(), &root))
	board := root.Properties["board"]
	return func(yield func(site) bool) {
		for _, m := range []struct {
			schema *jsonSchema
			format string
			others []string
		}{
			{&root, "{%s}", []string{"target: s3c2800", "pools: [{size: 8, count: 1}]"}},
			{root.Properties["heap"], "{pools: [{size: 8, count: 1}], heap: {%s}}", nil},
			{root.Properties["features"], "{pools: [{size: 8, count: 1}], features: {%s}}", nil},
			{root.Properties["pools"].Items, "{pools: [{%s}]}", []string{"size: 8", "count: 1"}},
			{root.Properties["budget"], "{pools: [{size: 8, count: 1}], budget: {%s}}", nil},
			{board, "{target: s3c2800, pools: [{size: 8, count: 1}], board: {%s}}", nil},
			{board.Properties["banks"], "{pools: [{size: 8, count: 1}], board: {banks: {%s}}}", nil},
		} {
			for name, schema := range m.schema.Properties {
				with := func(value string) string {
					var entries []string
					for _, other := range m.others {
						if !strings.HasPrefix(other, name+":") {
							entries = append(entries, other)
						}
					}
					if value != "" {
						entries = append(entries, name+": "+value)
					}
					return fmt.Sprintf(m.format, strings.Join(entries, ", "))
				}
				if !yield(site{name, schema, with}) {
					return
				}
			}
		}
	}
}

// decodeAlone applies the rules on single keys, which are those that a schema can state.
func decodeAlone(text string) error {
	s := newSpec()
	s.positions = map[string]position{}
	d := &decoder{spec: s, invalid: map[string]bool{}}
	s.keys().decode(d, "", d.document(text))
	return d.err()
}

// candidates are values of every type, and those at and beside the schema's bounds.
func candidates(s *jsonSchema) []string {
	values := []string{
		"null", "-1", "0", "1", "3", "64", "2.5", "4294967296", "[]", "[1]", "{}", "{bogus: 1}", "[{size: 8}]",
		"bogus", "a b", "a_b", `""`, `"010"`, strings.Repeat("a", maxNameLength+1), strings.Repeat("a", maxTextLength+1),
	}
	for _, s := range append([]*jsonSchema{s}, s.AnyOf...) {
		for _, choice := range s.Enum {
			values = append(values, string(choice))
		}
		for _, bound := range []*int64{s.Minimum, s.Maximum} {
			if bound != nil {
				values = append(values, formatCount(*bound-1), formatCount(*bound), formatCount(*bound+1))
			}
		}
		if s.Maximum != nil {
			values = append(values, `"`+formatCount(*s.Maximum)+`"`, "1KiB", "1 kB", "1MHz")
		}
	}
	return append(values, "true", "false")
}

func TestSchemaAndValidatorAgree(t *testing.T) {
	check, accepted, refused := schemaCheck(t), 0, 0
	for site := range sites(t) {
		for _, value := range candidates(site.schema) {
			text := site.with(value)
			bySchema, byValidator := check(text), decodeAlone(text)
			assert.Equal(t, bySchema == nil, byValidator == nil, "%.200s\nschema: %v\nvalidator: %v", text, bySchema, byValidator)
			if bySchema == nil {
				accepted++
			} else {
				refused++
			}
		}
	}
	assert.Greater(t, min(accepted, refused), 100)
}

func TestSchemaDefaultsAreTheValidators(t *testing.T) {
	for site := range sites(t) {
		if site.schema.Default != nil {
			assert.Equal(t, parse(t, site.with("")), parse(t, site.with(string(site.schema.Default))), site.name)
		}
	}
}

func TestEverySpecOfTheProjectFitsTheSchema(t *testing.T) {
	check := schemaCheck(t)
	require.NoError(t, check(everyKey))
	require.NoError(t, filepath.WalkDir("..", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == "releases" { // kept as they were, with spellings that the schema leaves out
			return fs.SkipDir
		}
		if err == nil && (entry.Name() == "mmgen.yaml" || entry.Name() == "starter.yaml") {
			var data []byte
			data, err = os.ReadFile(path)
			assert.NoError(t, check(string(data)), path)
		}
		return err
	}))
}

func TestTheManualsSpecsAreValid(t *testing.T) {
	check, example := schemaCheck(t), regexp.MustCompile("(?s)```yaml\n(.*?)```")
	for _, page := range []string{"spec.md", "sizing.md", "interrupts.md", "c.md", "products.md"} {
		manual, err := os.ReadFile("../docs/" + page)
		require.NoError(t, err)
		specs := example.FindAllStringSubmatch(string(manual), -1)
		require.NotEmpty(t, specs)
		for _, match := range specs {
			parse(t, match[1])
			require.NoError(t, check(match[1]))
		}
	}
}

func TestEveryKeyIsInTheManual(t *testing.T) {
	manual, err := os.ReadFile("../docs/spec.md")
	require.NoError(t, err)
	for site := range sites(t) {
		assert.Contains(t, string(manual), "`"+strings.TrimRight(site.name, "0123"))
	}
}
