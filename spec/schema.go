package spec

import (
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Schema returns the JSON Schema of a spec, for editors. It knows each key in
// its usual spelling; the rules that involve several keys are [Parse]'s alone.
func Schema() []byte {
	root := newSpec().keys().schema()
	root.Dialect = "http://json-schema.org/draft-07/schema#"
	root.Title = "mmgen spec"
	root.Type = []string{"object"}
	root.PatternProperties = map[string]*jsonSchema{"^" + extensionPrefix: {Description: "Ignored: a place for anchors."}}
	root.AnyOf = []*jsonSchema{{Required: []string{"pools"}}, {Required: []string{"heap"}}}
	data, err := json.MarshalIndent(root, "", "  ")
	if err != nil {
		panic(err) // the tables hold nothing that JSON cannot
	}
	return append(data, '\n')
}

// jsonSchema is the part of JSON Schema that the keys need.
type jsonSchema struct {
	Dialect              string                 `json:"$schema,omitempty"`
	Title                string                 `json:"title,omitempty"`
	Description          string                 `json:"description,omitempty"`
	Type                 []string               `json:"type,omitempty"`
	Default              json.RawMessage        `json:"default,omitempty"`
	Enum                 []json.RawMessage      `json:"enum,omitempty"`
	Minimum              *int64                 `json:"minimum,omitempty"`
	Maximum              *int64                 `json:"maximum,omitempty"`
	Pattern              string                 `json:"pattern,omitempty"`
	MaxLength            int                    `json:"maxLength,omitempty"`
	MaxItems             int                    `json:"maxItems,omitempty"`
	Items                *jsonSchema            `json:"items,omitempty"`
	AnyOf                []*jsonSchema          `json:"anyOf,omitempty"`
	Required             []string               `json:"required,omitempty"`
	Properties           map[string]*jsonSchema `json:"properties,omitempty"`
	PatternProperties    map[string]*jsonSchema `json:"patternProperties,omitempty"`
	AdditionalProperties *bool                  `json:"additionalProperties,omitempty"`
}

func jsonNumber(n int64) json.RawMessage { return json.RawMessage(formatCount(n)) }

func jsonWord(w string) json.RawMessage { return json.RawMessage(strconv.Quote(w)) }

func (m mapping) schema() *jsonSchema {
	s := &jsonSchema{Type: []string{"object"}, Properties: map[string]*jsonSchema{}, AdditionalProperties: new(false)}
	if len(m.required) == 0 {
		s.Type = append(s.Type, "null")
	}
	for _, names := range m.required {
		if len(names) == 1 {
			s.Required = append(s.Required, names[0])
			continue
		}
		for _, name := range names {
			s.AnyOf = append(s.AnyOf, &jsonSchema{Required: []string{name}})
		}
	}
	for _, k := range m.keys {
		s.Properties[k.name] = k.value.schema()
		s.Properties[k.name].Description = k.doc
	}
	return s
}

func (poolList) schema() *jsonSchema { return listSchema(maxPools, newPool().keys()) }

func listSchema(most int, item mapping) *jsonSchema {
	return &jsonSchema{Type: []string{"array", "null"}, MaxItems: most, Items: item.schema()}
}

func (bankList) schema() *jsonSchema { return bankKeys(possibleBanks()).schema() }

// orText also allows the number as text, which is how YAML reads one with a unit.
func (q quantity) orText(integer *jsonSchema) *jsonSchema {
	var units []string
	for _, unit := range slices.Sorted(maps.Keys(q.units)) {
		var anyCase strings.Builder
		for _, r := range unit {
			anyCase.WriteString("[" + strings.ToUpper(string(r)) + string(r) + "]")
		}
		units = append(units, anyCase.String())
	}
	integer.Type = []string{"integer"}
	return &jsonSchema{AnyOf: []*jsonSchema{integer, {
		Type:    []string{"string"},
		Pattern: `^(0[xX][0-9a-fA-F_]+|(0|[1-9][0-9_]*)(\.[0-9]+)? ?(` + strings.Join(units, "|") + `))$`,
	}}}
}

func (v number) schema() *jsonSchema {
	s := v.orText(&jsonSchema{Minimum: &v.least, Maximum: &v.most})
	if int64(*v.to) >= max(1, v.least) {
		s.Default = jsonNumber(int64(*v.to))
	}
	return s
}

func (v numberIn) schema() *jsonSchema {
	integer := &jsonSchema{}
	for _, choice := range v.choices {
		integer.Enum = append(integer.Enum, jsonNumber(choice))
	}
	s := v.orText(integer)
	if *v.to != 0 {
		s.Default = jsonNumber(int64(*v.to))
	}
	return s
}

func (v powerOfTwo) schema() *jsonSchema {
	in := numberIn{to: v.to, quantity: v.quantity}
	for n := v.least; n <= v.most; n *= 2 {
		in.choices = append(in.choices, n)
	}
	return in.schema()
}

func (address) schema() *jsonSchema { return number{new(int), addresses, 0, 1<<32 - 1}.schema() }

func (v flag) schema() *jsonSchema {
	return &jsonSchema{Type: []string{"boolean"}, Default: json.RawMessage(strconv.FormatBool(*v.to))}
}

func (v inverse) schema() *jsonSchema { return flag{new(!*v.to)}.schema() }

func (v byVersion) schema() *jsonSchema {
	s := v.value.schema()
	s.Default = nil
	return s
}

func (v word[T]) schema() *jsonSchema {
	s := &jsonSchema{}
	for _, name := range v.names() {
		s.Enum = append(s.Enum, jsonWord(name))
	}
	if *v.to != "" {
		s.Default = jsonWord(string(*v.to))
	}
	return s
}

func (prose) schema() *jsonSchema {
	return &jsonSchema{Type: []string{"string", "number", "boolean", "null"}, MaxLength: maxTextLength}
}

func (paragraphs) schema() *jsonSchema {
	s := prose{}.schema()
	s.MaxLength = maxHeaderLength
	return s
}

func (sectionName) schema() *jsonSchema {
	return &jsonSchema{Type: []string{"string"}, Pattern: sectionPattern.String(), MaxLength: maxNameLength}
}

func (poolName) schema() *jsonSchema {
	return &jsonSchema{
		Type: []string{"string", "integer", "boolean"}, Minimum: new(int64(0)),
		Pattern: poolNamePattern.String(), MaxLength: maxNameLength,
	}
}

func (packageName) schema() *jsonSchema {
	return &jsonSchema{Type: []string{"string"}, Pattern: packageNamePattern.String(), MaxLength: maxNameLength}
}
