package translate

import (
	"slices"

	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/ipcg"
)

// Match pairs the steps of two nets that are alike, from their starts on.
//
// Two tokens are in step if they have equal terms, arrive at a pair of steps, and have frames that were
// opened at such pairs. The steps then ask the same questions and make the same events, and the tokens stay
// in step through frames, fans and handlers, since those are paired too. They can part only on a pair of
// edges that lead to steps which are not alike: a gap. So the nets are equivalent if from each gap any
// two equal tokens make the same events until they are in step again; see [Match.Rejoins].
type Match struct {
	nets [2]*Net
	// Changed is set once the nets have been seen to differ at all.
	Changed bool

	broken bool
	pairs  map[[2]*site]bool
	scopes map[[2]*scope]bool
	work   [][2]*site
	gaps   [][2]*site
	// gap is the one that is being crossed.
	gap [2]*site
}

// NewMatch pairs the starts of two nets of one machine.
func NewMatch(nets [2]*Net, starts [][2]*ipcg.Node) *Match {
	m := &Match{nets: nets, pairs: make(map[[2]*site]bool, len(nets[0].sites)), scopes: map[[2]*scope]bool{}}
	m.require(nets[0].plain() && nets[1].plain())
	for _, start := range starts {
		a, b := nets[0].byNode[start[0]], nets[1].byNode[start[1]]
		reply, failure := nets[0].answers(a)
		otherReply, otherFailure := nets[1].answers(b)
		m.require(reply.Symbol == otherReply.Symbol && failure.Symbol == otherFailure.Symbol)
		m.pairScopes(a.scope, b.scope)
		m.pairSteps(a, b)
	}
	return m
}

// plain reports whether a token never returns to the place of a failure, and what happens to it at a step
// depends on no other step than those that a match pairs.
func (n *Net) plain() bool {
	return n.Unclear == "" && !n.resumes && n.Index.Flow.Engine.Watched == "" && !slices.ContainsFunc(n.sites, func(s *site) bool {
		strays := func(next *site) bool { return next.scope != s.scope }
		return s.scope == nil || len(s.scope.completions) > 0 || s.forks() && s.node.Fan == nil || slices.ContainsFunc(s.next, strays)
	})
}

// Holds reports whether all that had to be alike has been so.
func (m *Match) Holds() bool { return !m.broken }

func (m *Match) require(condition bool) { m.broken = m.broken || !condition }

// NextGap returns two tokens with the state that stand at a gap. Their one frame stands for any stack.
func (m *Match) NextGap(state func() semantics.State) (tokens [2]Token, found bool) {
	for len(m.work) > 0 && !m.broken {
		pair := m.work[len(m.work)-1]
		m.work = m.work[:len(m.work)-1]
		m.follow(pair[0], pair[1])
	}
	if m.broken || len(m.gaps) == 0 {
		return tokens, false
	}
	m.gap, m.gaps, m.Changed = m.gaps[0], m.gaps[1:], true
	for i, s := range m.gap {
		tokens[i] = Token{State: state(), Place: s.at(arriving), frames: []*frame{{scope: s.scope, transaction: s.scope.Transaction}}}
		if m.nets[i].Concepts && m.nets[i].mayBeSealed(s) {
			tokens[i].Concepts = sealed
		}
	}
	return tokens, true
}

// add notes that equal tokens can arrive at two steps, and reports whether those are alike.
func (m *Match) add(a, b *site) bool {
	pair := [2]*site{a, b}
	alike, known := m.pairs[pair]
	if !known {
		alike = m.alike(a, b)
		if m.pairs[pair] = alike; alike {
			m.work = append(m.work, pair)
		} else {
			m.gaps = append(m.gaps, pair)
		}
	}
	return alike
}

// pairSteps is for steps that the engine looks at, or goes to, without following an edge.
func (m *Match) pairSteps(a, b *site) {
	m.require(a == nil && b == nil || a != nil && b != nil && m.add(a, b))
}

// follow pairs all that tokens can come to from two steps that are alike.
func (m *Match) follow(a, b *site) {
	for i := range a.next {
		m.add(a.next[i], b.next[i])
	}
	if a.node.Fan != nil {
		own, others := m.nets[0].gathersOf(a), m.nets[1].gathersOf(b)
		m.require(len(own) == len(others) && len(own) <= maxGathers && a.leaks == b.leaks)
		for i := 0; i < len(own) && !m.broken; i++ {
			m.pairSteps(own[i], others[i])
		}
	}
	if call := a.node.Invokes; call != nil {
		m.pairScopes(m.nets[0].scopes[call.Scope], m.nets[1].scopes[b.node.Invokes.Scope])
	}
}

func (m *Match) pairScopes(a, b *scope) {
	if a == nil || b == nil || m.scopes[[2]*scope{a, b}] {
		m.require((a == nil) == (b == nil))
		return
	}
	m.scopes[[2]*scope{a, b}] = true
	m.require(a.Kind == b.Kind && a.Transaction == b.Transaction && (a.Parent == "") == (b.Parent == "") && len(a.handlers) == len(b.handlers))
	m.pairSteps(a.start, b.start)
	for i := 0; i < len(a.handlers) && !m.broken; i++ {
		own, other := a.handlers[i].handler(), b.handlers[i].handler()
		m.require(own == other || slices.Equal(m.nets[0].drawHandler(own), m.nets[1].drawHandler(other)))
		m.pairScopes(a.handlers[i], b.handlers[i])
	}
}

func (n *Net) drawHandler(h *ipcg.Handler) []term.Term {
	d := drawing{Net: n}
	d.handler(h)
	return d.terms
}

// alike reports whether two steps do the same, wherever their edges lead. Gathers must have one id, so that
// a copy which arrives at a pair of them has the same position among the gathers of both fans.
func (m *Match) alike(a, b *site) bool {
	if m.same(a, b) {
		return true
	}
	if a.node.Type != b.node.Type || len(a.node.Assignments) != len(b.node.Assignments) || a.node.Gather != nil && a.node.ID != b.node.ID {
		return false
	}
	own, other := drawing{Net: m.nets[0]}, drawing{Net: m.nets[1]}
	own.step(a)
	other.step(b)
	return slices.Equal(own.terms, other.terms)
}

// same spares compiling a node that an edit has left alone, with all else that [Net.program] looks at.
func (m *Match) same(a, b *site) bool {
	node := a.node
	if node != b.node || a.scope.Scope != b.scope.Scope || a.bypassed() != b.bypassed() || m.nets[0].FailFast && isBreaker(node) {
		return false
	}
	if node.Invokes != nil && (m.nets[0].scopes[node.Invokes.Scope] == nil) != (m.nets[1].scopes[node.Invokes.Scope] == nil) {
		return false
	}
	return slices.EqualFunc(a.edges, b.edges, func(e, f *ipcg.Edge) bool { return e.Condition == f.Condition }) &&
		slices.Equal(m.nets[0].Index.Endpoints(node), m.nets[1].Index.Endpoints(node))
}
