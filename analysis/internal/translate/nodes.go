package translate

import (
	"slices"

	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/ipcg"
)

var everything = ipcg.Opaque("").Reads

// arrive is the input boundary. A copy ends at the gather of its fan.
func (n *Net) arrive(s *site, t *Token) semantics.Status {
	if s.node.Gather != nil && t.top().kind == inFan {
		return n.collect(t, s)
	}
	if n.Index.Flow.Engine.Watched != "" && !s.node.Implicit && n.announce(t, Interceptor, everything) != semantics.Done {
		return semantics.Suspended
	}
	return t.goTo(s.at(running))
}

// run is the program of a node of any type. For an external call, the event is the request and the
// writes are the reply.
func (n *Net) run(s *site, t *Token) semantics.Status {
	node := s.node
	p, count := n.program(s), term.Absent
	if call := node.Invokes; call != nil && call.Mode == ipcg.CallLoop {
		if count = term.Of(0); call.TestsLast {
			p = n.firstRound(s)
		}
	}
	run, status := n.Begin(p, &t.State, t.last, count)
	if status != semantics.Done {
		return t.halt(run.Term, status)
	}
	t.tries, run.Count = term.Absent, count
	switch {
	case s.forks() || s.splits():
		f := frame{kind: inFan, site: s, saved: t.Message, kept: t.Message, run: run.Term, history: t.History, count: term.Of(0)}
		if len(n.gathersOf(s)) == 1 && !s.leaks {
			f.reached = 1 // it goes on there in any case
		}
		t.push(f)
		t.last = term.Absent
		return t.goTo(s.at(copying))
	case !s.aggregates() || node.Invokes != nil:
		n.Write(run, &t.State)
	}
	t.last = run.Term
	return t.goTo(s.after(running))
}

// after returns the next place that the node needs.
func (s *site) after(r role) Place {
	switch {
	case r < holding && s.aggregates():
		return s.at(holding)
	case r < assigning && len(s.node.Assignments) > 0:
		return s.at(assigning)
	case r < calling && s.node.Invokes != nil:
		return s.at(calling)
	}
	return s.at(departing)
}

// hold is an aggregator that has stored a message. If that completes its group, the group goes on
// first, and then the message is done.
func (n *Net) hold(s *site, t *Token) semantics.Status {
	switch releases, known := n.Ask(semantics.Question{Topic: semantics.Enters, About: t.last, Program: n.program(s), Message: t.Message}); {
	case !known:
		return semantics.Suspended
	case releases:
		return n.release(s, t, inGroup)
	}
	return s.absorb(t)
}

func (s *site) absorb(t *Token) semantics.Status {
	if s.node.Invokes != nil {
		return t.goTo(s.at(departing))
	}
	return t.exit(Exit{})
}

func (n *Net) release(s *site, t *Token, kind frameKind) semantics.Status {
	if s.node.Invokes == nil || kind == inTimeout {
		t.push(frame{kind: kind, site: s, saved: t.Message})
		n.Write(semantics.Run{Program: n.program(s), Term: t.last, Before: t.Message}, &t.State)
	}
	return t.goTo(s.after(holding))
}

// assign runs one assignment.
func (n *Net) assign(s *site, t *Token) semantics.Status {
	rows := n.rows(s)
	if t.order == "" {
		order, known := n.Order(rows)
		switch {
		case !known:
			return semantics.Suspended
		case order == nil:
			return t.goTo(Nowhere)
		}
		t.order = string(order)
	}
	done := 0
	if n.Strides {
		done = n.AssignQuiet(rows, t.order, t.row, &t.State)
	}
	if done == 0 {
		if cause, status := n.Assign(rows.At(t.order, t.row), &t.State); status != semantics.Done {
			return t.halt(cause, status)
		}
	}
	if t.row += max(done, 1); t.row < len(rows.Programs) {
		return semantics.Done
	}
	t.row, t.order = 0, ""
	return t.goTo(s.after(assigning))
}

// depart is the output boundary. A concept that the step leaves alone keeps its value.
func (n *Net) depart(s *site, t *Token) semantics.Status {
	if n.Concepts && !s.receives() { // an incoming message has the concepts that it comes with
		t.Concepts = facts.Leaving(n.Index, s.node, t.Concepts)
	}
	switch {
	case len(t.frames) > 1 && t.top().kind == inTimeout && t.top().site == s && s.node.Invokes != nil:
		return t.exit(Exit{})
	case s.node.Type == ipcg.Condition:
		return t.goTo(s.at(testing))
	case len(s.next) == 0:
		return n.end(s, t)
	case s.forks():
		return s.follow(t, t.top().index-1)
	}
	return s.follow(t, 0)
}

func (s *site) follow(t *Token, edge int) semantics.Status {
	t.last, t.tries = term.Absent, term.Absent
	return t.goTo(s.next[edge].at(arriving))
}

// test tries one condition of a router, all earlier ones being false. After the last comes the default.
func (n *Net) test(s *site, t *Token) semantics.Status {
	edge := int(t.Place - s.at(testing))
	if edge == len(s.edges) {
		if at := slices.IndexFunc(s.edges, isDefault); at >= 0 {
			return s.follow(t, at)
		}
		return t.halt(t.last, semantics.Failed)
	}
	if e := s.edges[edge].Condition; e != nil {
		switch holds, cause, status := n.Test(n.condition(s, edge, e), &t.State); {
		case status != semantics.Done:
			return t.halt(cause, status)
		case holds:
			return s.follow(t, edge)
		}
	}
	return t.goTo(t.Place + 1)
}

func (n *Net) end(s *site, t *Token) semantics.Status {
	switch s.node.Ending {
	case ipcg.EndStop:
		return t.exit(Exit{Outcome: Stopped})
	case ipcg.EndFail:
		return t.halt(t.last, semantics.Failed)
	case ipcg.EndEscalate:
		switch returns, known := n.unconfirmed(t, "an escalation lets the flow go on", t.last); {
		case !known:
			return semantics.Suspended
		case !returns:
			return t.halt(t.last, semantics.Failed)
		}
	case ipcg.EndReturn:
	}
	return t.exit(Exit{})
}

// skip moves a token behind the step that has failed at a place.
func (n *Net) skip(t *Token, failed Place) semantics.Status {
	s := n.owners[failed]
	r := role(failed - s.base)
	t.Exit, t.last, t.tries = Exit{}, term.Absent, term.Absent
	if r == repeating || r == looping {
		t.pop()
	}
	if next := n.behind(s, r); next != Done {
		return t.goTo(next)
	}
	return t.exit(Exit{})
}

// behind returns the place after a step, with all its branches; Done if the scope ends there.
func (n *Net) behind(s *site, r role) Place {
	switch {
	case len(s.next) == 0:
		for _, e := range n.Index.In(s.node) {
			if before := n.byNode[n.Index.Node(e.From)]; before != nil && before.bypassed() {
				return before.next[1].at(arriving)
			}
		}
		return Done
	case s.node.Type == ipcg.Condition:
		if join := s.meeting(); join != nil {
			return join.at(arriving)
		}
		return Done
	case r == running && (s.forks() || s.splits()):
		if gathers := n.gathersOf(s); len(gathers) > 0 {
			return gathers[0].at(departing)
		}
		return Done
	}
	return s.at(departing)
}

// meeting returns the first join that all branches of a router pass, but for those that end sooner.
func (s *site) meeting() *site {
	for front := slices.Clone(s.next); len(front) > 0; {
		slices.SortFunc(front, func(a, b *site) int { return a.rank - b.rank })
		front = slices.Compact(front)
		first := front[0]
		if len(front) == 1 && first.node.Type == ipcg.Join {
			return first
		}
		front = front[1:]
		for _, next := range first.next {
			if next.rank > first.rank {
				front = append(front, next)
			}
		}
	}
	return nil
}
