package verify

import (
	"container/heap"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/analysis/internal/translate"
)

// grain tells which pairs at the same places a proof treats as one.
type grain uint8

const (
	blunt   grain = iota // as summary, and it forgets at the head of a cycle all that the nets agree on
	summary              // all, and it passes over calls that are the same in both nets
	coarse               // all
	fine                 // those in which the nets differ in the same way
	exact                // none, but at the head of a cycle
)

// proof shows that two nets make the same events, for all answers. Pairs that meet at the same places are
// generalised to one: what differs between them becomes unknown, but what is equal in both nets stays
// so. That keeps a row of routers linear. At the head of a cycle the same gives an invariant.
type proof struct {
	*lockstep
	grain      grain
	queue      meetings
	pending    map[string]*meeting
	invariants map[string]*invariant
	// obstacle says why the proof has failed, and stuck is the pair in which the nets part.
	obstacle string
	stuck    *pair

	room        []byte
	left, right []term.Term
	unknowns    unknowns
	spare       []*meeting
}

type meeting struct {
	pair
	key string
	// stale is set once terms have changed, so that the tokens must ask their questions again.
	stale bool
}

type meetings []*meeting

func (m meetings) Len() int           { return len(m) }
func (m meetings) Less(i, j int) bool { return m[i].key < m[j].key }
func (m meetings) Swap(i, j int)      { m[i], m[j] = m[j], m[i] }
func (m *meetings) Push(x any)        { *m = append(*m, x.(*meeting)) }

func (m *meetings) Pop() any {
	last := (*m)[len(*m)-1]
	*m = (*m)[:len(*m)-1]
	return last
}

func prove(l *lockstep, start pair, g grain, budget int) *proof {
	p := &proof{lockstep: l, grain: g, pending: map[string]*meeting{}, invariants: map[string]*invariant{}, unknowns: unknowns{table: l.Table}}
	l.fuel, l.nets[0].Summaries, l.nets[1].Summaries = budget, g <= summary, g <= summary
	l.Terse = g <= summary && !l.PastLookups // which asks where a value comes from
	l.advance(&start, both)
	p.meet(&start)
	for len(p.queue) > 0 && p.obstacle == "" {
		m := heap.Pop(&p.queue).(*meeting)
		delete(p.pending, m.key)
		if m.stale {
			l.advance(&m.pair, both)
		}
		if m.which(circling) == 0 || p.widen(&m.pair) {
			p.expand(&m.pair)
		}
		p.spare = append(p.spare, m)
		if l.fuel < 0 || l.Size() > maxTerms {
			p.obstacle = fmt.Sprintf("the check has used up its budget of %d transitions and %d terms", budget, maxTerms)
		}
	}
	return p
}

// expand follows a pair until a transition has fired, on every branch.
func (p *proof) expand(at *pair) {
	switch {
	case p.obstacle != "" || p.fuel < 0 || at.isAt(translate.Nowhere) || at.which(ended) == both && !at.isAt(translate.TooDeep):
	case at.isAt(translate.TooDeep):
		p.obstacle = fmt.Sprintf("calls nest deeper than %d levels, as they do in a process that calls itself", translate.MaxDepth)
	case at.which(asking) != 0:
		q, askers := p.nextQuestion(at)
		if q.Topic == semantics.Summarises {
			p.settle(at, &q, askers, askers == both)
			return
		}
		if !p.assumesSuccess(at, q, askers) {
			if p.hasty && askers != both && q.Topic == semantics.Fails {
				p.probe(*at, q, askers)
			}
			other := p.copyOf(at)
			p.settle(&other.pair, &q, askers, true)
			p.spare = append(p.spare, other)
		}
		p.settle(at, &q, askers, false)
	default:
		moved, parting := p.sync(at)
		if parting != "" {
			p.obstacle, p.stuck = parting, new(*at)
			return
		}
		p.proceed(at, moved)
	}
}

// probe follows one path from a failure that only one net has here. As a rule the nets part on it, which the
// proof would find only at its end, where the turn of the handlers comes.
func (p *proof) probe(at pair, q semantics.Question, askers sides) {
	const length = 16
	p.answer(&at, &q, askers, true)
	for i := 0; i < length && at.which(ended)|at.which(circling) == 0; i++ {
		if at.which(asking) != 0 {
			q, askers = p.nextQuestion(&at)
			p.answer(&at, &q, askers, q.Topic == semantics.Summarises && askers == both)
		} else if _, parting := p.sync(&at); parting != "" {
			p.obstacle, p.stuck = parting, new(at)
			return
		}
	}
}

func (p *proof) settle(at *pair, q *semantics.Question, askers sides, answer bool) {
	p.proceed(at, p.answer(at, q, askers, answer))
}

func (p *proof) proceed(at *pair, moved bool) {
	if !moved || at.finishing() {
		p.expand(at)
		return
	}
	p.meet(at)
}

// meet queues a pair, or merges it into one that waits at the same places.
func (p *proof) meet(at *pair) {
	p.room = p.key(p.room[:0], at)
	switch p.grain {
	case fine:
		p.room = p.differences(p.room, at)
	case exact:
		p.room = binary.AppendVarint(p.room, int64(p.fuel))
	case blunt, summary, coarse:
	}
	if m := p.pending[string(p.room)]; m != nil {
		p.merge(&m.pair, at)
		m.stale = true
		return
	}
	m := p.copyOf(at)
	m.key = string(p.room)
	p.pending[m.key] = m
	heap.Push(&p.queue, m)
}

// copyOf uses a meeting again if it can: a pair takes a kilobyte, and few wait at any time.
func (p *proof) copyOf(at *pair) *meeting {
	if len(p.spare) == 0 {
		return &meeting{pair: *at}
	}
	m := p.spare[len(p.spare)-1]
	p.spare, m.pair, m.stale = p.spare[:len(p.spare)-1], *at, false
	return m
}

// differences appends the values in which the two messages differ, and the answers that one net got first.
func (p *proof) differences(key []byte, at *pair) []byte {
	for slot, a := range at.sides[0].Values {
		if b := at.sides[1].Values[slot]; a != b {
			key = binary.AppendVarint(binary.AppendVarint(binary.AppendUvarint(key, uint64(slot)), int64(a)), int64(b))
		}
	}
	for f := at.facts; f != nil; f = f.earlier {
		if f.askers != both {
			key = binary.AppendVarint(binary.AppendVarint(key, int64(f.term)), int64(term.Bool(f.answer)))
		}
	}
	return key
}

func (p *proof) terms(list []term.Term, at *pair) []term.Term {
	return at.sides[1].Terms(at.sides[0].Terms(list, p.Varying()), p.Varying())
}

// merge makes into cover both itself and other.
func (p *proof) merge(into, other *pair) {
	p.unknowns.reset()
	for i := range into.sides {
		into.sides[i].Merge(&other.sides[i].Token, p.unknowns.of)
	}
	into.facts = common(into.facts, other.facts)
}

// common returns the facts that two lists share.
func common(a, b *fact) *fact {
	if a == b {
		return a
	}
	var own []*fact
	answers := map[term.Term]bool{}
	for a != b {
		switch {
		case a == nil || b == nil:
			a, b = rest(a, &own), restInto(b, answers)
		case a.length >= b.length:
			a = rest(a, &own)
		default:
			b = restInto(b, answers)
		}
	}
	for _, f := range slices.Backward(own) {
		if answer, known := answers[f.term]; known && answer == f.answer {
			a = a.with(*f)
		}
	}
	return a
}

func rest(f *fact, seen *[]*fact) *fact {
	if f == nil {
		return nil
	}
	*seen = append(*seen, f)
	return f.earlier
}

func restInto(f *fact, answers map[term.Term]bool) *fact {
	if f == nil {
		return nil
	}
	answers[f.term] = f.answer
	return f.earlier
}

func (f *fact) count() int {
	if f == nil {
		return 0
	}
	return f.length
}
