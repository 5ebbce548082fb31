package plan

import (
	"fmt"
	"strconv"
	"strings"
)

// Text returns the plan as tables for a terminal.
func (p *Plan) Text() string {
	parts := []string{p.sectionText()}
	if len(p.Pools) > 0 {
		parts = append(parts, p.poolText())
	}
	if p.Heap != nil {
		parts = append(parts, p.Heap.text())
	}
	return strings.Join(append(parts, p.bookkeepingText()), "\n")
}

func (p *Plan) sectionText() string {
	t := table{{"Section", "Bytes", "Align"}}
	for _, s := range p.Sections {
		row := []string{s.Name, strconv.Itoa(s.Bytes), strconv.Itoa(s.Align)}
		if s.Address != nil {
			row = append(row, fmt.Sprintf("in %s at 0x%08x", s.Bank, *s.Address))
		} else if s.Bank != "" {
			row = append(row, "in "+s.Bank)
		}
		t = append(t, row)
	}
	return append(t, []string{"RAM in all", strconv.Itoa(p.RAMBytes)}).String()
}

func (p *Plan) poolText() string {
	t := table{{"Pool", "Kind", "Size", "Stride", "Chunk", "Reserve", "Initial", "Count", "Bytes at Init", "When full"}}
	for _, pool := range p.Pools {
		row := []string{pool.Name, string(pool.Kind), strconv.Itoa(pool.Size), strconv.Itoa(pool.Stride), "-", "-", "-"}
		if pool.Chunk > 0 {
			copy(row[4:], []string{strconv.Itoa(pool.Chunk), strconv.Itoa(pool.Reserve), strconv.Itoa(pool.Initial)})
		}
		t = append(t, append(row, strconv.Itoa(pool.Count), fmt.Sprint(pool.InitialBytes), fmt.Sprint(pool.FullBytes)))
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
	return t.String() + fmt.Sprintf("\nAt most at once: tasks %d, buffers %d, blocks %d, shares %d\n", h.Tasks, h.Buffers, h.Blocks, h.Shares)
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
		fmt.Fprintf(&text, "%-*s", widths[0], row[0])
		for i := 1; i < len(row); i++ {
			if i < len(widths) {
				fmt.Fprintf(&text, "  %*s", widths[i], row[i])
			} else {
				text.WriteString("  " + row[i])
			}
		}
		text.WriteByte('\n')
	}
	return text.String()
}
