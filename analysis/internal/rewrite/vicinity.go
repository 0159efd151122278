package rewrite

import (
	"slices"

	"github.com/reco/reco/ipcg"
)

// vicinity returns the steps that some edits name, with their neighbours. It reports false unless the edits
// only bypass plain steps, or drop or move rows.
func vicinity(x *ipcg.Index, edits []ipcg.Edit) (near []*ipcg.Node, local bool) {
	seen, named := map[*ipcg.Node]bool{nil: true}, map[*ipcg.Node]bool{nil: true}
	add := func(n *ipcg.Node) {
		if !seen[n] {
			seen[n], near = true, append(near, n)
		}
	}
	for _, e := range edits {
		if !slices.Contains([]ipcg.EditOp{ipcg.BypassNode, ipcg.DropAssignment, ipcg.AppendRows, ipcg.PrependRows}, e.Op) {
			return nil, false
		}
		for _, n := range []*ipcg.Node{x.Node(e.Node), x.Node(e.Target)} {
			if named[n] {
				continue
			}
			if named[n] = true; n.Fan != nil || n.Invokes != nil {
				return nil, false
			}
			for _, edge := range slices.Concat(x.In(n), x.Out(n)) {
				add(x.Node(edge.From))
				add(x.Node(edge.To))
			}
			add(n)
		}
	}
	return near, true
}

// unwritable is [ipcg.Flow.Unwritable], which takes time for each step of its flow. A long flow can have as
// many matches, so it gets only the part that it looks at.
func unwritable(x *ipcg.Index, edits []ipcg.Edit) string {
	near, local := vicinity(x, edits)
	if !local {
		return x.Flow.Unwritable(edits...)
	}
	part := *x.Flow
	part.Nodes, part.Edges, part.Scopes, part.Endpoints = near, nil, nil, nil
	for _, n := range near {
		part.Edges = append(part.Edges, x.In(n)...)
		if s := x.Scope(n.Scope); s != nil && !slices.Contains(part.Scopes, s) {
			part.Scopes = append(part.Scopes, s)
		}
	}
	return part.Unwritable(edits...)
}

// apart returns those of the candidates that share the assumptions of the first, and lie too far from each
// other to disturb.
func apart(x *ipcg.Index, candidates []candidate) (chosen []candidate) {
	taken := map[*ipcg.Node]bool{}
	for _, c := range candidates {
		near, local := vicinity(x, c.Edits)
		if !local || c.Alone || c.rule.measure() != Complexity || !slices.Equal(c.Assumes, candidates[0].Assumes) ||
			slices.ContainsFunc(near, func(n *ipcg.Node) bool { return taken[n] }) {
			continue
		}
		for _, n := range near {
			taken[n] = true
		}
		chosen = append(chosen, c)
	}
	return chosen
}
