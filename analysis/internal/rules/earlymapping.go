package rules

import (
	"github.com/reco/reco/analysis/internal/cfg"
	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/analysis/internal/rewrite"
	"github.com/reco/reco/ipcg"
)

var earlyMapping = &rewrite.Rule{
	ID:  "early-mapping",
	Doc: "Moves a mapping or stylesheet that makes the message smaller in front of steps that need nothing of the body.",
	Requires: []string{
		"The mapping puts out fewer elements than it gets, and passes a step whose cost depends on them, such as a router or a log.",
		"It is not opaque, and has no side effect.",
		"The steps that it passes do not touch the body, and set nothing that it or the runtime reads. A router is passed with all its branches.",
		"No handler or caller sees the body when one of them fails.",
		"If they can fail or have side effects, the mapping cannot fail before them; valid-input grants that.",
	},
	Before:  "router ─ kind = 'a' → set target A ┬ map to 3 of 70 elements → send\n       └ otherwise  → set target B ┘",
	After:   "map to 3 of 70 elements → router ─ kind = 'a' → set target A ┬ send\n                                 └ otherwise  → set target B ┘",
	Measure: rewrite.Cost,
	Find: func(f *facts.Facts) (matches []rewrite.Match) {
		for _, n := range f.Flow.Nodes {
			if (n.Pattern == ipcg.PatternMapping || n.Pattern == ipcg.PatternXSLT) && n.Body.Output != nil {
				matches = append(matches, moveEarlier(f, n, billed)...)
			}
		}
		return matches
	},
}

// billed is what a move takes off the flow's bill.
func billed(f *facts.Facts, _ *ipcg.Node, _ []*ipcg.Node, edit ipcg.Edit) float64 {
	flow, err := f.Flow.Apply(edit)
	if err != nil {
		return 0
	}
	return f.Bill().Total - f.BillOf(cfg.Build(flow.Index())).Total
}
