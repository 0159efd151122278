package semantics

import (
	"encoding/binary"

	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/ipcg"
)

// Summary is the name of a program that stands for a whole scope.
const Summary = "summary"

// Summarise returns one program that may do whatever the parts do, in any order. Its runs are events,
// and are equal only if all that the parts read or write is.
func (m *Machine) Summarise(shape term.Term, parts []*Program, mayFail bool) *Program {
	p := &Program{Source: Source{Name: Summary}, Visible: true, Effects: ipcg.Effects{MayFail: mayFail}}
	m.marks.clear()
	for _, part := range parts {
		p.Effects.MayFail = p.Effects.MayFail || part.Effects.MayFail
		m.markReads(part)
		for _, w := range part.writes {
			m.marks.add(w.slot, markRead|markWritten)
		}
		if part.Row != nil {
			m.mark(part.Row.Target, markRead|markWritten)
			if at, ok := m.slots.spelling(part.Row.Target); ok {
				m.marks.add(at, markRead|markWritten)
			}
		}
	}
	for _, at := range m.slots.ambient {
		m.marks.add(at, markRead)
	}
	if p.Effects.MayFail {
		m.marks.add(Caught, markRead|markWritten)
	}
	p.paths = []ipcg.Element{ipcg.All(ipcg.Payload)}
	m.key = binary.AppendVarint(append(m.key[:0], Summary...), int64(shape))
	m.finish(p)
	return p
}
