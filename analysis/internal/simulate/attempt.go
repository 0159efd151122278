package simulate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/analysis/internal/simulate/simple"
	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/ipcg"
)

// attempt is one run of a program, worked out in full when the net first asks about it.
type attempt struct {
	*simulator
	program *semantics.Program
	// node is nil for the condition of a handler.
	node    *ipcg.Node
	run     term.Term
	in, out semantics.Message
	// yield is the value of an expression or an assignment.
	yield   term.Term
	failure *failure
}

// failure is an exception on its way.
type failure struct {
	Failure
	message  term.Term
	symbolic bool
	// route is the flow in which it arose. Only there do handlers outside a block apply.
	route *ipcg.Flow
	// final keeps it from all handlers.
	final bool
}

func (s *simulator) newAttempt(p *semantics.Program, run term.Term, msg semantics.Message) *attempt {
	a := &attempt{simulator: s, program: p, run: run, in: msg, out: msg.Clone()}
	if p != nil {
		a.node = p.Node
	}
	return a
}

// work returns the attempt for a run of the transition that is firing.
func (s *simulator) work(p *semantics.Program, run term.Term, msg semantics.Message) *attempt {
	if s.attempt != nil && s.attempt.run == run && s.attempt.program == p {
		return s.attempt
	}
	a := s.newAttempt(p, run, msg)
	switch s.attempt = a; {
	case p.Row != nil:
		a.assign(p.Row)
	case p.Expression != nil && p.Expression.Role == "count":
		a.yield = a.evaluate(p.Expression, asText)
	case p.Expression != nil:
		if value := a.evaluate(p.Expression, asTest); a.failure == nil {
			a.yield = term.Bool(a.holds(value))
			a.say("%s is %t", p.Expression.Text, a.yield == term.True)
		}
	default:
		a.step()
	}
	if a.failure != nil {
		s.failures[run] = a.failure
	}
	return a
}

func (a *attempt) body() term.Term { return a.settle(a.in.Values[semantics.Payload]) }

func (a *attempt) setBody(value term.Term) { a.out.Values[semantics.Payload] = value }

func (a *attempt) say(format string, args ...any) { a.trace(a.node, format, args...) }

func (a *attempt) route() *ipcg.Flow {
	if n := cmp.Or(a.node, a.Node(a.token.Place)); n != nil && a.routes[n.Scope] != nil {
		return a.routes[n.Scope]
	}
	return a.flow
}

func (a *attempt) fail(exception string, message term.Term) {
	if a.failure == nil {
		text, concrete := a.spell(message)
		a.failure = &failure{Failure: Failure{Type: exception, Message: text}, message: message, symbolic: !concrete, route: a.route()}
	}
}

// setting returns the value of the expression with that role, or else the argument of that name.
func (a *attempt) setting(name string) term.Term {
	if e := nodes.Expression(a.node, name); e != nil {
		return a.evaluate(e, asText)
	}
	return a.Text(nodes.Argument(a.node, name))
}

func (a *attempt) settingText(name string) string {
	text, _ := a.spell(a.setting(name))
	return text
}

func (a *attempt) assign(row *ipcg.Assignment) {
	target := row.Target
	if row.Value == nil {
		a.remove(target)
		return
	}
	how := asText
	switch convert := strings.ToLower(row.Convert); {
	case strings.HasSuffix(convert, "boolean") && row.Value.Language == "xpath":
		how = asTest
	case convert == "" || strings.Contains(convert, "node") || strings.Contains(convert, "document"):
		how = asIs
	}
	a.yield = a.evaluate(row.Value, how)
	switch text, _ := a.spell(a.yield); {
	case a.failure != nil || target.Kind == ipcg.Payload && target.Maybe && strings.TrimSpace(text) == "":
		return
	case target.Kind == ipcg.Store:
		a.put(variableRow(target.Name), a.yield, true)
	default:
		a.set(&a.out, target, a.yield)
	}
	a.say("sets %s to %s", strings.Replace(target.String(), string(ipcg.Payload), "the body", 1), a.brief(a.yield))
}

// remove takes the pattern from the step's arguments where it has one, since the model widens it.
func (a *attempt) remove(target ipcg.Element) {
	pattern, exclude := nodes.Argument(a.node, "pattern"), nodes.Argument(a.node, "exclude")
	switch {
	case target.Kind == ipcg.Store:
		a.drop(variableRow(target.Name))
	case target.Name == "*" && pattern == "":
		a.say("removes %s names that are not known, and is taken to remove none", target.Kind)
		return
	}
	pattern = cmp.Or(pattern, target.Name)
	for at, e := range a.Elements() {
		if e.Kind == target.Kind && e != serial && simple.Matches(pattern, e.Name) && !simple.Matches(exclude, e.Name) {
			a.out.Values[at] = term.Absent
		}
	}
	a.say("removes %s %s", target.Kind, pattern)
}

func label(n *ipcg.Node) string { return cmp.Or(n.Name, n.ID) }

// cannotRun stands in for a program that is beyond the simulator. What it names as written becomes
// symbolic. So does a missing element that it may write and that nothing else sets.
func (a *attempt) cannotRun() {
	var names []string
	effects := a.Index.ProgramEffects(a.node)
	for at, e := range a.Elements() {
		named := slices.ContainsFunc(effects.Writes, func(w ipcg.Element) bool { return w.Overlaps(e) && (e.Kind == ipcg.Payload || !w.Wild && !w.Maybe) })
		if e == serial || e.Wild || !named && (!effects.Writes.Overlaps(e) || a.in.Values[at] != term.Absent || !a.awaited(e)) {
			continue
		}
		name := strings.Replace(e.String(), string(ipcg.Payload), "body", 1)
		a.out.Values[at], names = a.unknown(name+" from "+label(a.node)), append(names, name)
	}
	if len(names) > 0 {
		a.say("cannot be run, so these are symbolic: %s", strings.Join(names, ", "))
	} else if effects.MayFail {
		a.say("cannot be run, and is taken to succeed")
	}
}

// awaited reports whether the author reads an element somewhere, and names it in no write.
func (s *simulator) awaited(e ipcg.Element) bool {
	if s.unset == nil {
		s.unset = map[ipcg.Element]bool{}
		for _, n := range s.flow.Nodes {
			for _, site := range s.Index.Effects(n).Sites {
				s.unset[site.Element] = s.unset[site.Element] || !site.Write && !s.flow.Engine.Reserves(site.Element)
			}
		}
		for _, n := range s.flow.Nodes {
			for _, written := range s.Index.Effects(n).Writes {
				delete(s.unset, written)
			}
		}
	}
	return s.unset[e]
}

func (s *simulator) event(n *ipcg.Node, text string) Event {
	e := Event{Time: s.run.Now, Message: s.number(), Text: text}
	if n != nil {
		e.Step, e.Name = n.ID, n.Name
	}
	return e
}

func (s *simulator) trace(n *ipcg.Node, format string, args ...any) {
	s.result.Trace = append(s.result.Trace, s.event(n, fmt.Sprintf(format, args...)))
}
