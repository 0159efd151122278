package builtin

import (
	"fmt"
	"slices"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/analysis/internal/rewrite"
	"github.com/reco/reco/ipcg"
)

// adopt makes rules of the engine out of foreign ones.
func adopt(foreign []*analysis.Rule) (adopted []*rewrite.Rule, _ error) {
	for _, r := range foreign {
		measure, err := objective(r.Objective)
		if err != nil {
			return nil, fmt.Errorf("rule %s: %w", r.ID, err)
		}
		adopted = append(adopted, &rewrite.Rule{ID: r.ID, Doc: r.Doc, Measure: measure, Find: func(f *facts.Facts) (matches []rewrite.Match) {
			for _, m := range r.Find(f.Index) {
				matches = append(matches, distrust(f, m))
			}
			return matches
		}})
	}
	return adopted, nil
}

// distrust lets nothing that a foreign rule says about a step reach the checker.
func distrust(f *facts.Facts, m analysis.Match) rewrite.Match {
	match := rewrite.Match{Steps: m.Steps, Elements: m.Elements, Summary: m.Summary, Assumes: m.Assumes}
	edits := slices.Clone(m.Edits)
	for i, e := range edits {
		call := plainCall(e.Step)
		if e.Step != nil && call == nil || e.Gather != nil || e.Op == ipcg.Configure || e.Op == ipcg.Wrap || len(e.Files) > 0 {
			match.Obstacle = "it adds or reconfigures a step, and only the rule's own word says what that does"
			return match
		}
		edits[i].Step = call
	}
	after, err := f.Flow.Apply(edits...)
	if err != nil {
		match.Objection = "the edit cannot be made: " + err.Error()
	} else if found := after.Index().Check(); len(found) > len(f.Check()) {
		match.Objection = "the result would be incorrect: " + found[0].Message
	} else {
		match.Edits = edits
	}
	return match
}

// plainCall builds a call of a local process anew from its names, or returns nil for any other step.
func plainCall(n *ipcg.Node) *ipcg.Node {
	if n == nil || n.Pattern != ipcg.PatternProcessCall || n.Invokes == nil || n.Invokes.Mode != ipcg.CallOnce {
		return nil
	}
	return &ipcg.Node{
		ID: n.ID, Name: n.Name, Type: ipcg.Processor, Pattern: ipcg.PatternProcessCall, Operation: "call",
		Program: "call " + n.Invokes.Scope, Invokes: &ipcg.Invocation{Scope: n.Invokes.Scope, Mode: ipcg.CallOnce},
	}
}
