package translate

import (
	"fmt"
	"slices"

	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/ipcg"
)

// The names of the engine's own events.
const (
	Reply       = "reply"
	Failure     = "failure"
	LostFailure = "failure of a copy"
	Transaction = "end of a transaction"
	Interceptor = "interceptor"
	Remembered  = "end of an idempotent step"
)

var visible = ipcg.Effects{Side: []ipcg.SideEffect{ipcg.SideOther}}

// Program returns the program of a node of the flow.
func (n *Net) Program(node *ipcg.Node) *semantics.Program { return n.program(n.byNode[node]) }

func (n *Net) program(s *site) *semantics.Program {
	if s.program != nil {
		return s.program
	}
	endpoints := n.Index.Endpoints(s.node)
	if twin := n.twinOf(s); twin != nil && twin.program != nil && s.standsAlone() && slices.Equal(twin.program.Endpoints, endpoints) {
		s.program = twin.program
		return s.program
	}
	source := semantics.Step(s.node, endpoints)
	switch call := s.node.Invokes; {
	case s.receives():
		source.Own = source.Own.With(visible)
		source.Own.Writes, source.Own.Overwrites = nil, nil // the incoming message is any message already
		for _, e := range source.Endpoints {
			source.Identity = append(source.Identity, spell(e.Admits)...)
		}
	case call != nil && n.scopes[call.Scope] == nil:
		source.Own = ipcg.Opaque("the step calls a process that does not exist")
	case call != nil && call.Mode == ipcg.CallLoop:
		source.Identity = append(source.Identity, fmt.Sprint(call.Max, call.TestsLast))
		dependOn(&source, call.While, call.Count)
	case s.bypassed():
		source.Own.MayFail = false // the throw does
	case s.node.Type == ipcg.Condition:
		for _, e := range s.edges { // whether a router fails or raises an alert depends on the route taken
			dependOn(&source, e.Condition)
		}
	case s.node.Ending == ipcg.EndEscalate:
		source.Own = source.Own.With(visible)
	}
	if s.node.Gather != nil && s.node.Implicit && source.Own.Opaque == "" && s.node.Program == "" {
		source.Own.MayFail = false // it fails only with a copy, which the fan sees to
	}
	// These have no use for what they read, so the engine has: it is seen in some way that the model leaves out.
	if passive := s.node.Type == ipcg.Start || s.node.Type == ipcg.End || s.forks(); passive && len(source.Own.Reads) > 0 && !n.AsConfigured {
		source.Own = source.Own.With(visible)
	}
	if s.node.Tuned && !n.AsConfigured { // an event is something that a proof cannot pass over
		source.Own, source.Blind = source.Own.With(visible), !source.Own.MayFail && len(source.Own.Side)+len(source.Own.Writes) == 0
	}
	if n.AnyOrder && s.node.Fan != nil && s.node.Fan.Parallel {
		source.Own.Varies = source.Own.Opaque != ""
	}
	n.hideTiming(s, &source)
	s.program = n.Compile(source)
	return s.program
}

func (n *Net) twinOf(s *site) *site {
	if n.Twin == nil {
		return nil
	}
	return n.Twin.byNode[s.node]
}

// standsAlone reports whether the program of a site owes nothing to its scope, its edges or what it calls.
func (s *site) standsAlone() bool {
	node := s.node
	return node.Type != ipcg.Start && node.Type != ipcg.Condition && node.Invokes == nil && node.Pattern != ipcg.PatternDelay && !s.steersByNeighbour()
}

func dependOn(source *semantics.Source, expressions ...*ipcg.Expression) {
	if own := source.Own; !own.MayFail && len(own.Side) == 0 {
		return
	}
	for _, e := range expressions {
		if e == nil {
			source.Identity = append(source.Identity, "")
			continue
		}
		source.Identity = append(source.Identity, e.Language+" "+e.Text)
		source.Own.Varies = source.Own.Varies || e.Effects.Varies
		for _, read := range e.Effects.Reads {
			source.Own.Reads = source.Own.Reads.With(read.Perhaps())
		}
	}
}

func spell(set ipcg.Set) []string {
	names := make([]string, len(set))
	for i, e := range set {
		names[i] = string(e.Kind) + " " + e.Name
	}
	slices.Sort(names)
	return names
}

// condition returns the program of the expression e, which is the node's one with that index.
func (n *Net) condition(s *site, index int, e *ipcg.Expression) *semantics.Program {
	if s.conditions == nil {
		s.conditions = make([]*semantics.Program, len(s.edges)+2)
	}
	if s.conditions[index] == nil {
		s.conditions[index] = n.Expression(s.node, e)
	}
	return s.conditions[index]
}

func (n *Net) rows(s *site) *semantics.Rows {
	if s.rows != nil {
		return s.rows
	}
	if twin := n.twinOf(s); twin != nil && twin.rows != nil {
		s.rows = twin.rows
	} else {
		s.rows = n.Rows(s.node)
	}
	return s.rows
}

// Census counts the programs of the flow by their symbols.
func (n *Net) Census() map[term.Term]int {
	counts := map[term.Term]int{}
	for _, s := range n.sites {
		n.count(s, counts)
		if call := s.node.Invokes; call != nil && n.scopes[call.Scope] != nil {
			counts[n.summarise(n.scopes[call.Scope]).program.Symbol]++
		}
	}
	return counts
}

func (n *Net) count(s *site, counts map[term.Term]int) {
	counts[n.program(s).Symbol]++
	for _, p := range n.rows(s).Programs {
		counts[p.Symbol]++
	}
	for i, e := range s.edges {
		if e.Condition != nil {
			counts[n.condition(s, i, e.Condition).Symbol]++
		}
	}
}

// announce makes an event of the engine's own, which shows the elements and the terms.
func (n *Net) announce(t *Token, name string, shows ipcg.Set, terms ...term.Term) semantics.Status {
	if n.engine[name] == nil {
		n.engine[name] = n.Compile(semantics.Source{Name: name, Identity: []string{name}, Own: visible.With(ipcg.Effects{Reads: shows}), Blind: true})
	}
	_, status := n.Begin(n.engine[name], &t.State, terms...)
	return status
}

// answers returns what the senders of a start see after success and after failure.
func (n *Net) answers(s *site) (reply, failure *semantics.Program) {
	if s.reply == nil {
		var shown, onFailure ipcg.Set
		endpoints := n.Index.Endpoints(s.node)
		for _, e := range endpoints {
			shown, onFailure = shown.With(e.Reply...), onFailure.With(e.ReplyOnFailure...)
		}
		compile := func(name string, shows ipcg.Set) *semantics.Program {
			return n.Compile(semantics.Source{
				Node: s.node, Endpoints: endpoints, Name: name, Identity: append(spell(shows), name),
				Own: visible.With(ipcg.Effects{Reads: shows}), Blind: name == Failure,
			})
		}
		s.reply, s.failure = compile(Reply, shown), compile(Failure, onFailure)
	}
	return s.reply, s.failure
}

// answer shows the sender how the flow has ended. A caller that shares the exchange stops with it.
func (n *Net) answer(t *Token) semantics.Status {
	p, failure := n.answers(t.start)
	how := term.Bool(t.Exit.Outcome != Returned && len(failure.Own.Reads) > 0)
	if t.Exit.Outcome == Failed {
		p, how = failure, t.Exit.Cause
	}
	if _, status := n.Begin(p, &t.State, how); status != semantics.Done {
		return status
	}
	return t.goTo(Done)
}

// unconfirmed asks whether the engine does what doubt says.
func (n *Net) unconfirmed(t *Token, doubt string, about term.Term) (yes, known bool) {
	return n.Ask(semantics.Question{Topic: semantics.Unconfirmed, About: n.Symbol(doubt), Doubt: doubt, Message: t.Message}, about)
}

// below asks whether a count is less than a bound.
func (n *Net) below(t *Token, p *semantics.Program, count, bound term.Term) (yes, known bool) {
	if decided := n.Compare("<", count, bound); decided == term.True || decided == term.False {
		return decided == term.True, true
	}
	return n.Ask(semantics.Question{Topic: semantics.More, About: bound, Count: count, Program: p, Message: t.Message})
}
