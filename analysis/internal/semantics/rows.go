package semantics

import (
	"slices"

	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/ipcg"
)

// maxGroups bounds the groups of one step whose order is open. More run in the order of the source.
const maxGroups = 255

// Rows are the assignments of a step.
type Rows struct {
	// Programs has that of each row.
	Programs []*Program
	groups   []group
}

type group struct {
	name          string
	rows          []*Program
	reads, writes []Slot
	// loud is set if a row can fail or be seen, so that what has run by then shows.
	loud bool
}

// Rows compiles the assignments of a node.
func (m *Machine) Rows(n *ipcg.Node) *Rows {
	r := &Rows{}
	for i := range n.Assignments {
		row := &n.Assignments[i]
		p := m.row(n, row)
		at := slices.IndexFunc(r.groups, func(g group) bool { return g.name == row.Group })
		if at < 0 && len(r.groups) < maxGroups {
			at, r.groups = len(r.groups), append(r.groups, group{name: row.Group})
		} else if at < 0 {
			at = maxGroups - 1
		}
		r.Programs, r.groups[at].rows = append(r.Programs, p), append(r.groups[at].rows, p)
	}
	if len(r.groups) > 1 {
		for i := range r.groups {
			m.survey(&r.groups[i])
		}
	}
	return r
}

func (m *Machine) row(n *ipcg.Node, row *ipcg.Assignment) *Program {
	source := Source{Node: n, Row: row, Identity: []string{row.Program, row.Convert, string(row.Target.Kind), row.Target.Name, row.Target.Path}}
	if row.Value != nil {
		source.Expressions = []*ipcg.Expression{row.Value}
	}
	if row.Target.Kind == ipcg.Store {
		source.Own.Writes = ipcg.Set{row.Target}
	}
	return m.Compile(source)
}

func (m *Machine) survey(g *group) {
	for _, p := range g.rows {
		g.loud = g.loud || p.Visible || p.stateful || p.Effects.MayFail
		g.writes = append(g.writes, m.slots.of(p.Row.Target)...)
		for _, w := range p.writes {
			g.writes = append(g.writes, w.slot)
		}
		if p.Row.Value != nil {
			g.loud = g.loud || p.Row.Convert != "" && !m.keepsText(p.Row, p.Row.Value.Tree != nil && p.Row.Value.Tree.Op == ipcg.OpText)
			for _, read := range p.Row.Value.Effects.Reads {
				g.reads = append(g.reads, m.slots.of(read)...)
			}
		}
	}
}

func (g *group) disturbs(other *group) bool {
	return g.loud || slices.ContainsFunc(g.writes, func(at Slot) bool {
		return slices.Contains(other.reads, at) || slices.Contains(other.writes, at)
	})
}

// Order settles in which order the groups run, and asks only where that can show. The result is nil if
// the answers fit no order.
func (m *Machine) Order(r *Rows) (order []byte, known bool) {
	for len(order) < len(r.groups) {
		next := -1
		for i := range r.groups {
			if slices.Contains(order, byte(i)) {
				continue
			}
			first, known := m.comesFirst(r, i, order)
			if !known {
				return nil, false
			}
			if first {
				next = i
				break
			}
		}
		if next < 0 {
			return nil, true
		}
		order = append(order, byte(next))
	}
	return order, true
}

func (m *Machine) comesFirst(r *Rows, i int, done []byte) (first, known bool) {
	g := &r.groups[i]
	for j := range r.groups {
		other := &r.groups[j]
		if j == i || slices.Contains(done, byte(j)) || !g.disturbs(other) && !other.disturbs(g) {
			continue
		}
		pair := m.Make(term.Apply, m.Symbol(min(g.name, other.name)), m.Symbol(max(g.name, other.name)))
		lesser, known := m.Ask(Question{Topic: Precedes, About: pair, Program: g.rows[0]})
		if !known || lesser != (g.name < other.name) {
			return false, known
		}
	}
	return true, true
}

// At returns the row that runs at a position, given the order of the groups.
func (r *Rows) At(order string, position int) *Program {
	for _, g := range []byte(order) {
		rows := r.groups[g].rows
		if position < len(rows) {
			return rows[position]
		}
		position -= len(rows)
	}
	return nil
}

// Assign runs one row. After a failure it returns the cause.
func (m *Machine) Assign(p *Program, s *State) (cause term.Term, status Status) {
	return m.assign(p, s, false)
}

// AssignQuiet runs the rows from a position on that ask nothing and make no event, on one copy of the message.
// It returns their number.
func (m *Machine) AssignQuiet(r *Rows, order string, from int, s *State) (count int) {
	for p := r.At(order, from); p != nil && p.Idle(); p = r.At(order, from+count) {
		if count++; count == 1 {
			s.Message = s.Clone()
		}
		m.assign(p, s, true)
	}
	return count
}

// assign may change the values of the message in place if they are owned.
func (m *Machine) assign(p *Program, s *State, owned bool) (cause term.Term, status Status) {
	row, before, value := p.Row, *s, term.Absent
	if row.Value != nil {
		if value, status = m.Evaluate(p, s); status != Done {
			return value, status
		}
		value = m.convert(row, value, before.Message)
	} else if run, status := m.Begin(p, s); status != Done {
		return run.Term, status
	}
	if target, sure := m.target(row); sure {
		if value == term.Null && row.Target.Kind != ipcg.Header {
			value = term.Absent
		}
		if owned {
			s.Values[target] = value
		} else {
			s.Set(target, value)
		}
		m.respell(row, s)
		return term.Absent, Done
	}
	// A computed name is among what the value reads.
	args := []term.Term{p.Symbol, value}
	if row.Value != nil {
		for _, read := range row.Value.Effects.Reads {
			for _, at := range m.slots.of(read) {
				args = append(args, before.Values[at])
			}
		}
	}
	run := Run{Program: p, Term: m.Make(term.Apply, args...), Before: before.Message}
	s.Message = s.Clone()
	targets := m.slots.of(row.Target)
	if at, ok := m.slots.spelling(row.Target); ok {
		targets = append(slices.Clip(targets), at)
	}
	for _, at := range targets {
		s.Values[at] = m.Make(term.Change, run.Term, term.Of(int(at)), s.Values[at])
	}
	if m.Evaluator != nil {
		m.Evaluator.Effect(run, false, &s.Message)
	}
	return term.Absent, Done
}

// target returns the slot whose whole value a row replaces, if there is one.
func (m *Machine) target(row *ipcg.Assignment) (at Slot, sure bool) {
	targets := m.slots.of(row.Target)
	if row.Target.Wild || row.Target.Maybe || row.Target.Path != "" || len(targets) != 1 {
		return 0, false
	}
	return targets[0], true
}

func (m *Machine) keepsText(row *ipcg.Assignment, isText bool) bool {
	return row.Convert == "java.lang.Object" || isText && (row.Convert == "String" || row.Convert == "java.lang.String")
}

// convert returns the value in the type that the row asks for. An evaluator has seen to that already.
func (m *Machine) convert(row *ipcg.Assignment, value term.Term, msg Message) term.Term {
	kind := m.Kind(value)
	if row.Convert == "" || m.Evaluator != nil || m.keepsText(row, kind == term.Text || kind == term.Concat || m.AsConfigured) {
		return value
	}
	args := []term.Term{m.Symbol("convert to " + row.Convert), value}
	for _, at := range m.slots.ambient {
		args = append(args, msg.Values[at])
	}
	return m.Make(term.Apply, args...)
}
