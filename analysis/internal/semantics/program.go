package semantics

import (
	"encoding/binary"
	"slices"

	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/ipcg"
)

// Program is what a step, an assignment or an expression does, as an uninterpreted function of its
// inputs.
type Program struct {
	Source
	// Symbol is equal for programs that behave alike.
	Symbol term.Term
	// Inputs describe the first arguments of a run, after its symbol.
	Inputs []Input
	// Effects are all of them, but for the sets of elements.
	Effects ipcg.Effects
	// Visible is set if a run is an event.
	Visible bool

	writes   []write
	stateful bool           // it depends on the history
	paths    []ipcg.Element // the parts of the payload that it reads
}

// Source is what a program is made from.
type Source struct {
	Node      *ipcg.Node
	Endpoints []*ipcg.Endpoint
	// Row or Expression is set where the program is only that part of Node.
	Row        *ipcg.Assignment
	Expression *ipcg.Expression
	// Name is set for the engine's own work, such as the reply to the sender.
	Name string

	// Identity tells the program from others, together with its effects and expressions.
	Identity    []string
	Own         ipcg.Effects
	Expressions []*ipcg.Expression
	Carries     []ipcg.Carry
	// Blind keeps the names that the runtime reserves from the program.
	Blind bool
}

// Input is the value of a slot or, if Expression is set, that of the expression.
type Input struct {
	Slot       Slot
	Expression *ipcg.Expression
	// Sure is set unless the program reads the input only perhaps.
	Sure bool
	// ambient is set if only the runtime may read it.
	ambient bool
}

type write struct {
	slot Slot
	sure bool
	// read is set if the old value is an argument of the run.
	read bool
}

// Step returns the source of a node's own program.
func Step(n *ipcg.Node, endpoints []*ipcg.Endpoint) Source {
	s := Source{
		Node: n, Endpoints: endpoints, Own: n.Own, Expressions: slices.Clip(n.Expressions), Carries: n.Body.Carries,
		Identity: append(make([]string, 0, 4+2*len(n.Arguments)+2*len(endpoints)), string(n.Pattern), n.Program, n.Operation),
	}
	if n.Fan == nil { // a fan's arguments include how it is run, which its node says
		for _, a := range n.Arguments {
			s.Identity = append(s.Identity, a.Key, a.Value)
		}
	}
	if len(n.Body.Keeps) > 0 {
		s.Identity = append(s.Identity, spellKeeps(n.Body.Keeps))
	}
	for _, e := range endpoints {
		s.Identity = append(s.Identity, e.Adapter, e.Address)
	}
	return s
}

// Compile makes a program ready to run.
func (m *Machine) Compile(source Source) *Program {
	p := &Program{Source: source}
	m.marks.clear()
	m.key = m.key[:0]
	m.spell(source.Identity...)
	m.use(p, source.Own, true)
	var exact []Input
	for _, e := range source.Expressions {
		if e == nil {
			continue
		}
		m.spell(e.Language, e.Text, e.Raw, e.Role, e.Program)
		for _, ns := range e.Namespaces {
			m.spell(ns.Key, ns.Value)
		}
		known := m.exact(e)
		if m.use(p, e.Effects, !known); known {
			exact = append(exact, Input{Expression: e, Sure: true})
		}
	}
	for _, c := range source.Carries {
		m.spell(c.From, c.To)
		m.marks.add(Payload, markRead)
	}
	if n := p.Node; n != nil && p.Whole() {
		p.Visible = p.Visible || n.Type == ipcg.ExternalCall || n.Pattern == ipcg.PatternAggregator
	}
	if !p.Blind && (p.Effects.MayFail || p.Visible || len(source.Own.Writes) > 0 && p.Whole()) {
		for _, at := range m.slots.ambient {
			if m.marks.of[at]&markRead == 0 {
				m.marks.add(at, markRead|markAmbient)
			}
		}
	}
	m.finish(p)
	p.Inputs = append(p.Inputs, exact...)
	return p
}

// Whole reports whether the program is a node's own, and no row, expression or work of the engine.
func (s *Source) Whole() bool { return s.Row == nil && s.Expression == nil && s.Name == "" }

func (m *Machine) spell(texts ...string) {
	for _, text := range texts {
		m.key = append(binary.AppendUvarint(m.key, uint64(len(text))), text...)
	}
}

func (m *Machine) use(p *Program, e ipcg.Effects, reads bool) {
	p.Effects = p.Effects.With(ipcg.Effects{MayFail: e.MayFail, Varies: e.Varies, Side: e.Side, Opaque: e.Opaque})
	p.Visible = p.Visible || len(e.Side) > 0
	for _, read := range e.Reads {
		switch {
		case !reads:
		case read.Kind == ipcg.Store:
			p.stateful = true
			m.spell(read.Name)
		case read.Maybe:
			m.mark(read, markRead)
		default:
			m.mark(read, markRead|markSurelyRead)
		}
		if reads && read.Kind == ipcg.Payload {
			p.paths = append(p.paths, read)
		}
	}
	for _, written := range e.Writes {
		if at, ok := m.slots.spelling(written); ok {
			m.marks.add(at, markWritten)
		}
		if m.mark(written, markWritten); written.Kind == ipcg.Store {
			p.Visible = true
			m.spell(written.Name)
		}
	}
	for _, written := range e.Overwrites {
		if !written.Wild && !written.Maybe && written.Path == "" {
			m.mark(written, markWritten|markOverwritten)
		}
	}
}

func (m *Machine) mark(e ipcg.Element, how mark) {
	for _, at := range m.slots.of(e) {
		m.marks.add(at, how)
	}
}

// finish turns the marks into inputs and writes, and names the program.
func (m *Machine) finish(p *Program) {
	reads, writes := 0, 0
	for _, at := range m.marks.used {
		how := m.marks.of[at]
		reads, writes = reads+int(how&markRead), writes+int(how&markWritten/markWritten)
	}
	p.Inputs, p.writes = make([]Input, 0, reads), make([]write, 0, writes)
	for _, at := range m.marks.slots() {
		how := m.marks.of[at]
		if how&markRead != 0 {
			p.Inputs = append(p.Inputs, Input{Slot: at, Sure: how&markSurelyRead != 0, ambient: how&markAmbient != 0})
		}
		if how&markWritten != 0 {
			p.writes = append(p.writes, write{at, how&markOverwritten != 0, how&markRead != 0 && at != Payload})
		}
		m.key = append(binary.AppendUvarint(m.key, uint64(at)), byte(how))
	}
	for _, read := range p.paths {
		m.spell(read.Path)
	}
	m.key = append(m.key, flag(p.Effects.MayFail), flag(p.Effects.Varies), flag(p.Visible))
	p.Symbol = m.Symbol(string(m.key))
	if m.programs[p.Symbol] == nil {
		m.programs[p.Symbol] = p
	}
	if _, known := m.ticks[p.Symbol]; p.Effects.Varies && !p.Visible && !known {
		m.ticks[p.Symbol] = len(m.ticks)
	}
}

func flag(set bool) byte {
	if set {
		return 1
	}
	return 0
}

// Idle reports whether running the program leaves no trace.
func (p *Program) Idle() bool { return !p.Visible && !p.Effects.MayFail && len(p.writes) == 0 }

// Calls reports whether the program is known to reach another system.
func (p *Program) Calls() bool {
	return p.Whole() && p.Visible && (len(p.Endpoints) > 0 || p.Node.Type == ipcg.ExternalCall) && p.Effects.Opaque == ""
}

// parsers are the steps that can fail because of what a payload holds, and have no other business.
var parsers = []ipcg.Pattern{
	ipcg.PatternMapping, ipcg.PatternXSLT, ipcg.PatternConverter, ipcg.PatternContentFilter,
	ipcg.PatternValidator, ipcg.PatternSplitter, ipcg.PatternGather,
}

// Parses reports whether a message that fits its schema gives the program no cause to fail.
func (p *Program) Parses() bool {
	switch {
	case p.Effects.Opaque != "" || p.Visible || p.stateful:
		return false
	case p.Whole():
		return slices.Contains(parsers, p.Node.Pattern) && (p.Node.Pattern != ipcg.PatternValidator || p.Node.Operation != "predicate")
	}
	return len(p.Expressions) == 1 && p.Expressions[0] != nil && slices.Contains([]string{"xpath", "jsonpath"}, p.Expressions[0].Language)
}
