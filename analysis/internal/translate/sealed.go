package translate

import (
	"slices"

	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/ipcg"
)

var sealed = ipcg.Concepts{Signed: ipcg.Any, Encrypted: ipcg.Yes, Encoded: ipcg.Yes}

// sealing looks back from a step for one that has encoded or encrypted the body.
type sealing struct {
	*Net
	seen map[*site]bool
}

// mayBeSealed reports whether a token can arrive at a step with a body that is known to be encoded or encrypted.
func (n *Net) mayBeSealed(s *site) bool {
	return slices.ContainsFunc(n.sites, func(s *site) bool { return s.traits().seals }) && (!n.traceable() || sealing{n, map[*site]bool{}}.before(s))
}

func (g sealing) before(s *site) bool {
	if g.seen[s] {
		return false
	}
	g.seen[s] = true
	enters := func(caller *site) bool {
		return g.before(caller) || caller.node.Invokes.Mode == ipcg.CallLoop && g.atEnd(s.scope)
	}
	return s == s.scope.start && (s.scope.Kind == ipcg.ScopeHandler || slices.ContainsFunc(s.scope.callers, enters)) ||
		slices.ContainsFunc(g.Index.In(s.node), func(e *ipcg.Edge) bool { return g.after(g.byNode[g.Index.Node(e.From)]) })
}

func (g sealing) after(s *site) bool {
	if !s.receives() && ipcg.Readable().Refused(facts.Leaving(g.Index, s.node, sealed)) == (ipcg.Concepts{}) {
		return false
	}
	call := s.node.Invokes
	return s.traits().seals || s.node.Gather != nil || g.before(s) || call != nil && g.scopes[call.Scope] != nil && g.atEnd(g.scopes[call.Scope])
}

// atEnd gives up on a scope that can return with the message of any copy, or of a handler.
func (g sealing) atEnd(s *scope) bool {
	return slices.ContainsFunc(s.handlers, func(h *scope) bool { return h.handler().Resume == ipcg.ResumeScope }) ||
		slices.ContainsFunc(g.Index.Members(s.ID), func(node *ipcg.Node) bool {
			member := g.byNode[node]
			return node.Fan != nil && endings(member)&returns != 0 || len(member.next) == 0 && g.after(member)
		})
}
