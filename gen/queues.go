package gen

import (
	"github.com/dave/jennifer/jen"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

func queueConstant(q spec.Queue) string { return "Queue" + q.Ident }

func writeQueues(f *jen.File, l *layout.Layout) {
	if len(l.Spec.Queues) > 0 {
		comment(f, "These are the spec's queues.")
		f.Const().DefsFunc(func(g *jen.Group) {
			for i, q := range l.Spec.Queues {
				g.Id(queueConstant(q)).Id("Queue").Op("=").Lit(i+1).Commentf("up to %d messages", q.Depth)
			}
		}).Line()
	}
	comment(f, "queueSpecs has the place of each queue's ring, starting with Queue 1.")
	f.Var().Id("queueSpecs").Op("=").Index(jen.Id("queueCount")).Id("queueSpec").CustomFunc(onePerLine, func(g *jen.Group) {
		for i, q := range l.Spec.Queues {
			g.Values(field("start", jen.Lit(l.MessagesBefore(i))), field("depth", jen.Lit(q.Depth)))
		}
	})
}
