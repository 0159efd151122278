package verify

import (
	"slices"

	"github.com/reco/reco/ipcg"
)

// movedAcrossCall returns a step that can fail, and that stands beside a handler in one flow but reaches one
// only through a call in the other. The nets let a handler take such a failure, which some engines may not.
func (c check) movedAcrossCall() *ipcg.Node {
	isHandler := func(s *ipcg.Scope) bool { return s.Kind == ipcg.ScopeHandler }
	if !slices.ContainsFunc(c.flows[:], func(x *ipcg.Index) bool {
		return x.Flow.Engine.MayMissCalls && slices.ContainsFunc(x.Flow.Scopes, isHandler)
	}) {
		return nil
	}
	// gained counts how many more of a program the second flow has, beside a handler and behind a call.
	type counts struct{ beside, behind int }
	gained := map[string]counts{}
	for i, x := range c.flows {
		handled := map[string]bool{}
		for _, s := range x.Flow.Scopes {
			handled[s.Parent] = handled[s.Parent] || isHandler(s)
		}
		for _, n := range x.Flow.Nodes {
			for _, program := range failing(x, n) {
				count := gained[program]
				if scope := x.Scope(n.Scope); handled[n.Scope] {
					count.beside += 2*i - 1
				} else if scope != nil && scope.Kind == ipcg.ScopeLocal {
					count.behind += 2*i - 1
				}
				gained[program] = count
			}
		}
	}
	moved := func(program string) bool { return gained[program].beside*gained[program].behind < 0 }
	for _, n := range c.flows[0].Flow.Nodes {
		if slices.ContainsFunc(failing(c.flows[0], n), moved) {
			return n
		}
	}
	return nil
}

// failing returns the programs of a step and its rows that can fail.
func failing(x *ipcg.Index, n *ipcg.Node) (programs []string) {
	if x.ProgramEffects(n).MayFail || n.Ending == ipcg.EndFail || n.Ending == ipcg.EndEscalate {
		programs = append(programs, n.Program)
	}
	for _, row := range n.Assignments {
		if row.Value != nil && row.Value.Effects.MayFail {
			programs = append(programs, row.Program)
		}
	}
	return programs
}
