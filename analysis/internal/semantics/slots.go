package semantics

import (
	"slices"
	"strings"

	"github.com/reco/reco/ipcg"
)

// Slot is the place of an element in a [Message]. Each name that the flows mention has one, and so has
// each pattern that they write: it stands for the matching elements that have no slot of their own.
type Slot int

// The slots that every message has.
const (
	Payload Slot = iota
	// Caught is the property in which both engines show a failure to its handler.
	Caught
)

type slots struct {
	folds    bool
	elements []ipcg.Element
	numbers  map[ipcg.Element]Slot
	matching map[ipcg.Element][]Slot
	// authored marks the slots that something other than a splitter, a loop or a gather names in a write.
	authored []bool
	// ambient are the slots that the runtime may read at any moment.
	ambient []Slot
	// spellings has the first spelling of each header name in lower case.
	spellings map[string]string
	twoCases  bool
	// written has a spelling in which the flows write each header, by its name in lower case. It is empty
	// where there are several.
	written map[string]string
	removed ipcg.Set
	// spelled is set if the spelling of some header has a slot.
	spelled bool
}

func newSlots(folds, spelled bool, flows []*ipcg.Flow, more ipcg.Set) *slots {
	s := &slots{folds: folds, numbers: map[ipcg.Element]Slot{}, matching: map[ipcg.Element][]Slot{}, spellings: map[string]string{}, written: map[string]string{}}
	s.add(ipcg.All(ipcg.Payload))
	s.add(ipcg.Named(ipcg.Property, "CamelExceptionCaught"))
	s.name(more)
	seen := map[*ipcg.Node]bool{}
	for _, f := range flows {
		for _, n := range f.Nodes {
			if !seen[n] {
				seen[n] = true
				s.node(n)
			}
		}
		for _, e := range f.Edges {
			s.expressions(e.Condition)
		}
		for _, scope := range f.Scopes {
			if scope.Handler != nil {
				s.expressions(scope.Handler.When)
			}
		}
		for _, e := range f.Endpoints {
			s.name(e.Reply)
			s.name(e.ReplyOnFailure)
		}
	}
	if s.findAmbient(flows); spelled {
		s.addSpellings()
	}
	return s
}

func (s *slots) node(n *ipcg.Node) {
	s.effects(n.Own, n.Fan == nil && n.Gather == nil && n.Invokes == nil)
	s.expressions(n.Expressions...)
	for _, picked := range n.Picks {
		s.effects(ipcg.Effects{Writes: picked}, false)
	}
	if n.Invokes != nil {
		s.expressions(n.Invokes.While, n.Invokes.Count)
	}
	for _, row := range n.Assignments {
		s.effects(ipcg.Effects{Writes: ipcg.Set{row.Target}}, true)
		if s.expressions(row.Value); row.Value == nil && row.Target.Kind == ipcg.Header {
			s.removed = append(s.removed, row.Target)
		}
	}
}

func (s *slots) expressions(list ...*ipcg.Expression) {
	for _, e := range list {
		if e != nil {
			s.effects(e.Effects, true)
			s.tree(e.Tree)
		}
	}
}

func (s *slots) tree(t *ipcg.Term) {
	if t == nil {
		return
	}
	switch t.Op {
	case ipcg.OpHeader:
		s.add(ipcg.Named(ipcg.Header, t.Text))
		s.add(ipcg.Named(ipcg.Property, t.Text))
	case ipcg.OpProperty, ipcg.OpVariable:
		s.add(ipcg.Named(ipcg.Kind(t.Op), t.Text))
	default:
	}
	for _, arg := range t.Args {
		s.tree(arg)
	}
}

func (s *slots) effects(e ipcg.Effects, authored bool) {
	s.name(e.Reads)
	for _, set := range []ipcg.Set{e.Writes, e.Overwrites} {
		for _, written := range set {
			if written.Kind != ipcg.Store {
				at := s.add(written)
				s.authored[at] = s.authored[at] || authored
				s.noteSpelling(written)
			}
		}
	}
}

func (s *slots) name(set ipcg.Set) {
	for _, e := range set {
		if !e.Wild && e.Kind != ipcg.Store && e.Kind != ipcg.Payload {
			s.add(e)
		}
	}
}

func (s *slots) key(e ipcg.Element) ipcg.Element {
	if e.Kind == ipcg.Header && (s.folds || e.Wild) {
		e.Name = strings.ToLower(e.Name)
	}
	return ipcg.Element{Kind: e.Kind, Name: e.Name, Wild: e.Wild}
}

func (s *slots) add(e ipcg.Element) Slot {
	key := s.key(e)
	at, ok := s.numbers[key]
	if ok {
		return at
	}
	at = Slot(len(s.elements))
	s.numbers[key] = at
	key.Name = e.Name
	s.elements, s.authored = append(s.elements, key), append(s.authored, false)
	if e.Kind == ipcg.Header && !e.Wild && !s.folds {
		lower := strings.ToLower(e.Name)
		_, known := s.spellings[lower]
		s.spellings[lower], s.twoCases = e.Name, s.twoCases || known
	}
	return at
}

// findAmbient leaves out the counters that only the engine sets: it does not read them back.
func (s *slots) findAmbient(flows []*ipcg.Flow) {
	if len(flows) == 2 && slices.Equal(flows[0].Engine.Reserved, flows[1].Engine.Reserved) {
		flows = flows[:1]
	}
	for at, e := range s.elements {
		if (s.authored[at] || Slot(at) == Caught) && slices.ContainsFunc(flows, func(f *ipcg.Flow) bool { return f.Engine.Reserves(e) }) {
			s.ambient = append(s.ambient, Slot(at))
		}
	}
}

// of returns the slots that an element may stand for. A store has none.
func (s *slots) of(e ipcg.Element) []Slot {
	key := s.key(e)
	found, ok := s.matching[key]
	if ok {
		return found
	}
	if at, ok := s.numbers[key]; ok && !e.Wild {
		found = []Slot{at}
	} else {
		for at, other := range s.elements {
			if key.Overlaps(other) && (e.Wild || !other.Shallow) {
				found = append(found, Slot(at))
			}
		}
	}
	s.matching[key] = found
	return found
}

// Slot returns the slot of exactly that element, if it has one.
func (m *Machine) Slot(e ipcg.Element) (Slot, bool) {
	at, ok := m.slots.numbers[m.slots.key(e)]
	return at, ok
}

// Elements lists the element of each slot.
func (m *Machine) Elements() []ipcg.Element { return m.slots.elements }

// CaseMatters reports whether the flows spell a header name in two ways that this machine keeps apart.
func (m *Machine) CaseMatters() bool { return m.slots.twoCases }
