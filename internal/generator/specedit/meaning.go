package specedit

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/generator/specyaml"
	"github.com/mmgen/mmgen/spec"
)

// SetVariant returns the file of a family, changed so that one variant is the manager that want
// describes. It is read back, to be sure that all the family's other managers are as they were.
func SetVariant(data []byte, family *spec.Spec, name string, want *spec.Spec) ([]byte, error) {
	changed := *family
	changed.Variants = slices.Clone(family.Variants)
	for i, v := range changed.Variants {
		if v.Variant == name {
			changed.Variants[i] = new(*want)
			changed.Variants[i].Variant = name
		}
	}
	edited, err := describeVariant(data, want, name)
	if err == nil {
		err = verify(edited, &changed)
	}
	if err == nil {
		return edited, nil
	}
	// Another key may use an anchor that lies in the variant.
	if data, err = Reformat(data); err != nil {
		return nil, err
	}
	if edited, err = describeVariant(data, want, name); err != nil {
		return nil, err
	}
	return edited, verify(edited, &changed)
}

// KeepVariants returns a file whose top-level keys have changed, with each variant made to mean what it does in family.
func KeepVariants(data []byte, family *spec.Spec) (_ []byte, err error) {
	for _, v := range family.Variants {
		if data, err = describeVariant(data, v, v.Variant); err != nil {
			return nil, err
		}
	}
	for _, v := range family.Variants {
		if err := verifyOne(data, v); err != nil {
			return nil, err
		}
	}
	return data, nil
}

// CopyVariants returns a file that specyaml wrote, with the key variants of another added to it.
func CopyVariants(to, from []byte) ([]byte, error) {
	d := Open(from)
	e := d.find("variants")
	if e == nil {
		return to, d.err
	}
	text, err := encode(&yaml.Node{Kind: yaml.MappingNode, Content: []*yaml.Node{plain(e.key, true), plain(e.value, true)}}, 2)
	return slices.Concat(to, text), err
}

// describeVariant writes the keys in which a variant differs from want.
func describeVariant(data []byte, want *spec.Spec, name string) ([]byte, error) {
	// A new key can change the default of another, which the next round then writes too.
	const rounds = 4
	for round := range rounds {
		have, err := readBack(data, want, name)
		if err != nil {
			return nil, err
		}
		if extra := surplus(have, want); extra != "" {
			return nil, fmt.Errorf("variant %s would have to do without %s, which no key of a variant can remove", name, extra)
		}
		changes := changesBetween(spelledOut(have), spelledOut(want))
		if len(changes) == 0 {
			break
		}
		if round == 0 {
			changes = onlyStated(changes, have, want)
		}
		d := Open(data)
		d.ChangeVariant(name, changes)
		if data, err = d.Bytes(); err != nil {
			return nil, err
		}
	}
	return data, nil
}

// onlyStated leaves out the figures that want leaves to the layout, since they may come right by themselves.
func onlyStated(changes []specyaml.Change, have, want *spec.Spec) []specyaml.Change {
	stated := changesBetween(have, want)
	return slices.DeleteFunc(changes, func(c specyaml.Change) bool {
		return !slices.ContainsFunc(stated, func(s specyaml.Change) bool { return s.Value == c.Value && slices.Equal(s.Path, c.Path) })
	})
}

// surplus names something that have has and want lacks, and that no key can take away.
func surplus(have, want *spec.Spec) string {
	for _, p := range have.Pools {
		if !slices.ContainsFunc(want.Pools, func(q spec.Pool) bool { return q.Name == p.Name }) {
			return "pool " + p.Name
		}
	}
	for _, q := range have.Queues {
		if !slices.ContainsFunc(want.Queues, func(r spec.Queue) bool { return r.Name == q.Name }) {
			return "queue " + q.Name
		}
	}
	if want.Static && !have.Static {
		return "the heap"
	}
	return ""
}

func verify(data []byte, family *spec.Spec) error {
	errs := []error{verifyOne(data, family)}
	for _, v := range family.Variants {
		errs = append(errs, verifyOne(data, v))
	}
	return cmp.Or(errs...)
}

func verifyOne(data []byte, want *spec.Spec) error {
	have, err := readBack(data, want, want.Variant)
	if err != nil {
		return err
	}
	if !slices.Equal(have.Regions, want.Regions) {
		return fmt.Errorf("heap.regions of %s would change", cmp.Or(want.Variant, "the spec"))
	}
	have, want = spelledOut(have), spelledOut(want)
	if left := slices.Concat(changesBetween(have, want), changesBetween(want, have)); len(left) > 0 {
		return fmt.Errorf("%s of %s would change", strings.Join(left[0].Path, "."), cmp.Or(want.Variant, "the spec"))
	}
	return nil
}

// readBack returns a variant of a file, or for an empty name the spec above them. Parse sizes no type, so like lends those sizes.
func readBack(data []byte, like *spec.Spec, name string) (*spec.Spec, error) {
	s, err := spec.Parse("the result", data)
	if err != nil {
		return nil, err
	}
	all := append([]*spec.Spec{s}, s.Variants...)
	i := slices.IndexFunc(all, func(v *spec.Spec) bool { return v.Variant == name })
	if i < 0 {
		return nil, errors.New("there is no variant " + name)
	}
	s = all[i]
	for i, p := range s.Pools {
		if j := slices.IndexFunc(like.Pools, func(q spec.Pool) bool { return q.Name == p.Name }); j >= 0 {
			s.Pools[i].Size = cmp.Or(p.Size, like.Pools[j].Size)
		}
	}
	return s, nil
}

// spelledOut returns s with the figures that the layout would choose, so that two specs compare by the managers that they give.
func spelledOut(s *spec.Spec) *spec.Spec {
	full := *s
	full.Version, full.Pools = 2, slices.Clone(s.Pools)
	l, err := layout.New(s)
	if err != nil {
		return &full // a spec that is half edited may not fit yet
	}
	full.Heap.Size, full.Buffers, full.Shares = l.Arena, l.Buffers, l.Shares
	for _, p := range l.Pools {
		full.Pools[p.Index].Chunk = p.ChunkLen
	}
	for _, p := range l.Arrays() {
		full.Pools[p.Index].Initial = 0 // the key is refused there, so it must never differ
	}
	return &full
}
