// Package semantics says what one step does to a message. The simulator and the equivalence checker
// share it, so that testing the first against a real engine tests the second too. They differ in their
// [Oracle]: the simulator's evaluates, and the checker's tries both answers.
package semantics

import (
	"slices"

	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/ipcg"
)

// Message is the state of an exchange. Messages share their values, so change one only through
// [Message.Set], or after [Message.Clone].
type Message struct {
	Values   []term.Term // by slot
	Concepts ipcg.Concepts
}

// Clone returns a copy whose values can be changed.
func (msg Message) Clone() Message {
	msg.Values = slices.Clone(msg.Values)
	return msg
}

// Set gives a slot a value, and leaves the copies of the message alone.
func (msg *Message) Set(at Slot, value term.Term) {
	if msg.Values[at] != value {
		*msg = msg.Clone()
		msg.Values[at] = value
	}
}

// State is a message, and what its steps may know of the world.
type State struct {
	Message
	// History stands for all events so far. Stores and endpoints answer as a function of it.
	History term.Term
	// Ticks counts, for each program that varies, its runs since the last event.
	Ticks []term.Term
	// Setting tells in which transaction and beside which other threads events now happen.
	Setting term.Term
}

// Options adjust a [Machine].
type Options struct {
	// AsConfigured takes parameters at their present values. Otherwise none is a constant.
	AsConfigured bool
	// FoldHeaders makes header names ignore case, also where the engine does not promise it.
	FoldHeaders bool
	// AnyOrder hides whether copies of a message run side by side.
	AnyOrder bool
	// Paced hides throttles, and FailFast circuit breakers that fail in place of a call.
	Paced, FailFast bool
	// PastLookups hides from parsers what a lookup leaves in the reserved names if its reply has no charset,
	// and SameCharset also if it may have one.
	PastLookups, SameCharset bool
	// Elements get slots although no flow names them, as do the headers of a simulated message.
	Elements ipcg.Set
}

// Machine runs the steps of some flows on terms of one table. It is not safe for concurrent use.
type Machine struct {
	*term.Table
	Options
	Oracle Oracle
	// Evaluator, if not nil, replaces symbolic values by concrete ones.
	Evaluator Evaluator
	// Terse makes plain unknowns of what a run leaves in the slots that it has read. They are equal just
	// where the full terms are and cost next to nothing, but do not tell where they come from.
	Terse bool

	slots    *slots
	programs map[term.Term]*Program // the first with each symbol
	ticks    map[term.Term]int
	kept     map[term.Term]ipcg.Set // the elements that the first argument of a Narrow term names
	scratch  []term.Term
	args     []term.Term
	key      []byte
	marks    marks
}

// New returns a machine for the steps of the flows.
func New(options Options, flows ...*ipcg.Flow) *Machine {
	folds := options.FoldHeaders || !slices.ContainsFunc(flows, func(f *ipcg.Flow) bool { return !f.Engine.FoldsHeaders })
	m := &Machine{
		Table: term.NewTable(), Options: options, slots: newSlots(folds, !options.AsConfigured, flows, options.Elements),
		programs: map[term.Term]*Program{}, ticks: map[term.Term]int{}, kept: map[term.Term]ipcg.Set{},
	}
	m.marks.of = make([]mark, len(m.slots.elements))
	return m
}

// Arrival returns the state of any incoming message. If admitted is not empty, the message has no
// other elements.
func (m *Machine) Arrival(admitted ipcg.Set) State {
	msg := Message{Values: make([]term.Term, len(m.slots.elements)), Concepts: ipcg.Uniform(ipcg.Any)}
	for at, e := range m.slots.elements {
		if len(admitted) == 0 || Slot(at) != Caught && admitted.Overlaps(e) {
			msg.Values[at] = m.Make(term.Input, term.Of(at))
		}
	}
	return State{Message: msg}
}

// Anything returns a state that stands for any, at any point of a flow.
func (m *Machine) Anything() State {
	s := State{Message: Message{Values: make([]term.Term, len(m.slots.elements)), Concepts: ipcg.Uniform(ipcg.Any)}, History: m.Fresh(), Setting: m.Fresh()}
	for at := range s.Values {
		s.Values[at] = m.Fresh()
	}
	return s
}

// Take returns a message that has the elements from one message, and all others from another.
func (m *Machine) Take(others, from Message, elements ipcg.Set) Message {
	msg := others.Clone()
	for _, e := range elements {
		for _, at := range m.slots.of(e) {
			if msg.Values[at] = from.Values[at]; at == Payload {
				msg.Concepts = from.Concepts
			} else if other := m.slots.elements[at]; other.Wild && e.Name != "*" && e.Name != other.Name {
				msg.Values[at] = m.Choice(m.Symbol(e.Name), others.Values[at], from.Values[at])
			}
		}
	}
	return msg
}

// Varying is the number of programs so far that have a place in [State.Ticks].
func (m *Machine) Varying() int { return len(m.ticks) }

// ProgramOf returns a program of which a term of kind Apply is a run, or nil if it is the engine's work.
func (m *Machine) ProgramOf(run term.Term) *Program { return m.programs[m.Args(run)[0]] }

// Topic tells what a [Question] is about.
type Topic uint8

// The topics.
const (
	Holds       Topic = iota // is the condition true?
	Fails                    // does the run fail?
	Catches                  // is Handler the one of its scope whose types fit the cause?
	More                     // is there a part, a round or a try with the number Count?
	Enters                   // does the step run its scope, or release its group?
	Precedes                 // of two groups of assignments, does the one with the lesser name run first?
	Unconfirmed              // does the engine depart from Camel's usual behaviour here?
	Summarises               // may this run of a whole scope be taken as one step?
)

// Question is something that the model leaves open. Questions with equal terms have equal answers.
type Question struct {
	Topic Topic
	Term  term.Term
	// About is the condition, the run or the cause that the question concerns.
	About   term.Term
	Program *Program // the one that asks, if any
	Message Message
	Count   term.Term
	Handler *ipcg.Scope
	// Doubt says, for the topic Unconfirmed, what is not known.
	Doubt string
}

// Event is something that the world can see.
type Event struct {
	// Term is equal for events that look the same.
	Term    term.Term
	Run     Run
	Setting term.Term
}

// Oracle settles what the model leaves open. It can suspend a step, which is then tried again from its
// beginning, and so asks the same again.
type Oracle interface {
	Decide(Question) (yes, known bool)
	Observe(Event) (proceed bool)
}

// Evaluator works out the values that a machine would leave symbolic.
type Evaluator interface {
	// Value returns the value of a run of an expression or assignment, if it can be worked out.
	Value(Run) (value term.Term, ok bool)
	// Effect may improve on the message after a run, failed or not. It owns the message's values.
	Effect(run Run, failed bool, after *Message)
}

// Status tells how an attempt at a step went.
type Status uint8

// The statuses.
const (
	Done Status = iota
	Failed
	// Suspended leaves the state in no defined condition: try again with the one from before.
	Suspended
)

// Ask puts a question to the oracle. Its term is made of the topic, of About and of more.
func (m *Machine) Ask(q Question, more ...term.Term) (yes, known bool) {
	if q.Term = q.About; q.Topic != Holds {
		m.scratch = append(append(m.scratch[:0], term.Of(int(q.Topic)), q.About, q.Count), more...)
		q.Term = m.Make(term.Apply, m.scratch...)
	}
	return m.Oracle.Decide(q)
}
