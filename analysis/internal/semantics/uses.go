package semantics

import (
	"slices"

	"github.com/reco/reco/ipcg"
)

// Ambient reports whether the runtime may read a slot at any moment.
func (m *Machine) Ambient(at Slot) bool { return at == Caught || slices.Contains(m.slots.ambient, at) }

// Reads reports whether anything but a slot itself can depend on its value in a run of p. The slot must not
// be [Machine.Ambient].
func (m *Machine) Reads(p *Program, at Slot) bool {
	names := func(e ipcg.Element) bool { return slices.Contains(m.slots.of(e), at) }
	for _, in := range p.Inputs {
		if in.Expression == nil && in.Slot == at || in.Expression != nil && mentions(in.Expression.Tree, names) {
			return true
		}
	}
	return slices.ContainsFunc(p.Expressions, func(e *ipcg.Expression) bool { return e != nil && slices.ContainsFunc(e.Effects.Reads, names) })
}

// RowsRead is [Machine.Reads] for the assignments of a step, in any order of their groups.
func (m *Machine) RowsRead(r *Rows, at Slot) bool {
	return slices.ContainsFunc(r.groups, func(g group) bool {
		first := slices.IndexFunc(g.rows, func(p *Program) bool { return m.Reads(p, at) || m.Overwrites(p, at) })
		return first >= 0 && m.Reads(g.rows[first], at)
	})
}

// mentions reports whether a tree takes the value of an element that fits.
func mentions(t *ipcg.Term, fits func(ipcg.Element) bool) bool {
	switch t.Op {
	case ipcg.OpBody:
		return fits(ipcg.All(ipcg.Payload))
	case ipcg.OpHeader:
		return fits(ipcg.Named(ipcg.Header, t.Text)) || fits(ipcg.Named(ipcg.Property, t.Text))
	case ipcg.OpProperty, ipcg.OpVariable:
		return fits(ipcg.Named(ipcg.Kind(t.Op), t.Text))
	default:
		return slices.ContainsFunc(t.Args, func(arg *ipcg.Term) bool { return mentions(arg, fits) })
	}
}

// Overwrites reports whether the old value of a slot is gone after a row or a whole program has succeeded,
// unless that reads it.
func (m *Machine) Overwrites(p *Program, at Slot) bool {
	if p.Row != nil {
		target, sure := m.target(p.Row)
		return sure && target == at
	}
	return slices.ContainsFunc(p.writes, func(w write) bool { return w.slot == at && w.sure })
}
