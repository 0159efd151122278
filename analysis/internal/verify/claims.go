package verify

import (
	"slices"

	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/ipcg"
)

// withClaimsSpelledOut turns the one push and the one pop of a flow, if they are of the body alone and in one
// scope, into assignments to a property. Otherwise a claim check is a program like any other.
func withClaimsSpelledOut(x *ipcg.Index) *ipcg.Index {
	var steps []*ipcg.Node
	for _, n := range x.Flow.Nodes {
		if n.Pattern == ipcg.PatternClaimCheck {
			steps = append(steps, n)
		}
	}
	other := func(n *ipcg.Node) bool {
		return nodes.Argument(n, "filter") != "body" || nodes.Argument(n, "key") != "" || n.Own.Opaque != ""
	}
	if len(steps) != 2 || steps[0].Scope != steps[1].Scope || slices.ContainsFunc(steps, other) || steps[0].Operation == steps[1].Operation {
		return x
	}
	claim := ipcg.Named(ipcg.Property, "claim check")
	copies := func(to, from ipcg.Element, op ipcg.Op) ipcg.Assignment {
		value := &ipcg.Expression{Language: "simple", Tree: &ipcg.Term{Op: op, Text: from.Name}, Effects: ipcg.Effects{Reads: ipcg.Set{from}}}
		return ipcg.Assignment{Key: "copy", Target: to, Value: value}
	}
	rows := map[string][]ipcg.Assignment{
		"push": {copies(claim, body, ipcg.OpBody)},
		"pop":  {copies(body, claim, ipcg.OpProperty), {Key: "remove", Target: claim}},
	}
	var edits []ipcg.Edit
	for _, n := range steps {
		if rows[n.Operation] == nil {
			return x
		}
		spelled := &ipcg.Node{ID: n.ID, Name: n.Name, Type: ipcg.Processor, Pattern: ipcg.PatternModifier, Assignments: rows[n.Operation], Gives: n.Gives}
		edits = append(edits, ipcg.Edit{Op: ipcg.Configure, Node: n.ID, Step: spelled})
	}
	return edited(x, edits)
}
