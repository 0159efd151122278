package semantics

import (
	"slices"

	"github.com/reco/reco/ipcg"
)

// Ambient reports whether the runtime may read a slot at any moment.
func (m *Machine) Ambient(at Slot) bool { return at == Caught || slices.Contains(m.slots.ambient, at) }

// Uses are what some programs do with the slots that are not [Machine.Ambient].
type Uses struct {
	reads, overwrites []Slot // in order
}

// Reads reports whether anything but the slot itself can depend on the value that it had before.
func (u *Uses) Reads(at Slot) bool {
	_, found := slices.BinarySearch(u.reads, at)
	return found
}

// Overwrites reports whether that value is gone after success, unless it is read.
func (u *Uses) Overwrites(at Slot) bool {
	_, found := slices.BinarySearch(u.overwrites, at)
	return found
}

// Read lists the slots for which [Uses.Reads] is true.
func (u *Uses) Read() []Slot { return u.reads }

// Uses sums up a program that surely runs, rows that do so in any order of their groups, and others that may run.
// The first two may be nil.
func (m *Machine) Uses(sure *Program, rows *Rows, others ...*Program) *Uses {
	u := &Uses{}
	collect := func() {
		for _, at := range m.marks.used {
			if m.marks.of[at]&markRead != 0 {
				u.reads = append(u.reads, at)
			}
		}
	}
	m.marks.clear()
	if sure != nil {
		m.markReads(sure)
		for _, w := range sure.writes {
			if w.sure {
				u.overwrites = append(u.overwrites, w.slot)
			}
		}
	}
	for _, p := range others {
		m.markReads(p)
	}
	collect()
	for i := 0; rows != nil && i < len(rows.groups); i++ {
		m.marks.clear()
		var hidden []Slot // from the later rows of the group
		for _, p := range rows.groups[i].rows {
			m.markReads(p)
			if at, sure := m.target(p.Row); sure && m.marks.of[at] == 0 {
				m.marks.add(at, markOverwritten)
				hidden = append(hidden, at)
			}
		}
		for _, at := range hidden {
			m.marks.of[at] = markOverwritten
		}
		u.overwrites = append(u.overwrites, hidden...)
		collect()
	}
	slices.Sort(u.reads)
	slices.Sort(u.overwrites)
	return u
}

// markReads marks all that a run of p looks at. A row with a computed name looks at more than its inputs.
func (m *Machine) markReads(p *Program) {
	m.markInputs(p)
	for _, e := range p.Expressions {
		for i := 0; e != nil && i < len(e.Effects.Reads); i++ {
			m.mark(e.Effects.Reads[i], markRead)
		}
	}
}

func (m *Machine) markInputs(p *Program) {
	for _, in := range p.Inputs {
		if in.Expression == nil {
			m.marks.add(in.Slot, markRead)
		} else {
			m.markTree(in.Expression.Tree)
		}
	}
}

func (m *Machine) markTree(t *ipcg.Term) {
	switch t.Op {
	case ipcg.OpBody:
		m.marks.add(Payload, markRead)
	case ipcg.OpHeader:
		m.mark(ipcg.Named(ipcg.Header, t.Text), markRead)
		m.mark(ipcg.Named(ipcg.Property, t.Text), markRead)
	case ipcg.OpProperty, ipcg.OpVariable:
		m.mark(ipcg.Named(ipcg.Kind(t.Op), t.Text), markRead)
	default:
	}
	for _, arg := range t.Args {
		m.markTree(arg)
	}
}
