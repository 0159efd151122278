package semantics

import "slices"

// maxSorted bounds the rows that [Machine.Sorted] puts in order, which takes cubic time at worst.
const maxSorted = 128

// Sequence returns the rows in the order in which they run, unless it is open and can show.
func (r *Rows) Sequence() (rows []*Program, fixed bool) {
	for i := range r.groups {
		g := &r.groups[i]
		for j := range i {
			if g.disturbs(&r.groups[j]) || r.groups[j].disturbs(g) {
				return nil, false
			}
		}
		rows = append(rows, g.rows...)
	}
	return rows, true
}

// Sorted returns a sequence of rows with the same effect. It is the same for all sequences that differ
// only in the order of rows that neither fail, nor are seen, nor touch what the other writes.
func (m *Machine) Sorted(rows []*Program) []*Program {
	if len(rows) < 2 || len(rows) > maxSorted {
		return rows
	}
	left := make([]*group, len(rows))
	for i := range rows {
		left[i] = m.alone(rows[i])
	}
	sorted := make([]*Program, 0, len(rows))
	for len(left) > 0 {
		next := 0
		for i, g := range left {
			blocks := func(earlier *group) bool { return g.disturbs(earlier) || earlier.disturbs(g) }
			if g.rows[0].Symbol < left[next].rows[0].Symbol && !slices.ContainsFunc(left[:i], blocks) {
				next = i
			}
		}
		sorted = append(sorted, left[next].rows[0])
		left = slices.Delete(left, next, next+1)
	}
	return sorted
}

// alone returns a group of one row, with all that its run looks at.
func (m *Machine) alone(p *Program) *group {
	g := &group{rows: []*Program{p}}
	m.survey(g)
	m.marks.clear()
	m.markInputs(p)
	g.reads = append(g.reads, m.marks.slots()...)
	return g
}
