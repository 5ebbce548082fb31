package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mmgen/mmgen/internal/generator/measure"
)

// A pair is a get and a free on the mixed workload.
type pair struct {
	label     string
	get, free measure.Reading
}

func pairOf(label string, r *measure.Report, scene, get, free string) (pair, error) {
	p := pair{label, r.Reading(scene, get), r.Reading(scene, free)}
	if p.get.Calls == 0 || r.Figures[scene] != 0 {
		return p, fmt.Errorf("%s: %d of %d requests were refused, so the figures would not be the workload's", label, r.Figures[scene], p.get.Calls)
	}
	return p, nil
}

func (p pair) mean() float64 { return p.get.Mean() + p.free.Mean() }
func (p pair) masked() int   { return max(p.get.Masked, p.free.Masked) }

func (p pair) row() []string {
	return []string{p.label, meanAndWorst(p.get), meanAndWorst(p.free), rounded(p.mean()), number(p.masked())}
}

func meanAndWorst(r measure.Reading) string {
	if r.Calls == 0 {
		return "none"
	}
	return rounded(r.Mean()) + "/" + number(r.Worst)
}

// ourPairs are mmgen's rows.
var ourPairs = []struct {
	label            string
	subject          subject
	scene, get, free string
}{
	{"raw pool", rawOnly, "mixed, raw", "GetRaw", "FreeRaw"},
	{"static pools, `TryGet`", staticPools, "mixed, pools", "TryGet", "Free"},
	{"static pools, `TryTake`", staticPools, "mixed, pools, pinned", "TryTake", "Release"},
	{"pools in the heap, `TryGet`", heapPools, "mixed, pools", "TryGet", "Free"},
	{"pools in the heap, `TryTake`", heapPools, "mixed, pools, pinned", "TryTake", "Release"},
	{"`Alloc`, `tlsf`", heapPools, "mixed, heap", "Alloc", "Free"},
	{"`Alloc`, `first-fit`", firstFitter, "mixed, heap", "Alloc", "Free"},
	{"version 1, `TryGet`", version1, "mixed, pools", "TryGet", "Free"},
	{"version 1, `Alloc`", version1, "mixed, heap", "Alloc", "Free"},
}

var mixedSubjects = []subject{rawOnly, staticPools, heapPools, firstFitter, version1}

// quotedMixed are peers whose code is not in this project. The page says how they were built.
var quotedMixed = table{
	{"*ThreadX block pool, no checks*", "17/17", "19/19", "36", "12"},
	{"*ThreadX block pool, as shipped*", "31/31", "32/32", "63", "12"},
	{"*o1heap*", "147/173", "76/144", "223", "166"},
	{"*TLSF*", "194/290", "113/225", "307", "283"},
	{"*FreeRTOS `heap_4`*", "221/460", "153/277", "374", "29"},
	{"*ThreadX byte pool*", "1,304/3,221", "53/53", "1,357", "51"},
}

func (l *lab) mixedTable() (t table, _ []target, _ error) {
	all, err := remembered(l.mixed, mixedSubjects, func(s subject) (*measure.Calls, error) {
		return l.play(s, measure.Scenes{Mixed: true})
	})
	if err != nil {
		return nil, nil, err
	}
	t = table{{"", "Get: mean/worst", "Free: mean/worst", "Pair", "Masked"}}
	for _, row := range ourPairs {
		p, err := pairOf("**mmgen** "+row.label, all[slices.Index(mixedSubjects, row.subject)].Report, row.scene, row.get, row.free)
		if err != nil {
			return nil, nil, err
		}
		t = append(t, p.row())
	}
	peers, err := l.peerReport()
	if err != nil {
		return nil, nil, err
	}
	newlib, newlibErr := pairOf("newlib `malloc`", peers, "mixed, newlib", "malloc", "free")
	tinygo, tinygoErr := pairOf("TinyGo `make`", peers, "mixed, TinyGo", "make", "")
	return append(append(t, newlib.row(), tinygo.row()), quotedMixed...), nil, errors.Join(newlibErr, tinygoErr)
}
