package plan

import (
	"slices"
	"strconv"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/layout"
)

// untagged heads the column of the manager that a build without a variant's tag gets.
const untagged = "(no tag)"

// WithVariants returns the plan of a layout, and in it those of its spec's variants.
func WithVariants(l *layout.Layout) (*Plan, error) {
	p := New(l)
	for _, v := range l.Spec.Variants {
		vl, err := layout.New(v)
		if err != nil {
			return nil, err
		}
		p.Variants = append(p.Variants, New(vl))
	}
	return p, nil
}

// SideBySide returns a heading and rows, with a column for p and one for each of its variants.
// A row that applies to none of them is left out.
func (p *Plan) SideBySide() [][]string {
	const none = "-"
	family := append([]*Plan{p}, p.Variants...)
	rows := [][]string{{"Variant", untagged}}
	for _, v := range p.Variants {
		rows[0] = append(rows[0], v.Variant)
	}
	for _, title := range rowTitles(family) {
		row := []string{title}
		for _, member := range family {
			cell := none
			if i := slices.IndexFunc(member.facts(), func(f fact) bool { return f.title == title }); i >= 0 {
				cell = member.facts()[i].value
			}
			row = append(row, cell)
		}
		rows = append(rows, row)
	}
	return rows
}

// A fact is one cell of the comparison.
type fact struct {
	group        int // facts of a lower group come first
	title, value string
}

// The groups, in order.
const (
	aboutTarget = iota
	aboutRAM
	aboutRegions
	aboutBudget
	aboutPools
	aboutQueues
	aboutLimits
	aboutLayers
)

func (p *Plan) facts() []fact {
	number := strconv.Itoa
	facts := []fact{
		{aboutTarget, "target", string(p.Target)},
		{aboutRAM, "RAM in all", number(p.RAMBytes)},
		{aboutRAM, "bookkeeping", number(p.Sections[len(p.Sections)-1].Bytes)},
	}
	if p.Heap != nil {
		facts = append(facts, fact{aboutRAM, "arena", number(p.Heap.Bytes)})
		for i, r := range p.Heap.Regions {
			facts = append(facts, fact{aboutRegions, "region " + number(i), strings.TrimSpace(number(r.Bytes) + " " + p.Sections[i].Where())})
		}
	}
	if b := p.Budget; b != nil {
		facts = append(facts, fact{aboutBudget, "budget", number(b.RAMBytes)}, fact{aboutBudget, "left of it", number(b.RAMBytes - p.RAMBytes)})
	}
	for _, pool := range p.Pools {
		facts = append(facts, fact{aboutPools, "pool " + pool.Name, number(pool.Count) + " x " + number(pool.Size)})
	}
	for _, q := range p.Queues {
		facts = append(facts, fact{aboutQueues, "queue " + q.Name, "depth " + number(q.Depth)})
	}
	if p.Limits != nil {
		facts = append(facts, fact{aboutLimits, "most tasks", number(p.Limits.Tasks)}, fact{aboutLimits, "most buffers", number(p.Limits.Buffers)})
	}
	for _, l := range p.Layers {
		facts = append(facts, fact{aboutLayers, "layer " + l.Title(), "yes"})
	}
	return facts
}

func rowTitles(family []*Plan) (titles []string) {
	var all []fact
	for _, member := range family {
		all = append(all, member.facts()...)
	}
	slices.SortStableFunc(all, func(a, b fact) int { return a.group - b.group })
	for _, f := range all {
		if !slices.Contains(titles, f.title) {
			titles = append(titles, f.title)
		}
	}
	return titles
}

func (p *Plan) familyText() string {
	return table(p.SideBySide()).String() + "\nWhat follows is the manager with no tag. For another, add --variant NAME.\n"
}
