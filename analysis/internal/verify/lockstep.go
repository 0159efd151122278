package verify

import (
	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/analysis/internal/translate"
)

// waiting tells why a token stands still.
type waiting uint8

const (
	asking     waiting = iota // for the answer to a question
	announcing                // for the other token to make the same event
	circling                  // at the head of a cycle
	paused                    // in a gap, where it may rejoin the other
	ended
)

// side is the token of one of the two nets.
type side struct {
	translate.Token
	waits    waiting
	question semantics.Question
	event    semantics.Event
	// released lets the token go on where it circles or pauses.
	released bool
}

// pair is a marking of both nets, with what has been settled on the way there.
type pair struct {
	sides [2]side
	facts *fact
}

// sides is a set of the two nets.
type sides uint8

const both sides = 3

func (s sides) has(i int) bool { return s&(1<<i) != 0 }

// fact is an answer, or an event that both nets have made. Facts form lists with shared tails.
type fact struct {
	term   term.Term
	answer bool
	// askers are the nets that were waiting for it.
	askers   sides
	question *semantics.Question // nil for an event
	event    *semantics.Run
	earlier  *fact
	length   int
	// newest has, by [series], the greatest term of the list. Terms are numbered as they arise, so that it
	// ends a search soon.
	newest [2]term.Term
}

// series tells apart the unknowns, which have numbers of their own.
func series(x term.Term) int {
	if x.IsUnknown() {
		return 1
	}
	return 0
}

func (f *fact) with(next fact) *fact {
	if next.earlier, next.length = f, 1; f != nil {
		next.length, next.newest = f.length+1, f.newest
	}
	next.newest[series(next.term)] = max(next.newest[series(next.term)], next.term)
	return &next
}

func (f *fact) find(x term.Term) *fact {
	for s := series(x); f != nil && x <= f.newest[s]; f = f.earlier {
		if f.term == x {
			return f
		}
	}
	return nil
}

// lockstep runs two nets side by side. It is the oracle of both: each net runs until it needs an answer
// that is not among the facts, so that they take their shared decisions together.
type lockstep struct {
	*semantics.Machine
	nets       [2]*translate.Net
	validInput bool
	// hasty is set where it does not matter why a proof fails.
	hasty bool
	// fuel is the number of transitions that may still fire.
	fuel int

	pair   *pair
	active int
	// credits makes a net that uses the other's fact add it again, under its own name.
	credits bool
	// pauses is set where the tokens are those of a gap.
	pauses bool
	// count makes the census: how often each net has each program.
	count  func() [2]map[term.Term]int
	census [2]map[term.Term]int
}

// Decide answers from the facts.
func (l *lockstep) Decide(q semantics.Question) (yes, known bool) {
	f := l.pair.facts.find(q.Term)
	if f == nil {
		l.pair.sides[l.active].waits, l.pair.sides[l.active].question = asking, q
		return false, false
	}
	if l.credits && !f.askers.has(l.active) {
		shared := *f
		shared.askers = both
		l.pair.facts = l.pair.facts.with(shared)
	}
	return f.answer, true
}

// Observe lets an event happen once both nets have come to it.
func (l *lockstep) Observe(e semantics.Event) bool {
	if l.pair.facts.find(e.Term) != nil {
		return true
	}
	l.pair.sides[l.active].waits, l.pair.sides[l.active].event = announcing, e
	return false
}

// advance fires transitions until the chosen tokens wait, and reports whether any has fired.
func (l *lockstep) advance(p *pair, chosen sides) (moved bool) {
	l.pair = p
	for i := range p.sides {
		s := &p.sides[i]
		for l.active = i; chosen.has(i); s.released, moved = false, true {
			if head, _ := l.nets[i].Head(s.Place); s.Ended() {
				s.waits = ended
				break
			} else if l.pauses && !s.released && l.nets[i].Pauses(&s.Token) {
				s.waits = paused
				break
			} else if head && !s.released {
				s.waits = circling
				break
			}
			if l.fuel--; l.nets[i].Fire(&s.Token) == semantics.Suspended {
				break
			}
		}
	}
	return moved
}

// answer settles the question for which some tokens wait, and advances them.
func (l *lockstep) answer(p *pair, q *semantics.Question, askers sides, yes bool) (moved bool) {
	p.facts = p.facts.with(fact{term: q.Term, answer: yes, askers: askers})
	return l.advance(p, askers)
}

func (p *pair) which(waits waiting) (found sides) {
	for i := range p.sides {
		if p.sides[i].waits == waits {
			found |= 1 << i
		}
	}
	return found
}

func (p *pair) isAt(place translate.Place) bool {
	return p.sides[0].Place == place || p.sides[1].Place == place
}

// finishing reports whether both tokens have nothing left but to answer the sender.
func (p *pair) finishing() bool {
	final := func(s *side) bool {
		return s.waits == ended || s.waits == announcing && (s.event.Run.Name == translate.Reply || s.event.Run.Name == translate.Failure)
	}
	return final(&p.sides[0]) && final(&p.sides[1])
}

// nextQuestion picks the question to settle, and tells who waits for it. Of two, it takes that of the
// program which its flow has more often than the other does: the other net is likely to catch up.
func (l *lockstep) nextQuestion(p *pair) (semantics.Question, sides) {
	a, b := &p.sides[0].question, &p.sides[1].question
	switch askers := p.which(asking); {
	case askers == both && a.Term == b.Term:
		return *a, both
	case askers == 2 || askers == both && l.surplus(1, b) > l.surplus(0, a):
		return *b, 2
	}
	return *a, 1
}

func (l *lockstep) surplus(i int, q *semantics.Question) int {
	const first = 1 << 20
	switch {
	case q.Topic == semantics.Precedes: // it is asked before any row runs
		return first
	case q.Program == nil:
		return 0
	case l.census[0] == nil:
		l.census = l.count()
	}
	return l.census[i][q.Program.Symbol] - l.census[1-i][q.Program.Symbol]
}

// assumesSuccess reports whether valid input rules a failure out: that of a parse which only one net
// comes to here, or which only one has moved into a branch of its own, of a body that it can read.
func (l *lockstep) assumesSuccess(at *pair, q semantics.Question, askers sides) bool {
	return l.validInput && q.Topic == semantics.Fails && q.Program.Parses() && readable.Refused(q.Message.Concepts) == noConcepts &&
		(askers != both || l.nets[0].Merging(&at.sides[0].Token) != l.nets[1].Merging(&at.sides[1].Token))
}

// sync moves on a pair in which no token waits for an answer, or says why its nets part here.
func (l *lockstep) sync(p *pair) (moved bool, parting string) {
	a, b := &p.sides[0], &p.sides[1]
	if heads := p.which(circling); heads != 0 {
		for i := range p.sides {
			if _, bounded := l.nets[i].Head(p.sides[i].Place); heads.has(i) && heads != both && !bounded {
				return false, "only one of the flows has the loop at " + label(l.nets[i].Node(p.sides[i].Place)) + ", which may never end"
			}
			p.sides[i].released = p.sides[i].released || heads.has(i)
		}
		return l.advance(p, heads), ""
	}
	if p.which(announcing) != both || a.event.Term != b.event.Term {
		return false, eventsDiffer
	}
	matched := fact{term: a.event.Term, answer: true, askers: both}
	if l.credits {
		matched.event = new(a.event.Run)
	}
	p.facts = p.facts.with(matched)
	return l.advance(p, both), ""
}

const eventsDiffer = "the events differ"

// key appends all of a pair but its terms and facts. Pairs that come earlier have lesser keys.
func (l *lockstep) key(key []byte, p *pair) []byte {
	for i := range p.sides {
		key = l.nets[i].Key(key, &p.sides[i].Token)
	}
	for i := range p.sides {
		if p.sides[i].released {
			key = append(key, byte(i))
		}
	}
	return key
}
