package translate

import (
	"cmp"
	"slices"

	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/ipcg"
)

// chain translates the steps from n up to, but without, until. With inline, n may be a merge whose
// every way in has been translated just before.
func (t *translator) chain(n, until *ipcg.Node, inline bool) (built steps) {
	for n != nil && n != until {
		if n.Gather != nil {
			return append(built, t.offer(n)...)
		}
		if len(t.index.In(n)) > 1 && !inline {
			return append(built, t.merge(n, until)...)
		}
		var own steps
		switch out := t.index.Out(n); {
		case n.Fan != nil:
			own, n = t.fan(n)
			inline = false
		case n.Pattern == ipcg.PatternAggregator:
			return append(built, t.aggregator(n)...)
		case len(out) > 1 || len(out) == 1 && out[0].Condition != nil:
			own, n, inline = t.router(n, until)
		default:
			own, n, inline = t.step(n), t.next(n), false
		}
		built = append(built, own...)
	}
	return built
}

func (t *translator) next(n *ipcg.Node) *ipcg.Node {
	if out := t.index.Out(n); len(out) > 0 {
		return t.index.Node(out[0].To)
	}
	return nil
}

// merge puts what follows a merge that nesting cannot express into a route of its own.
func (t *translator) merge(n, until *ipcg.Node) (built steps) {
	key := [2]*ipcg.Node{n, until}
	body, known := t.shared[key]
	if !known {
		body = t.chain(n, until, true)
		if len(body) > 1 || len(body) == 1 && len(body[0].Children) > 1 {
			first, place := n, n.ID
			if n.Implicit && t.next(n) != nil {
				first = t.next(n)
			}
			if until != nil {
				place += "\x00" + until.ID
			}
			id := t.routeID("merge\x00"+place, "from "+cmp.Or(first.Name, first.ID))
			t.subroute(id, body)
			body = steps{direct(id)}
		}
		t.shared[key] = body
	}
	for _, step := range body {
		built = append(built, step.Clone())
	}
	return built
}

// router returns a choice, the node at which its branches meet, and whether only they lead there.
func (t *translator) router(n, until *ipcg.Node) (built steps, meets *ipcg.Node, owned bool) {
	out, choice := t.index.Out(n), el("choice")
	if meets = t.graph.facts[n].meets; meets != nil {
		owned = t.graph.owns(n)
	}
	end := cmp.Or(meets, until)
	var fallback *ipcg.Edge
	var guarded []*ipcg.Edge
	built, ok := t.attempt(n, func() steps {
		if n.Pattern == ipcg.PatternBalancer {
			return t.refuse("a load balancer has no counterpart")
		}
		for _, e := range out {
			if e.Condition == nil && fallback != nil {
				return t.refuse("two branches have no condition")
			} else if e.Condition == nil {
				fallback = e
				continue
			}
			guarded = append(guarded, e)
			choice.Add(el("when").Add(t.condition(e.Condition)))
		}
		return append(t.assignments(n), choice)
	})
	if !ok { // the branches stay, for whoever writes the conditions
		choice, fallback, guarded = el("choice"), nil, out
		for range out {
			choice.Add(el("when").Add(text("constant", "false")))
		}
		built = append(built, choice)
	}
	for i, e := range guarded {
		choice.Children[i].Add(filled(t.chain(t.index.Node(e.To), end, false))...)
	}
	var otherwise steps
	switch {
	case fallback == nil && n.Pattern == ipcg.PatternMessageFilter:
		otherwise = steps{el("stop")}
	case fallback == nil || nodes.Argument(n, "fail-on-default") == "true":
		otherwise = steps{failure("No condition holds at " + label(n))}
	default:
		otherwise = t.chain(t.index.Node(fallback.To), end, false)
	}
	if len(otherwise) > 0 {
		choice.Add(el("otherwise").Add(otherwise...))
	}
	return built, meets, owned
}

func failure(message string) *element {
	return el("throwException", "exceptionType", "java.lang.IllegalStateException", "message", message)
}

// call returns the step that runs a scope, whose route is made later.
func (t *translator) call(scope *ipcg.Scope) *element {
	if !t.processes[scope.ID] {
		t.processes[scope.ID], t.waiting = true, append(t.waiting, scope)
	}
	return direct(t.routeID(scope.ID, scope.Name))
}

func (t *translator) process(scope *ipcg.Scope) {
	starts := slices.DeleteFunc(slices.Clone(t.index.Members(scope.ID)), func(n *ipcg.Node) bool { return n.Type != ipcg.Start })
	var body steps
	if len(starts) == 1 {
		body = t.body(starts[0], scope)
	} else {
		body, _ = t.attempt(&ipcg.Node{ID: scope.ID, Name: scope.Name}, func() steps { return t.refuse("the process has %d starts", len(starts)) })
	}
	t.subroute(t.routeID(scope.ID, scope.Name), body)
}

// body translates a scope from one of its starts, under its handlers.
func (t *translator) body(start *ipcg.Node, scope *ipcg.Scope) steps {
	body := t.chain(start, nil, true)
	stores := func(n *ipcg.Node) bool { return n.Pattern == ipcg.PatternStore }
	if scope.Transaction != "" && (scope.Transaction == "jms" || slices.ContainsFunc(t.index.Members(scope.ID), stores)) {
		t.node = start
		t.differs("the process runs without its transaction: a failure undoes nothing")
	}
	return t.guard(body, scope)
}

func (t *translator) handlers(scope *ipcg.Scope) (found []*ipcg.Scope) {
	for _, s := range t.in.Flow.Scopes {
		if s.Parent == scope.ID && (s.Kind == ipcg.ScopeHandler || s.Kind == ipcg.ScopeCompletion) {
			found = append(found, s)
		}
	}
	return found
}

func catchAll(body ...*element) *element {
	return el("doCatch").Add(text("exception", "java.lang.Exception")).Add(body...)
}

// guard puts steps under the handler of a scope.
func (t *translator) guard(body steps, scope *ipcg.Scope) steps {
	handlers := t.handlers(scope)
	if len(handlers) == 0 || len(body) == 0 {
		return body
	}
	s := handlers[0]
	caught, ok := t.attempt(&ipcg.Node{ID: s.ID, Name: s.Name}, func() steps {
		h := s.Handler
		if len(handlers) > 1 || h == nil || h.When != nil || h.Original || h.Retries != 0 || len(h.Catches) > 0 {
			return t.refuse("only one handler for all failures of a process has a counterpart")
		}
		caught := append(t.bean("Flow", "screen", "handler", t.routeID(s.ID, s.Name)), t.call(s))
		switch h.Resume {
		case ipcg.ResumeFinish:
			return append(caught, el("stop"))
		case ipcg.ResumeScope:
			return caught
		case ipcg.ResumeRethrow:
			return append(caught, t.bean("Flow", "rethrow")...)
		}
		return t.refuse("a handler that resumes in the way %q has no counterpart", h.Resume)
	})
	if !ok {
		for _, other := range handlers {
			t.call(other)
		}
	}
	return steps{el("doTry").Add(body...).Add(catchAll(caught...))}
}

// guardCopy lets the handler see the copy that failed. What comes out of the handler is marked, so
// that it does not run once more for the whole message.
func (t *translator) guardCopy(body steps, fan *ipcg.Node) steps {
	scope := t.index.Scope(fan.Scope)
	handlers := t.handlers(scope)
	if len(handlers) == 0 || len(body) == 0 {
		return body
	}
	mark := t.bean("Flow", "markHandled", "handler", t.routeID(handlers[0].ID, handlers[0].Name))
	return steps{el("doTry").Add(t.guard(body, scope)...).Add(catchAll(mark...))}
}

func (t *translator) end(n *ipcg.Node) (built steps) {
	if len(n.Endpoints) > 0 {
		built = t.receiver(n)
	}
	switch scope := t.index.Scope(n.Scope); {
	case n.Ending == ipcg.EndStop:
		built = append(built, el("stop"))
	case n.Ending == ipcg.EndEscalate && t.graph.escalationReturns(n):
		built = append(built, el("log", "loggingLevel", "WARN", "message", "Escalated at "+label(n)))
	case n.Ending == ipcg.EndEscalate:
		t.differs("an escalation fails the message, since Camel has no such status")
		built = append(built, failure("Escalated at "+label(n)))
	case n.Ending == ipcg.EndFail && scope != nil && scope.Kind == ipcg.ScopeHandler:
		built = append(built, t.bean("Flow", "rethrow")...)
	case n.Ending == ipcg.EndFail:
		built = append(built, failure("Error end "+label(n)))
	}
	return built
}
