package simulate

import (
	"slices"
	"strconv"

	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/analysis/internal/simulate/simple"
	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/analysis/internal/translate"
	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/ipcg"
)

type groupKey struct {
	node        *ipcg.Node
	correlation string
}

// group is a complete one on its way out of its aggregator.
type group struct {
	node     *ipcg.Node
	messages []semantics.Message
	reason   string
}

func (s *simulator) correlation(n *ipcg.Node, t translate.Token) string {
	return s.newAttempt(s.Program(n), term.Absent, t.Message).settingText("correlation")
}

// hold adds the message to its group, and reports whether that is now complete.
func (a *attempt) hold() bool {
	key := groupKey{a.node, a.correlation(a.node, a.token)}
	a.groups[key] = append(a.groups[key], a.in)
	a.say("holds message %d of the group %q", len(a.groups[key]), key.correlation)
	size, _ := strconv.Atoi(a.settingText("size"))
	switch done := nodes.Expression(a.node, "completion"); {
	case done != nil && a.holds(a.evaluate(done, asTest)):
		a.release(key, "predicate")
	case size > 0 && len(a.groups[key]) >= size:
		a.release(key, "size")
	default:
		return false
	}
	return true
}

func (s *simulator) release(key groupKey, reason string) {
	s.released[s.number()] = group{key.node, s.groups[key], reason}
	s.trace(key.node, "releases the %d messages of the group %q, by its %s", len(s.groups[key]), key.correlation, reason)
	delete(s.groups, key)
}

// emit turns the message into the group that it has released. That has the headers of its latest message.
func (s *simulator) emit(n *ipcg.Node, msg *semantics.Message) {
	g := s.released[s.number()]
	delete(s.released, s.number())
	latest := g.messages[len(g.messages)-1]
	copy(msg.Values, latest.Values)
	if nodes.Expression(n, "sequence") != nil {
		position := func(m semantics.Message) string {
			return s.newAttempt(s.Program(n), term.Absent, m).settingText("sequence")
		}
		slices.SortStableFunc(g.messages, func(a, b semantics.Message) int { return simple.Order(position(a), position(b)) })
	}
	var bodies []term.Term
	for _, m := range g.messages {
		bodies = append(bodies, m.Values[semantics.Payload])
	}
	a := s.newAttempt(s.Program(n), s.Fresh(), latest)
	a.replaceBody(a.combine(n.Operation, bodies))
	msg.Values[semantics.Payload] = a.out.Values[semantics.Payload]
	s.set(msg, ipcg.Named(ipcg.Property, "CamelAggregatedSize"), term.Of(len(bodies)))
	for _, kind := range []ipcg.Kind{ipcg.Header, ipcg.Property} {
		if e := ipcg.Named(kind, "CamelAggregatedCompletedBy"); kind == ipcg.Property || slices.Contains(n.Own.Writes, e) {
			s.set(msg, e, s.Text(g.reason))
		}
	}
}
