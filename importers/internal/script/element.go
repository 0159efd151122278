package script

import (
	"slices"
	"strings"

	"github.com/reco/reco/ipcg"
)

// get reads elements through a message or view.
func (m *machine) get(through atom, of ipcg.Kind, names []string) value {
	out := value{}
	for _, name := range names {
		e := element(of, name)
		out = m.join(out, m.valueFrom(atom{kind: held, of: of, text: name}))
		m.touchRepository(of, name, &m.reads)
		if m.isSet(e) {
			if through.kind != view && !through.has(indirect) {
				continue // it reads what the script has set itself
			}
		} else {
			m.site(e, false)
		}
		m.reads.add(e)
	}
	if len(out) == 0 {
		return nothing
	}
	return out
}

// touchRepository accounts for a variable such as "global:count", which outlives the message.
func (m *machine) touchRepository(of ipcg.Kind, name string, effects *ordered[ipcg.Element]) {
	if of == ipcg.Variable && strings.ContainsAny(name, ":"+gap) {
		if effects.add(ipcg.All(ipcg.Store).Perhaps()); effects == &m.writes {
			m.does(ipcg.SideStore)
		}
	}
}

// byKey returns a message or view for a write whose name may be null, and which then sets nothing surely.
func byKey(through atom, key value) atom {
	if key.has(null) {
		return through.with(indirect)
	}
	return through
}

func (m *machine) set(through atom, of ipcg.Kind, names []string, v value) {
	if m.read(v, stored); through.has(copied) {
		return
	}
	for _, name := range names {
		e := element(of, name)
		m.writes.add(e)
		m.site(e, true)
		m.touchRepository(of, name, &m.writes)
		// Whether the map of attachments is the message's own is not documented.
		if len(names) == 1 && !e.Wild && !through.has(indirect) && (of != ipcg.Attachment || through.kind != view) {
			m.establish(e)
		}
	}
}

func (m *machine) remove(through atom, of ipcg.Kind, c call) value {
	out, names := anyData, m.spellings(c.arg(0))
	if c.wanted || len(c.args) > 1 {
		m.readEach(c.rest(1), compared)
		out = m.get(through, of, names)
		m.markAll(out, tested)
	}
	for _, name := range names {
		if !through.has(copied) {
			m.writes.add(element(of, name))
			m.touchRepository(of, name, &m.writes)
		}
	}
	return out
}

// replaceAll sets the whole map of a kind. Whether the old entries stay is not documented.
func (m *machine) replaceAll(through atom, of ipcg.Kind, v value) {
	own := func(a atom) bool { return a.kind == view && a.of == of && !a.has(copied) }
	if v = v.keep(func(a atom) bool { return !own(a) }); v != nil {
		m.writes.add(ipcg.All(of).Perhaps())
		m.setFrom(through, of, v)
	}
}

// setFrom sets an element for each entry of a map.
func (m *machine) setFrom(through atom, of ipcg.Kind, entries value) {
	m.either(entries, func(a atom) value {
		if a.kind != object || !a.ref.isMap {
			m.set(through, of, []string{gap}, value{a})
			return nothing
		}
		contents := m.contents(a.ref)
		for _, name := range m.spellings(a.ref.keys) {
			m.maybe(func() { m.set(through, of, []string{name}, contents) })
		}
		return nothing
	})
}

func (m *machine) callView(a atom, c call) value {
	switch c.name {
	case "get", "getAt", "getOrDefault", "containsKey", "putIfAbsent", "getProperty":
		names := m.spellings(c.arg(0))
		out := m.get(a, a.of, names)
		if len(c.args) > 1 || c.name == "containsKey" {
			m.markAll(out, tested)
			out = m.join(out, c.arg(1))
		}
		if len(c.args) > 1 && c.name != "getOrDefault" { // Groovy's get puts its default into the map
			m.maybe(func() { m.set(a, a.of, names, c.arg(1)) })
		}
		return out
	case "put", "putAt":
		out, names := anyData, m.spellings(c.arg(0))
		if c.wanted && c.name == "put" {
			out = m.get(a, a.of, names)
			m.markAll(out, tested)
		}
		m.set(byKey(a, c.arg(0)), a.of, names, c.arg(1))
		return out
	case "remove":
		return m.remove(a, a.of, c)
	case "putAll", "leftShift":
		m.setFrom(a, a.of, c.arg(0))
		return m.valueFrom(a)
	case "clone":
		return m.valueFrom(a.with(copied))
	case "clear":
		if !a.has(copied) {
			m.writes.add(ipcg.All(a.of).Perhaps())
		}
		return nothing
	}
	m.readWhole(a, inspected)
	return m.callHeld(atom{kind: held, of: a.of, text: gap}, c)
}

// callHeld calls a method on the object of an element, whose class is not known.
func (m *machine) callHeld(a atom, c call) value {
	if slices.Contains([]string{"equals", "equalsIgnoreCase"}, c.name) && slices.Equal(c.arg(0), literal("")) {
		m.mark(a, tested)
	}
	m.lookInto(a)
	out := m.callData(c)
	switch {
	case ambiguous[c.name] && !c.wanted:
		m.change(a, false)
	case producers[c.name]:
		return out
	case mutators[c.name]:
		m.change(a, true)
	case !observes(c.name):
		m.change(a, false)
	}
	if len(c.args) > 0 && c.args[len(c.args)-1].has(closure) && !strings.Contains(c.name, "Line") {
		m.change(a, false) // the closure is handed the object or its parts
	}
	return m.join(out, m.valueFrom(a))
}
