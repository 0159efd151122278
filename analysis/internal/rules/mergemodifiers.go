package rules

import (
	"fmt"
	"slices"

	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/analysis/internal/rewrite"
	"github.com/reco/reco/ipcg"
)

var mergeModifiers = &rewrite.Rule{
	ID: "merge-modifiers",
	Doc: "Joins two Content Modifiers that follow each other. Rows of one table run from top to bottom, but SAP does not say " +
		"in which order the tables for headers, properties and body run, so no such order may matter. In a Camel route, a " +
		"setHeader joins a setHeaders next to it, and likewise for variables; Reco adds no setHeaders, which older releases lack.",
	Requires: []string{
		"Only the first step leads to the second, and one of them can hold the rows of the other: they have the same version.",
		"They do not set the same name, nor both the body, and have at most 1,000 rows together.",
		"No row reads what a row in another table of the other step sets.",
		"Of two such rows, at most one can fail or has a side effect, and no handler or sender would see the other's change after that failure.",
		"No row can fail if a handler retries the step or goes on behind it.",
	},
	Before: "set header region → set property depot → send",
	After:  "set header region, property depot → send",
	Find: func(f *facts.Facts) []rewrite.Match {
		var matches []rewrite.Match
		taken := map[*ipcg.Node]bool{}
		for _, first := range f.Flow.Nodes {
			if !holdsRows(f, first) {
				continue
			}
			second := f.Node(f.Out(first)[0].To)
			if !holdsRows(f, second) || taken[first] || taken[second] {
				continue
			}
			if m, found := joinRows(f, first, second); found {
				matches = append(matches, m)
				taken[first], taken[second] = m.Objection+m.Obstacle == "", m.Objection+m.Obstacle == ""
			}
		}
		return matches
	},
}

// maxRows is the most that the importers take in one step.
const maxRows = 1000

func holdsRows(f *facts.Facts, n *ipcg.Node) bool {
	return n.Pattern == ipcg.PatternModifier && len(n.Assignments) > 0 && n.Program == "" && portable(f, n)
}

func takesRows(n, from *ipcg.Node) bool {
	return !slices.ContainsFunc(from.Assignments, func(row ipcg.Assignment) bool { return !slices.Contains(n.Takes, row.Form) })
}

func joinRows(f *facts.Facts, first, second *ipcg.Node) (m rewrite.Match, found bool) {
	kept, gone, op := first, second, ipcg.AppendRows
	// The step with more rows stays, with its name, if it can.
	if takesRows(second, first) && (!takesRows(first, second) || len(second.Assignments) > len(first.Assignments)) {
		kept, gone, op = second, first, ipcg.PrependRows
	}
	m = rewrite.Match{
		Steps:   ids([]*ipcg.Node{first, second}),
		Edits:   []ipcg.Edit{{Op: op, Node: gone.ID, Target: kept.ID}, {Op: ipcg.BypassNode, Node: gone.ID}},
		Summary: fmt.Sprintf("Move the rows of %s into %s, and remove the step.", facts.Label(gone), facts.Label(kept)),
	}
	if !takesRows(kept, gone) {
		if !f.Flow.Engine.Editor.Draws() {
			return m, false
		}
		m.Obstacle = "the steps are of different versions; update both in the editor first"
	}
	if len(first.Assignments)+len(second.Assignments) > maxRows {
		m.Objection = fmt.Sprintf("the step would have more than %d rows", maxRows)
		return m, true
	}
	for _, a := range first.Assignments {
		for _, b := range second.Assignments {
			if m.Objection = clash(f, first, second, a, b); m.Objection != "" {
				return m, true
			}
		}
	}
	if (f.Effects(first).MayFail || f.Effects(second).MayFail) && slices.ContainsFunc(f.Flow.Scopes, returnsToStep) {
		m.Objection = "a row can fail, and the handler would then repeat or skip the rows of both steps"
	}
	return m, true
}

func returnsToStep(s *ipcg.Scope) bool {
	h := s.Handler
	return h != nil && (h.Retries != 0 || h.Resume == ipcg.ResumeStep || h.Resume == ipcg.ResumeUnknown)
}

// clash says why the row a of the first step and the row b of the second cannot stand in one step.
func clash(f *facts.Facts, first, second *ipcg.Node, a, b ipcg.Assignment) string {
	if a.Target.Overlaps(b.Target) {
		return "both steps change the " + b.Target.String()
	}
	if a.Group == b.Group {
		return ""
	}
	x, y := a.Effects(), b.Effects()
	const open = ", and in one step the order of their tables is open"
	loud := func(e ipcg.Effects) bool { return e.MayFail || len(e.Side) > 0 }
	switch {
	case y.Reads.Overlaps(x.Writes...):
		return fmt.Sprintf("the row for the %s may read the %s%s", b.Target, a.Target, open)
	case x.Reads.Overlaps(y.Writes...) || x.Writes.Overlaps(y.Writes...):
		return fmt.Sprintf("the row for the %s may read the %s before it changes%s", a.Target, b.Target, open)
	case loud(x) && loud(y) && (x.MayFail || y.MayFail || slices.ContainsFunc(x.Side, func(s ipcg.SideEffect) bool { return slices.Contains(y.Side, s) })):
		return fmt.Sprintf("the rows for the %s and the %s can both fail or be seen from outside%s", a.Target, b.Target, open)
	case x.MayFail && seenOnFailure(f, first, y.Writes):
		return fmt.Sprintf("if the row for the %s fails, the %s is seen%s", a.Target, b.Target, open)
	case y.MayFail && seenOnFailure(f, second, x.Writes):
		return fmt.Sprintf("if the row for the %s fails, the %s is seen%s", b.Target, a.Target, open)
	}
	return ""
}
