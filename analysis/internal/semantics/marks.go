package semantics

import "slices"

// mark collects how a program uses a slot.
type mark uint8

const (
	markRead mark = 1 << iota
	markSurelyRead
	markWritten
	markOverwritten
	markAmbient
)

// marks are those of one program, which as a rule uses few of the slots.
type marks struct {
	of   []mark // by slot
	used []Slot
}

func (m *marks) add(at Slot, how mark) {
	if m.of[at] == 0 {
		m.used = append(m.used, at)
	}
	m.of[at] |= how
}

// slots returns those that have a mark, in order.
func (m *marks) slots() []Slot {
	slices.Sort(m.used)
	return m.used
}

func (m *marks) clear() {
	for _, at := range m.used {
		m.of[at] = 0
	}
	m.used = m.used[:0]
}
