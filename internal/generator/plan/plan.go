// Package plan accounts for every byte of a layout, as a table and as JSON.
package plan

import (
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

// Plan is what mmgen plan prints. Scripts read its JSON, so fields are only ever added.
type Plan struct {
	Version     int         `json:"version"`
	Target      spec.Target `json:"target"`
	RAMBytes    int         `json:"ram_bytes"`
	Layers      []Layer     `json:"layers"`
	Limits      *Limits     `json:"limits,omitempty"` // absent with raw pools alone
	Sections    []Section   `json:"sections"`         // they add up to RAMBytes
	Heap        *Heap       `json:"heap,omitempty"`
	Pools       []Pool      `json:"pools"`
	Queues      []Queue     `json:"queues,omitempty"`
	Bookkeeping []Table     `json:"bookkeeping"` // they add up to the section .mm.state

	Budget   *Budget `json:"budget,omitempty"`
	Variant  string  `json:"variant,omitempty"` // its name, if this is the plan of one
	Variants []*Plan `json:"variants,omitempty"`
}

// Budget is the most that the spec allows.
type Budget struct {
	RAMBytes int `json:"ram_bytes"`
}

// Section is one piece of static memory.
type Section struct {
	Name    string  `json:"name"`
	Bytes   int     `json:"bytes"`
	Align   int     `json:"align"`
	Bank    string  `json:"bank,omitempty"`
	Address *uint32 `json:"address,omitempty"`

	LinkerSection string `json:"linker_section,omitempty"` // of a TinyGo board, as the spec names it
	Uncached      bool   `json:"uncached,omitempty"`
}

// Limits are the most that there may be at once.
type Limits struct {
	Tasks   int `json:"tasks"`
	Buffers int `json:"buffers"`
	Blocks  int `json:"blocks"`
	Shares  int `json:"shares"`
}

// Heap is the arena, and what the pools take of it.
type Heap struct {
	Bytes        int   `json:"bytes"`
	ReserveBytes int64 `json:"reserve_bytes"`
	InitialBytes int64 `json:"initial_bytes"`
	FullBytes    int64 `json:"full_bytes"` // may exceed Bytes
	Limits

	Regions []Region `json:"regions,omitempty"` // absent unless the spec lists them; they add up to Bytes
}

// Region is one piece of the arena. Its section says where it lies.
type Region struct {
	Section      string `json:"section"`
	Bytes        int    `json:"bytes"`
	InitialBytes int    `json:"initial_bytes"` // that the pools take of it at Init
}

// Queue is one queue of the spec. Its messages are part of the bookkeeping.
type Queue struct {
	Name  string `json:"name"`
	Depth int    `json:"depth"`
}

// Pool is one pool of the spec. A raw or static pool has all of its buffers for good.
type Pool struct {
	Name         string    `json:"name"`
	Kind         spec.Kind `json:"kind"`
	Static       bool      `json:"static,omitempty"`
	Size         int       `json:"size"`
	Stride       int       `json:"stride"`
	Chunk        int       `json:"chunk,omitempty"`
	Reserve      int       `json:"reserve"`
	Initial      int       `json:"initial"`
	Count        int       `json:"count"`
	ReserveBytes int64     `json:"reserve_bytes"`
	InitialBytes int64     `json:"initial_bytes"`
	FullBytes    int64     `json:"full_bytes"`
}

// Table is one part of the bookkeeping.
type Table struct {
	Name    string `json:"name"`
	Entries int    `json:"entries,omitempty"`
	Bytes   int    `json:"bytes"`
}

// New returns the plan of a layout.
func New(l *layout.Layout) *Plan {
	p := &Plan{Version: 1, Target: l.Spec.Target, RAMBytes: l.RAM, Layers: Layers(l), Pools: make([]Pool, len(l.Spec.Pools))}
	p.Variant = l.Spec.Variant
	if ram := l.Spec.Budget.RAM; ram > 0 {
		p.Budget = &Budget{RAMBytes: ram}
	}
	for _, s := range l.Sections {
		section := Section{Name: s.Name, Bytes: s.Size, Align: s.Align, Bank: s.Place.Bank, LinkerSection: s.Named, Uncached: s.Uncached}
		if s.Place.HasAddress {
			section.Address = &s.Place.Address
		}
		p.Sections = append(p.Sections, section)
	}
	p.Bookkeeping = bookkeeping(l)
	if l.Managed {
		p.Limits = &Limits{Tasks: l.Spec.Tasks, Buffers: l.Buffers, Blocks: l.Blocks, Shares: l.Shares}
	}
	if l.Heap {
		p.Heap = &Heap{Bytes: l.Arena, Limits: *p.Limits, Regions: regions(l)}
		for _, from := range l.Pools {
			pool := heapPool(from)
			p.Pools[from.Index] = pool
			p.Heap.ReserveBytes += pool.ReserveBytes
			p.Heap.InitialBytes += pool.InitialBytes
			p.Heap.FullBytes += pool.FullBytes
		}
	}
	for _, from := range l.Arrays() {
		pool, bytes := newPool(from), int64(from.ArrayBytes())
		pool.Static = from.Kind != spec.KindRaw
		pool.Reserve, pool.ReserveBytes, pool.InitialBytes, pool.FullBytes = from.Count, bytes, bytes, bytes
		p.Pools[from.Index] = pool
	}
	for _, q := range l.Spec.Queues {
		p.Queues = append(p.Queues, Queue{q.Name, q.Depth})
	}
	return p
}

func regions(l *layout.Layout) (list []Region) {
	if len(l.Spec.Regions) == 0 {
		return nil
	}
	for i, stretches := range l.Stretches() {
		r := Region{Section: l.Sections[i].Name, Bytes: l.Regions[i].Size} // the regions' sections come first
		for _, s := range stretches {
			r.InitialBytes += s.Bytes
		}
		list = append(list, r)
	}
	return list
}

func bookkeeping(l *layout.Layout) (tables []Table) {
	padding := l.Sections[len(l.Sections)-1].Size // the state comes last
	for _, t := range l.Tables {
		tables = append(tables, Table{t.Name, t.Entries, t.Bytes})
		padding -= t.Bytes
	}
	if padding > 0 {
		tables = append(tables, Table{Name: "padding", Bytes: padding})
	}
	return tables
}

func newPool(p layout.Pool) Pool {
	return Pool{
		Name: p.Name, Kind: p.Kind, Size: p.Size, Stride: p.Stride,
		Chunk: p.ChunkLen, Reserve: p.Reserve, Initial: p.Initial, Count: p.Count,
	}
}

func heapPool(from layout.Pool) Pool {
	pool, buffers := newPool(from), 0
	for _, n := range from.Chunks {
		buffers += n
		pool.FullBytes += int64(from.ChunkBytes(n))
		if buffers <= from.Reserve {
			pool.ReserveBytes = pool.FullBytes
		}
		if buffers <= from.Initial {
			pool.InitialBytes = pool.FullBytes
		}
	}
	return pool
}
