package report

import "github.com/mmgen/mmgen/internal/generator/plan"

// Variants returns a heading and rows that set a spec's variants side by side. A replay is of one manager, so it has none.
func (p *page) Variants() ([][]string, error) {
	if p.Replay != nil || len(p.Spec.Variants) == 0 {
		return nil, nil
	}
	family, err := plan.WithVariants(p.Layout)
	if err != nil {
		return nil, err
	}
	return family.SideBySide(), nil
}
