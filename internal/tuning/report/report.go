// Package report writes a layout, or a replay, as one self-contained HTML page.
package report

import (
	"bytes"
	"embed"
	"fmt"
	"html/template"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/generator/plan"
	"github.com/mmgen/mmgen/internal/tuning/replay"
	"github.com/mmgen/mmgen/internal/tuning/trace"
)

var (
	//go:embed *.html
	pages embed.FS
	//go:embed page.css
	style string
	//go:embed arena.js
	script string
)

type page struct {
	Title  string
	Style  template.CSS
	Script template.JS
	*layout.Layout
	Plan   *plan.Plan
	Map    []mapped
	Parts  []part
	Replay *replayed // nil for a plan
}

type replayed struct {
	*replay.Result
	Headline string
	Ratio    float64 // of RAM to the most bytes in use
	Waste    []part
	Charts   []chart
	Leaks    []leak
	Film     film
}

type leak struct {
	trace.Leak
	Percent float64 // of the largest
}

// Plan returns the page for a layout. The name is that of its spec's file.
func Plan(name string, l *layout.Layout) ([]byte, error) { return newPage(name, l).render() }

// Replay returns the page for a replay that was filmed.
func Replay(name string, r *replay.Result) ([]byte, error) {
	p := newPage(name, r.Layout)
	p.Replay = &replayed{
		Result: r, Headline: r.Verdict(Number[int]), Ratio: float64(r.Layout.RAM) / float64(max(r.Load.PeakBytes, 1)),
		Charts: charts(r), Film: newFilm(r),
	}
	for i, s := range r.Waste() {
		p.Replay.Waste = append(p.Replay.Waste, part{Name: s.Name, Bytes: s.Bytes, Color: shareColor(i, s.Name)})
	}
	measure(p.Replay.Waste, 0)
	worst := r.Load.Leaks.Worst
	for _, l := range worst {
		p.Replay.Leaks = append(p.Replay.Leaks, leak{l, percent(l.Bytes, worst[0].Bytes)})
	}
	return p.render()
}

func newPage(name string, l *layout.Layout) *page {
	p := plan.New(l)
	return &page{Title: name, Style: template.CSS(style), Script: template.JS(script), Layout: l, Plan: p, Map: addressMap(l, p), Parts: everyByte(l)}
}

func (p *page) render() ([]byte, error) {
	t, err := template.New("page.html").Funcs(template.FuncMap{"number": Number[int], "bytes": Number[int64]}).ParseFS(pages, "*.html")
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	if err := t.Execute(&out, p); err != nil {
		return nil, fmt.Errorf("writing the report: %w", err)
	}
	return out.Bytes(), nil
}

// Number writes n with a comma between each three digits.
func Number[N int | int64](n N) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", Number(n/1000), n%1000)
}

func percent(part, whole int64) float64 { return 100 * float64(part) / float64(max(whole, 1)) }
