package translate

import (
	"slices"

	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/ipcg"
)

// traceable surveys the net once, and reports whether it is without the frames that a trail does not know.
func (n *Net) traceable() bool {
	if n.trails != nil {
		return !n.untraceable
	}
	n.trails, n.untraceable = map[semantics.Slot]*trail{}, n.restores
	for _, s := range n.sites {
		n.untraceable = n.untraceable || s.cyclic || s.aggregates() || s.tries()
		if call := s.node.Invokes; call != nil && n.scopes[call.Scope] != nil {
			n.scopes[call.Scope].callers = append(n.scopes[call.Scope].callers, s)
		}
		if s.node.Fan != nil {
			n.fans, n.untraceable = append(n.fans, s), n.untraceable || len(n.gathersOf(s)) > 1 || s.node.Invokes != nil
		}
	}
	slices.SortFunc(n.fans, func(a, b *site) int { return b.rank - a.rank }) // inner ones first
	for _, fan := range n.fans {
		for _, node := range fan.region {
			n.byNode[node].fans = append(n.byNode[node].fans, fan)
		}
	}
	return !n.untraceable
}

// around returns a scope with all that can have a frame below it.
func (n *Net) around(s *scope) []*scope {
	if s.around == nil {
		s.around = []*scope{s}
		seen := map[*scope]bool{nil: true, s: true}
		add := func(outer *scope) {
			if !seen[outer] {
				seen[outer], s.around = true, append(s.around, outer)
			}
		}
		for i := 0; i < len(s.around); i++ {
			add(n.scopes[s.around[i].Parent])
			for _, caller := range s.around[i].callers {
				add(caller.scope)
			}
		}
	}
	return s.around
}

// uses are those of all programs of a step.
type uses struct {
	*semantics.Uses
	fails bool
}

func (n *Net) usesOf(s *site) uses {
	if s.uses.Uses != nil {
		return s.uses
	}
	sure, programs := n.program(s), []*semantics.Program{n.program(s)}
	test := func(index int, e *ipcg.Expression) {
		if e != nil {
			programs = append(programs, n.condition(s, index, e))
		}
	}
	for i, e := range s.edges {
		test(i, e.Condition)
	}
	if call := s.node.Invokes; call != nil && call.Mode == ipcg.CallLoop { // it may start with another program
		sure, programs = nil, append(programs, n.firstRound(s))
		test(len(s.edges), call.Count)
		test(len(s.edges)+1, call.While)
	}
	mayFail := slices.ContainsFunc(programs, func(p *semantics.Program) bool { return p.Effects.MayFail })
	s.uses = uses{n.Uses(sure, n.rows(s), programs...), mayFail || n.rollsBack(s, assigning) || s.traits().raises}
	return s.uses
}

// readAnywhere reports whether a step, a handler's condition or a sender reads a slot, or a gather may.
func (n *Net) readAnywhere(slot semantics.Slot) bool {
	if n.read == nil {
		n.read = make([]bool, len(n.Elements()))
		n.read[semantics.Payload] = true
		note := func(u *semantics.Uses) {
			for _, at := range u.Read() {
				n.read[at] = true
			}
		}
		for _, s := range n.sites {
			if note(n.usesOf(s).Uses); s.receives() {
				reply, failure := n.answers(s)
				note(n.Uses(nil, nil, reply, failure))
			}
		}
		for _, s := range n.Index.Flow.Scopes {
			if when := n.when(n.scopes[s.ID]); when != nil {
				note(n.Uses(nil, nil, when))
			}
		}
	}
	return n.read[slot]
}
