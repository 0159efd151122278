package translate

import (
	"slices"
	"strings"

	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/ipcg"
)

var unknownHandler = ipcg.Handler{Resume: ipcg.ResumeUnknown}

func (s *scope) handler() *ipcg.Handler {
	if s.Handler == nil {
		return &unknownHandler
	}
	return s.Handler
}

// returnsToStep reports whether a handler may repeat the step that has failed, or go on behind it.
func (s *scope) returnsToStep() bool {
	h := s.handler()
	return h.Retries != 0 || h.Resume == ipcg.ResumeStep || h.Resume == ipcg.ResumeUnknown
}

// identity is equal for handlers or completions that an engine treats alike.
func (n *Net) identity(s *scope) term.Term {
	if s.start == nil {
		return term.Absent
	}
	return n.program(s.start).Symbol
}

// raise begins the search for a handler. A try block can be out of the reach of those of its own scope.
func (n *Net) raise(t *Token) semantics.Status {
	from := len(t.frames) - 1
	if s := n.owners[t.failed]; s.tries() && slices.Contains(s.node.Arguments, ipcg.Setting{Key: "handlers", Value: "none"}) {
		from--
	}
	return n.seekHandler(t, from)
}

// seekHandler looks for the handler of a failure, from the frame at a depth outwards. The handler runs
// where the failure stands, on the state that it left, unless it takes the place of its whole scope.
func (n *Net) seekHandler(t *Token, from int) semantics.Status {
	var fan *site
	detached := false
	for depth := from; depth >= 0; depth-- {
		f := t.frames[depth]
		switch f.kind {
		case inFan, inGathers:
			fan = f.site
		case inGroup, inTimeout:
			detached = true
		case inLoop:
		case inScope:
			switch at, known := n.pickHandler(t, f.scope); {
			case !known:
				return semantics.Suspended
			case at >= 0 && detached && f.scope.handlers[at].handler().Resume == ipcg.ResumeScope:
				return t.exit(t.Exit)
			case at >= 0 && detached:
				return n.catch(t, depth, at, nil)
			case at >= 0:
				return n.catch(t, depth, at, fan)
			case f.site.tries() || f.site == nil && depth > 0 && t.frames[t.covered(f.owner)].site.tries():
				return t.exit(t.Exit)
			case f.site != nil:
				detached = detached || f.site.node.Invokes.Mode == ipcg.CallCopy
			case depth > 0: // a scope's handlers cover neither each other nor its completions
				depth = t.covered(f.owner)
			}
		}
	}
	return t.exit(t.Exit)
}

// covered returns the depth of a scope's frame or, for a handler, that of the scope whose failure it has taken.
// A failure that leaves a handler of a handler must not come back to the frames in between.
func (t *Token) covered(depth int) int {
	for t.frames[depth].site == nil && t.frames[depth].scope.Kind == ipcg.ScopeHandler {
		depth = t.frames[depth].owner
	}
	return depth
}

// pickHandler returns the index of the handler of s that takes the failure, or -1.
func (n *Net) pickHandler(t *Token, s *scope) (at int, known bool) {
	var types []string
	for _, h := range s.handlers {
		types = append(types, strings.Join(h.handler().Catches, ","))
	}
	typed := slices.ContainsFunc(types, func(list string) bool { return list != "" })
	for i, h := range s.handlers {
		if typed {
			q := semantics.Question{Topic: semantics.Catches, About: t.Exit.Cause, Handler: h.Scope, Message: t.Message}
			if fits, known := n.Ask(q, n.Symbol(strings.Join(types, ";")), term.Of(i)); !known {
				return -1, false
			} else if !fits {
				continue
			}
		}
		if n.when(h) == nil {
			return i, true
		}
		if holds, _, status := n.Test(h.when, &t.State); status == semantics.Suspended || holds {
			return i, holds
		}
	}
	return -1, true
}

// when returns the condition of a handler, or nil.
func (n *Net) when(h *scope) *semantics.Program {
	if h.when == nil && h.handler().When != nil {
		h.when = n.Expression(nil, h.handler().When)
	}
	return h.when
}

// catch tries the failed step again, or hands the failure to a handler of the frame at a depth.
func (n *Net) catch(t *Token, depth, at int, fan *site) semantics.Status {
	h := t.frames[depth].scope.handlers[at]
	if s := n.owners[t.failed]; s.tries() && h.returnsToStep() {
		n.Unclear = "a handler repeats or resumes the whole step around the block " + s.node.ID
	}
	if retries := h.handler().Retries; retries != 0 && t.failed != Done {
		tries, bound := t.tries, term.Of(retries)
		if tries == term.Absent {
			tries = n.earlierTries(t)
		}
		if retries < 0 {
			bound = n.Make(term.Apply, n.Symbol("retries"), n.identity(h), t.History)
		}
		switch again, known := n.below(t, nil, tries, bound); {
		case !known:
			return semantics.Suspended
		case again:
			t.tries, t.Exit = n.Next(tries), Exit{}
			n.noteTries(t, t.tries)
			return t.goTo(retrying)
		}
	}
	waits := h.handler().Resume == ipcg.ResumeScope
	if !waits && fan != nil && h.handler().Resume != ipcg.ResumeStep {
		var known bool
		if waits, known = n.unconfirmed(t, "a handler runs after a splitter or multicast, and not on the copy that fails", term.Absent); !known {
			return semantics.Suspended
		}
	}
	if waits {
		return t.exit(Exit{Outcome: Failed, Cause: t.Exit.Cause, depth: depth + 1, handler: at})
	}
	return n.handle(t, depth, h)
}

// Redeliveries is the header in which Camel counts tries. A step that succeeds at last leaves its count
// to the next that fails. Only a simulation follows that: a comparison gives each step all its tries.
var Redeliveries = ipcg.Named(ipcg.Header, "CamelRedeliveryCounter")

func (n *Net) earlierTries(t *Token) term.Term {
	if at, ok := n.Slot(Redeliveries); ok && n.Kind(t.Values[at]) == term.Count {
		return t.Values[at]
	}
	return term.Of(0)
}

func (n *Net) noteTries(t *Token, tries term.Term) {
	if at, ok := n.Slot(Redeliveries); ok && n.Evaluator != nil {
		t.Set(at, tries)
	}
}

// handle enters a handler of the frame at a depth.
func (n *Net) handle(t *Token, depth int, h *scope) semantics.Status {
	f := frame{scope: h, owner: depth}
	resume := h.handler().Resume
	if resume == ipcg.ResumeStep || resume == ipcg.ResumeUnknown {
		f.resume = t.failed
	}
	if resume != ipcg.ResumeFinish && resume != ipcg.ResumeScope {
		f.exit = Exit{Outcome: Failed, Cause: t.Exit.Cause}
	}
	if resume == ipcg.ResumeFinish || resume == ipcg.ResumeStep {
		n.noteTries(t, term.Absent)
	}
	if h.handler().Original {
		const doubt = "a handler gets the original body with the present headers"
		onlyBody, known := n.Ask(semantics.Question{Topic: semantics.Unconfirmed, About: n.Symbol(doubt), Doubt: doubt, Handler: h.Scope, Message: t.Message}, n.identity(h))
		if !known {
			return semantics.Suspended
		}
		original := t.frames[depth].saved
		for _, inner := range t.frames[depth:] { // each copy starts a unit of work of its own
			if len(inner.begun.Values) > 0 {
				original = inner.begun
			}
		}
		t.Message = t.Clone()
		t.Concepts = original.Concepts
		// A breaker's block has run on a copy, so a comparison lets the fallback see the earlier properties too.
		site := t.frames[depth].site
		copied := site != nil && isBreaker(site.node) && n.Evaluator == nil
		for at, e := range n.Elements() {
			if e.Kind == ipcg.Payload || !onlyBody && travels(e) {
				t.Values[at] = original.Values[at]
			} else if copied && !travels(e) && semantics.Slot(at) != semantics.Caught {
				t.Values[at] = n.Choice(t.Exit.Cause, original.Values[at], t.Values[at])
			}
		}
	}
	return n.enter(t, f)
}

// travels tells the parts of a message from those of the exchange around it.
func travels(e ipcg.Element) bool { return e.Kind != ipcg.Property && e.Kind != ipcg.Variable }

func (n *Net) leaveHandler(t *Token, f frame) semantics.Status {
	if t.pop(); t.Exit.Outcome != Returned {
		return semantics.Done
	}
	resume := f.scope.handler().Resume
	if resume == ipcg.ResumeUnknown {
		resume = ipcg.ResumeRethrow
		for _, other := range []ipcg.Resume{ipcg.ResumeFinish, ipcg.ResumeStep, ipcg.ResumeScope} {
			yes, known := n.Ask(semantics.Question{
				Topic: semantics.Unconfirmed, About: f.exit.Cause, Message: t.Message, Handler: f.scope.Scope, Doubt: "a handler resumes by " + string(other),
			}, n.identity(f.scope), n.Symbol(string(other)), n.startInputs(t, f.scope))
			if !known {
				return semantics.Suspended
			}
			if yes {
				resume = other
				break
			}
		}
	}
	switch {
	case resume == ipcg.ResumeFinish:
		return t.exit(Exit{Outcome: Handled})
	case resume == ipcg.ResumeScope:
		if f.owner+1 < len(t.frames) {
			t.unwind(f.owner + 1)
		}
		return t.exit(Exit{})
	case resume == ipcg.ResumeStep && f.resume != Done:
		return n.skip(t, f.resume)
	}
	t.Exit = f.exit
	return n.seekHandler(t, t.covered(f.owner)-1)
}

// startInputs stands for what the start of a handler reads, such as a predicate that decides how it resumes.
func (n *Net) startInputs(t *Token, s *scope) term.Term {
	if s.start == nil {
		return term.Absent
	}
	return n.Application(n.program(s.start), &t.State)
}
