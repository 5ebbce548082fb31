package main

import (
	"errors"
	"fmt"

	"github.com/mmgen/mmgen/internal/generator/measure"
)

// A pair is a get and a free on the mixed workload.
type pair struct {
	label                 string
	get, free, pin, unpin measure.Reading
}

func pairOf(label string, r *measure.Report, scene, get, free string) (pair, error) {
	p := pair{label, r.Reading(scene, get), r.Reading(scene, free), r.Reading(scene, "Pin"), r.Reading(scene, "Unpin")}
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
	return rounded(r.Mean()) + " / " + number(r.Worst)
}

// ourPairs are mmgen's rows of the mixed table.
type ourPairs struct{ raw, pool, growing, heap, firstFit pair }

func (l *lab) ourPairs() (ourPairs, error) {
	c, err := l.calls(rawOnly, defaults, variant)
	if err != nil {
		return ourPairs{}, err
	}
	var p ourPairs
	var errs [5]error
	p.raw, errs[0] = pairOf("raw pool", c[0].Report, "mixed, raw", "GetRaw", "FreeRaw")
	p.pool, errs[1] = pairOf("managed pools, `TryGet`", c[1].Report, "mixed, pools", "TryGet", "Free")
	p.growing, errs[2] = pairOf("managed pools that start empty, `Get`", c[1].Report, "mixed, growing pools", "Get", "Free")
	p.heap, errs[3] = pairOf("heap, `tlsf`", c[1].Report, "mixed, heap", "Alloc", "Free")
	p.firstFit, errs[4] = pairOf("heap, `first-fit`", c[2].Report, "mixed, heap", "Alloc", "Free")
	return p, errors.Join(errs[:]...)
}

// quotedMixed are peers whose code is not in this project. The page says how they were built.
var quotedMixed = table{
	{"*ThreadX block pool, no checks*", "17 / 17", "19 / 19", "36", "12"},
	{"*ThreadX block pool, as shipped*", "31 / 31", "32 / 32", "63", "12"},
	{"*o1heap*", "147 / 173", "76 / 144", "223", "166"},
	{"*TLSF*", "194 / 290", "113 / 225", "307", "283"},
	{"*FreeRTOS `heap_4`*", "221 / 460", "153 / 277", "374", "29"},
	{"*ThreadX byte pool*", "1,304 / 3,221", "53 / 53", "1,357", "51"},
}

func (l *lab) mixedTable() (table, error) {
	ours, err := l.ourPairs()
	if err != nil {
		return nil, err
	}
	peers, err := l.peerReport()
	if err != nil {
		return nil, err
	}
	newlib, err := pairOf("newlib `malloc`", peers, "mixed, newlib", "malloc", "free")
	if err != nil {
		return nil, err
	}
	tinygo, err := pairOf("TinyGo `make`", peers, "mixed, TinyGo", "make", "")
	if err != nil {
		return nil, err
	}
	t := table{{"", "Get: mean / worst", "Free: mean / worst", "Pair", "Masked"}}
	for _, p := range []pair{ours.raw, ours.pool, ours.growing, ours.heap, ours.firstFit} {
		p.label = "**mmgen** " + p.label
		t = append(t, p.row())
	}
	return append(append(t, newlib.row(), tinygo.row()), quotedMixed...), nil
}

func (l *lab) pinnedTable() (table, error) {
	ours, err := l.ourPairs()
	if err != nil {
		return nil, err
	}
	t := table{{"", "Pin: mean / worst", "Unpin: mean / worst", "Get, Pin, Unpin and Free", "Masked"}}
	for _, p := range []pair{ours.pool, ours.heap} {
		t = append(t, []string{
			p.label, meanAndWorst(p.pin), meanAndWorst(p.unpin),
			rounded(p.mean() + p.pin.Mean() + p.unpin.Mean()), number(max(p.masked(), p.pin.Masked, p.unpin.Masked)),
		})
	}
	return t, nil
}
