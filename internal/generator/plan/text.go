package plan

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

// Text returns the plan as tables for a terminal.
func (p *Plan) Text() string {
	var parts []string
	if len(p.Variants) > 0 {
		parts = append(parts, p.familyText())
	}
	parts = append(parts, p.layerText(), p.sectionText())
	if len(p.Pools) > 0 {
		parts = append(parts, p.poolText())
	}
	if len(p.Queues) > 0 {
		parts = append(parts, p.queueText())
	}
	if p.Heap != nil {
		parts = append(parts, p.Heap.text())
	}
	if p.Heap != nil && len(p.Heap.Regions) > 0 {
		parts = append(parts, p.regionText())
	}
	if p.Limits != nil {
		parts = append(parts, p.limitText())
	}
	return strings.Join(append(parts, p.bookkeepingText()), "\n")
}

func (p *Plan) layerText() string {
	t := table{{"Layer"}}
	for _, l := range p.Layers {
		t = append(t, []string{l.Title(), "from " + strings.Join(l.Keys, ", ")})
	}
	return t.String()
}

// Where tells what the spec asked of a section's place, if anything.
func (s Section) Where() string {
	var words []string
	if in := cmp.Or(s.Bank, s.LinkerSection); in != "" {
		words = append(words, "in "+in)
	}
	if s.Address != nil {
		words = append(words, fmt.Sprintf("at 0x%08x", *s.Address))
	}
	if s.Uncached {
		words = append(words, "uncached")
	}
	return strings.Join(words, " ")
}

func (p *Plan) sectionText() string {
	t := table{{"Section", "Bytes", "Align"}}
	for _, s := range p.Sections {
		row := []string{s.Name, strconv.Itoa(s.Bytes), strconv.Itoa(s.Align)}
		if where := s.Where(); where != "" {
			row = append(row, where)
		}
		t = append(t, row)
	}
	t = append(t, []string{"RAM in all", strconv.Itoa(p.RAMBytes)})
	if p.Budget != nil {
		t = append(t, []string{"left of the budget", strconv.Itoa(p.Budget.RAMBytes - p.RAMBytes)})
	}
	return t.String()
}

func (p *Plan) poolText() string {
	t := table{{"Pool", "Kind", "Size", "Stride", "Chunk", "Reserve", "Initial", "Count", "Bytes at Init", "When full"}}
	for _, pool := range p.Pools {
		row := []string{pool.Name, string(pool.Kind), strconv.Itoa(pool.Size), strconv.Itoa(pool.Stride), "-", "-", "-"}
		if pool.Static {
			row[1] = "static"
		}
		if pool.Chunk > 0 {
			copy(row[4:], []string{strconv.Itoa(pool.Chunk), strconv.Itoa(pool.Reserve), strconv.Itoa(pool.Initial)})
		}
		t = append(t, append(row, strconv.Itoa(pool.Count), fmt.Sprint(pool.InitialBytes), fmt.Sprint(pool.FullBytes)))
	}
	return t.String()
}

func (p *Plan) queueText() string {
	t := table{{"Queue", "Depth"}}
	for _, q := range p.Queues {
		t = append(t, []string{q.Name, strconv.Itoa(q.Depth)})
	}
	return t.String()
}

func (p *Plan) regionText() string {
	t := table{{"Region", "Bytes", "Pools at Init", "The rest"}}
	for i, r := range p.Heap.Regions {
		where := r.Section + " " + p.Sections[i].Where()
		t = append(t, []string{strconv.Itoa(i), strconv.Itoa(r.Bytes), strconv.Itoa(r.InitialBytes), strconv.Itoa(r.Bytes - r.InitialBytes), where})
	}
	return t.String()
}

func (h *Heap) text() string {
	t := table{{"Arena", "Pools", "The rest"}}
	row := func(when string, pools int64) {
		rest := int64(h.Bytes) - pools
		cells := []string{when, fmt.Sprint(pools), fmt.Sprint(max(rest, 0))}
		if rest < 0 {
			cells = append(cells, fmt.Sprintf("%d more than the arena: the pools take turns", -rest))
		}
		t = append(t, cells)
	}
	row("idle and reclaimed", h.ReserveBytes)
	row("after Init", h.InitialBytes)
	row("every pool full", h.FullBytes)
	return t.String()
}

func (p *Plan) limitText() string {
	text := fmt.Sprintf("At most at once: tasks %d, buffers %d", p.Limits.Tasks, p.Limits.Buffers)
	if p.Heap != nil {
		text += fmt.Sprintf(", blocks %d", p.Limits.Blocks)
	}
	if p.Limits.Shares > 0 {
		text += fmt.Sprintf(", shares %d", p.Limits.Shares)
	}
	return text + "\n"
}

func (p *Plan) bookkeepingText() string {
	t := table{{"Bookkeeping", "Entries", "Bytes"}}
	for _, part := range p.Bookkeeping {
		entries := "-"
		if part.Entries > 0 {
			entries = strconv.Itoa(part.Entries)
		}
		t = append(t, []string{part.Name, entries, strconv.Itoa(part.Bytes)})
	}
	return t.String()
}

// table is a heading and rows. Names stand left and figures right, which
// text/tabwriter cannot mix. A cell past the heading's last is a remark.
type table [][]string

func (t table) String() string {
	widths := make([]int, len(t[0]))
	for _, row := range t {
		for i, cell := range row[:min(len(row), len(widths))] {
			widths[i] = max(widths[i], len(cell))
		}
	}
	var text strings.Builder
	for _, row := range t {
		line := fmt.Sprintf("%-*s", widths[0], row[0])
		for i := 1; i < len(row); i++ {
			if i < len(widths) {
				line += fmt.Sprintf("  %*s", widths[i], row[i])
			} else {
				line += "  " + row[i]
			}
		}
		text.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return text.String()
}
