package rules

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/analysis/internal/rewrite"
	"github.com/reco/reco/ipcg"
)

var redundantSubprocess = &rewrite.Rule{
	ID: "redundant-subprocess",
	Doc: "Keeps one of several copies of the same steps. Copies of a sequence become calls of a new local process, or in " +
		"Camel of a new direct: route. Of two local processes that are alike, one goes, and its callers call the other.",
	Requires: []string{
		"The copies are alike step by step, and run in the same kind of transaction.",
		"Fewer steps are left, counting the calls and, in an iFlow, the start and end of the new process: two copies need five steps each, three copies three.",
		"Failures reach the same handler. A step that can fail stays in a process that has an exception subprocess, which may not catch what a called process raises.",
		"In Camel, no handler or route setting applies to the route, and the steps cannot tell its id: they are no custom code, and no log without a logName.",
	},
	Before: "router ─ kind = 'a' → a → b → c → d → e → send to A\n       └ otherwise  → map → a → b → c → d → e → send to B",
	After:  "router ─ kind = 'a' → call P → send to A\n       └ otherwise  → map → call P → send to B\nP: a → b → c → d → e",
	Find: func(f *facts.Facts) []rewrite.Match {
		matches, names := twinProcesses(f), f.Flow.Names()
		for _, r := range repeats(f) {
			matches = append(matches, r.share(f, names))
		}
		return matches
	},
}

// twinProcesses finds the local processes that are like an earlier one.
func twinProcesses(f *facts.Facts) (matches []rewrite.Match) {
	same := newTwins(f)
	var distinct []*ipcg.Scope
	for _, s := range f.Flow.Scopes {
		callers := plainCallers(f, s)
		if s.Kind != ipcg.ScopeLocal || s.Shared || uncalled(f, s) {
			continue
		}
		at := slices.IndexFunc(distinct, func(earlier *ipcg.Scope) bool { return same.scopes(earlier, s) })
		if at < 0 || callers == nil {
			distinct = append(distinct, s)
			continue
		}
		m := rewrite.Match{
			Steps: ids(f.StepsIn(s.ID)), Alone: true,
			Summary: fmt.Sprintf("Remove the local process “%s”, and call “%s” instead: they do the same.", cmp.Or(s.Name, s.ID), cmp.Or(distinct[at].Name, distinct[at].ID)),
		}
		for _, caller := range callers {
			call := *caller
			call.Invokes, call.Origin.Config = &ipcg.Invocation{Scope: distinct[at].ID, Mode: ipcg.CallOnce}, nil
			if peers := plainCallers(f, distinct[at]); peers != nil {
				call.Program = peers[0].Program
			}
			m.Edits = append(m.Edits, ipcg.Edit{Op: ipcg.Configure, Node: call.ID, Step: &call, Settings: []ipcg.Setting{{Key: "process", Value: call.Invokes.Scope}}})
		}
		m.Edits = append(m.Edits, ipcg.Edit{Op: ipcg.DropScope, Scope: s.ID})
		matches = append(matches, m)
	}
	return matches
}

// plainCallers returns the steps that call a process, or none if one of them does more than that.
func plainCallers(f *facts.Facts, s *ipcg.Scope) (callers []*ipcg.Node) {
	for _, n := range f.Flow.Nodes {
		if s.Kind != ipcg.ScopeLocal || !mentions(n, s) {
			continue
		}
		if n.Invokes == nil || n.Pattern != ipcg.PatternProcessCall || n.Invokes.Mode != ipcg.CallOnce || n.Scope == s.ID || !editable(f, n) {
			return nil
		}
		callers = append(callers, n)
	}
	return callers
}

// scopes reports whether two scopes do the same, with their handlers.
func (t twins) scopes(a, b *ipcg.Scope) bool {
	starts := func(s *ipcg.Scope) []*ipcg.Node {
		return slices.DeleteFunc(slices.Clone(t.Members(s.ID)), func(n *ipcg.Node) bool { return n.Type != ipcg.Start })
	}
	inner := func(s *ipcg.Scope) []*ipcg.Scope {
		return slices.DeleteFunc(slices.Clone(t.Flow.Scopes), func(o *ipcg.Scope) bool { return o.Parent != s.ID || o == s })
	}
	return a.Kind == b.Kind && a.Transaction == b.Transaction && len(t.Members(a.ID)) == len(t.Members(b.ID)) &&
		slices.Equal(a.Origin.Config, b.Origin.Config) && slices.EqualFunc(starts(a), starts(b), t.from) && slices.EqualFunc(inner(a), inner(b), t.scopes)
}

func (r repeat) share(f *facts.Facts, names *ipcg.Names) rewrite.Match {
	var m rewrite.Match
	if len(r.unhandled(f)) < len(r) {
		m.Objection = "a step can fail, and the handler of its process may not catch that once it stands in another process"
	}
	first, process := r[0], names.Scope()
	call := func() *ipcg.Node {
		return names.Step(&ipcg.Node{
			Name: cmp.Or(first[0].Name, "Shared steps"), Type: ipcg.Processor, Pattern: ipcg.PatternProcessCall, Operation: "call",
			Program: "call " + process, Invokes: &ipcg.Invocation{Scope: process, Mode: ipcg.CallOnce},
		})
	}
	m.Steps, m.Edits = ids(slices.Concat(r...)), []ipcg.Edit{{Op: ipcg.Extract, Nodes: ids(first), Step: call()}}
	for _, steps := range r[1:] {
		m.Edits = append(m.Edits, ipcg.Edit{Op: ipcg.InsertBefore, Target: steps[0].ID, Step: call()})
		for _, n := range steps {
			m.Edits = append(m.Edits, ipcg.Edit{Op: ipcg.BypassNode, Node: n.ID})
		}
	}
	m.Summary = fmt.Sprintf("Keep the %d steps from %s to %s once, in a process of their own, and call that in %d places.",
		len(first), facts.Label(first[0]), facts.Label(first[len(first)-1]), len(r))
	return m
}
