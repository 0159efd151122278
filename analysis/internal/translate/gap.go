package translate

import (
	"slices"

	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/ipcg"
)

// The tokens of a gap do not know their frames. So they may fire only transitions that look at none but
// those which they have opened themselves.

// Pauses reports whether a token of a gap must wait: it arrives at a step, has failed, or leaves its scope.
func (n *Net) Pauses(t *Token) bool {
	return n.arrival(t) != nil || t.Place == raising || t.Place == leaving && len(t.frames) == 1
}

func (n *Net) arrival(t *Token) *site {
	if s := n.owners[t.Place]; s != nil && t.Place == s.at(arriving) {
		return s
	}
	return nil
}

// Rejoins reports whether two tokens that pause are in step again, or as good as that: they may differ in a
// slot that one of the nets will not read, since that net does the same with the other's value.
func (m *Match) Rejoins(a, b *Token) bool {
	if a.History != b.History || a.Setting != b.Setting || !slices.Equal(a.Ticks, b.Ticks) {
		return false
	}
	at := [2]*site{m.nets[0].arrival(a), m.nets[1].arrival(b)}
	failed := a.Place == raising && b.Place == raising && a.Exit == b.Exit
	if !failed && (at[0] == nil || at[1] == nil || len(a.frames)+len(b.frames) > 2 || !m.alike(at[0], at[1])) {
		return false
	}
	for slot, value := range a.Values {
		if value != b.Values[slot] && !m.unread(1, b, slot) && !m.unread(0, a, slot) {
			return false
		}
	}
	return failed || m.add(at[0], at[1])
}

func (m *Match) unread(i int, t *Token, slot int) bool {
	n, failed := m.nets[i], t.Place == raising
	if !m.nets[0].traceable() || !m.nets[1].traceable() {
		return false
	}
	s := n.arrival(t)
	if failed && len(t.frames) > 1 { // see [Net.transparent]
		s = t.frames[1].site
	} else if failed {
		s = n.owners[t.failed]
	}
	if len(m.gap[0].fans) == 0 || len(m.gap[1].fans) == 0 { // the tokens were in step there, and have opened no fan since
		return n.unread(semantics.Slot(slot), spot{site: s}, failed)
	}
	return n.unread(semantics.Slot(slot), s.anyhow(), failed)
}

// Passes reports whether the token of one net may go through the step at which it arrives.
func (m *Match) Passes(i int, tokens [2]*Token) bool {
	n, t := m.nets[i], tokens[i]
	s := n.arrival(t)
	switch {
	case s == nil || s.cyclic || s.node.Fan != nil || s.node.Gather != nil || s.aggregates():
		return false
	case s.node.Invokes != nil: // a call that both nets make is a good place to rejoin
		return n.transparent(s) && (m.counterpart(i, s) == nil || len(t.frames) != len(tokens[1-i].frames))
	}
	return len(s.next) > 0 || len(t.frames) > 1
}

// transparent reports whether the frame of a call makes no difference to a failure inside it: no handler
// belongs to it, and leaving it does nothing.
func (n *Net) transparent(s *site) bool {
	callee := n.scopes[s.node.Invokes.Scope]
	return s.node.Invokes.Mode == ipcg.CallOnce && !s.tries() && s.node.Pattern != ipcg.PatternIdempotent &&
		callee != nil && callee.Parent == "" && len(callee.handlers) == 0 &&
		callee.Transaction == s.scope.Transaction && (s.scope.Transaction != "" || s.scope.Parent == "" ||
		!slices.ContainsFunc(n.Index.Flow.Scopes, func(other *ipcg.Scope) bool { return other.Transaction != "" }))
}

// counterpart returns the step of the other net that has the same id.
func (m *Match) counterpart(i int, s *site) *site {
	other := m.nets[1-i]
	return other.byNode[other.Index.Node(s.node.ID)]
}

// Lag guesses how urgently a token that passes should go on, for the two to meet at steps that are alike.
func (m *Match) Lag(i int, tokens [2]*Token) int {
	const ahead, behind, ownCall, ownStep = 0, 1, 2, 3
	s, other := m.nets[i].arrival(tokens[i]), m.nets[1-i].arrival(tokens[1-i])
	if m.counterpart(i, s) == nil {
		if s.node.Invokes != nil {
			return ownCall
		}
		return ownStep
	}
	if other != nil {
		if goal := m.counterpart(1-i, other); goal != nil && goal.scope == s.scope && goal.rank < s.rank {
			return ahead
		}
	}
	return behind
}

// Census counts the programs of the steps that the two nets do not share, by their symbols.
func (m *Match) Census() (counts [2]map[term.Term]int) {
	for i, n := range m.nets {
		counts[i] = map[term.Term]int{}
		for _, s := range n.sites {
			if m.nets[1-i].byNode[s.node] == nil {
				n.count(s, counts[i])
			}
		}
	}
	return counts
}
