package script

import (
	"slices"

	"github.com/reco/reco/ipcg"
)

// Limits on one value. What exceeds them is recorded as read, and forgotten.
const (
	maxTexts   = 128
	maxProduct = 16 // of texts that are joined, each of several with each of several
	maxTraces  = 12
	maxText    = 200 // bytes of a joined text, and of a path
)

// join returns the union of a and b. It is a itself, or longer.
func (m *machine) join(a, b value) value {
	a = slices.Clip(a)
	m.gather(&a, b)
	return a
}

// gather makes v the union of v and more. As with extend, v must own the room behind its end.
func (m *machine) gather(v *value, more value) {
	if len(*v) == 0 {
		*v = slices.Clip(more)
	} else {
		m.extend(v, more, false)
	}
}

// extend appends what v lacks of more, and reports whether there was any. When it widens it adds no
// new texts or paths, so that repetition ends.
func (m *machine) extend(v *value, more value, widen bool) bool {
	a := *v
	if len(more) == 0 || len(a) >= len(more) && &a[0] == &more[0] {
		return false
	}
	same := 0 // one value has often grown out of the other
	for same < len(a) && same < len(more) && a[same] == more[same] {
		same++
	}
	m.spend((same + len(a)*(len(more)-same)) / 16)
	// Since more has no atom twice, one of it can only have come in as a replacement for another.
	rivals := a
	hasAnyText := same < len(more) && slices.Contains(a, anyText[0]) // which stands for every other
	for i := same; i < len(more); i++ {
		x := more[i]
		if hasAnyText && x.kind == text || slices.Contains(rivals, x) {
			continue
		}
		x, kept := m.limited(x, len(a), widen)
		switch {
		case !kept:
			continue
		case x != more[i]:
			if !slices.Contains(a, x) {
				a = m.appended(a, x)
			}
			rivals = a
		case len(a) == i && same == i && len(a) == cap(a):
			same++
			a = more[:same:same]
		default:
			a = m.appended(a, x)
		}
		hasAnyText = hasAnyText || x.kind == text && x == anyText[0]
	}
	grew := len(a) > len(*v)
	*v = a
	return grew
}

// limited returns what stands for x in a value that has so many atoms, if anything does.
func (m *machine) limited(x atom, count int, widen bool) (atom, bool) {
	switch {
	case x.kind == text && (widen || count >= maxTexts):
		x = anyText[0]
	case x.kind == held && widen && x.of != ipcg.Payload:
		m.mark(x, used)
		x.text = gap
	case x.kind == trace && (widen || count >= maxTraces):
		m.mark(x, used)
		return x, false
	case x.isNode() && widen:
		m.readNode(x.with(vague), false)
		x = anyData[0]
	case x.kind == prefix && widen:
		x = anyData[0]
	}
	return x, true
}

// appended is append with memory from the workspace.
func (m *machine) appended(v value, a atom) value {
	if len(v) == cap(v) {
		v = append(m.atomRoom.take(len(v) + 1 + len(v)/2)[:0], v...)
	}
	return append(v, a)
}
