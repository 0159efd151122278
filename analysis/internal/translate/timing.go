package translate

import (
	"slices"
	"strconv"

	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/ipcg"
)

// Some steps keep a state and can be seen only in when, on which thread, or whether a doomed call is made.
// The assumption that lets go of that makes their own program do nothing. What they hold still runs.

// hideTiming takes from the program of a step what the granted assumptions hide.
func (n *Net) hideTiming(s *site, source *semantics.Source) {
	node := s.node
	switch {
	case node.Own.Opaque != "":
	case n.AnyOrder && (handsOver(s) || spreads(node)), n.Paced && paces(node), n.FailFast && n.failsFast(s):
		*source = semantics.Source{Node: node, Identity: []string{"timing"}}
	case n.FailFast && isBreaker(node):
		timeless := *node
		timeless.Arguments = slices.DeleteFunc(slices.Clone(node.Arguments), func(a ipcg.Setting) bool { return a.Key == "retry-after" })
		source.Identity = semantics.Step(&timeless, source.Endpoints).Identity
	}
}

func onlyArguments(n *ipcg.Node, keys ...string) bool {
	return !slices.ContainsFunc(n.Arguments, func(a ipcg.Setting) bool { return !slices.Contains(keys, a.Key) })
}

// handsOver reports whether a step moves the message to a pool that turns none away. A transaction would
// stay behind.
func handsOver(s *site) bool {
	n := s.node
	return n.Pattern == ipcg.PatternDelay && n.Operation == "threads" && onlyArguments(n, "threads", "max-threads") && s.scope != nil && s.scope.Transaction == ""
}

// spreads reports whether a load balancer picks one branch without a look at the message or at failures.
// Which one stays open, so its branches must be alike for it to go unnoticed.
func spreads(n *ipcg.Node) bool {
	return n.Pattern == ipcg.PatternBalancer && n.Type == ipcg.Condition && (n.Operation == "round-robin" || n.Operation == "random")
}

// paces reports whether a step is a throttle that lets every message pass in the end.
func paces(n *ipcg.Node) bool {
	if n.Pattern != ipcg.PatternDelay || n.Operation != "throttle" || !onlyArguments(n, "period-ms") || len(n.Expressions) != 1 {
		return false
	}
	limit := n.Expressions[0]
	count, err := strconv.Atoi(limit.Text)
	return err == nil && count > 0 && limit.Language == "constant" && len(limit.Parameters) == 0
}

func isBreaker(n *ipcg.Node) bool {
	return n.Pattern == ipcg.PatternBlock && n.Operation == "circuit-breaker" && n.Invokes != nil
}

// failsFast reports whether a step is a circuit breaker that fails in place of one call. An open breaker is
// then an endpoint that fails, as long as no handler picks failures by their cause.
func (n *Net) failsFast(s *site) bool {
	node := s.node
	if !isBreaker(node) || node.Invokes.Mode != ipcg.CallOnce || nodes.Argument(node, "when-open") != "fail" {
		return false
	}
	held := slices.DeleteFunc(slices.Clone(n.Index.Members(node.Invokes.Scope)), func(m *ipcg.Node) bool { return m.Implicit })
	if len(held) != 1 || held[0].Type != ipcg.ExternalCall || held[0].Own.Opaque != "" || held[0].Invokes != nil ||
		held[0].Own.Writes.Overlaps(ipcg.Named(ipcg.Property, "any")) { // the breaker would undo a removal
		return false
	}
	return !slices.ContainsFunc(n.Index.Flow.Scopes, func(scope *ipcg.Scope) bool {
		return scope.Parent == node.Invokes.Scope || scope.Kind == ipcg.ScopeHandler && !scope.Handler.CatchesAll()
	})
}
