package script

import (
	"slices"
	"strings"

	"github.com/reco/reco/importers/internal/script/syntax"
)

func (m *machine) callSuper(c call) value {
	inherited := slices.DeleteFunc(m.methods(m.frame.class, c.name, len(c.args)), func(x method) bool { return x.class == m.frame.class })
	if len(inherited) == 0 {
		m.read(m.frame.self, inspected)
		m.readEach(c.args, exposedIf(m.frame.class.foreigns))
		return anyData
	}
	return m.callAny(inherited, m.frame.self, c)
}

func (m *machine) callAny(methods []method, self value, c call) value {
	var out value
	for _, x := range methods {
		if x.code.Kids[1] == nil {
			continue
		}
		run := func() { out = m.join(out, m.enter(entry{callee: callee{code: x.code}, class: x.class, self: self}, c)) }
		if len(methods) == 1 {
			run()
		} else {
			m.maybe(run)
		}
	}
	if out == nil {
		return nothing
	}
	return out
}

func (m *machine) callMethod(a atom, c call) value {
	class := a.ref.class
	count := len(c.args)
	if c.unknown || class.file.language == syntax.JavaScript {
		count = anyCount
	}
	found := m.methods(class, c.name, count)
	if found == nil && count == 0 {
		found = m.methods(class, c.name, 1) // a lone parameter gets null
	}
	if found == nil && count == 1 && c.arg(0).has(object) {
		if found = m.methods(class, c.name, anyCount); found != nil { // a list is taken apart
			c.args = slices.Repeat([]value{m.members(c.arg(0))}, len(found[0].code.Kids[0].Kids))
		}
	}
	if found != nil {
		return m.callAny(found, m.valueFrom(a), c)
	}
	if _, field := m.fieldOf(class, c.name); field != nil {
		return m.callValue(m.getProperty(a, c.node, c.name), c)
	}
	for _, start := range []string{"get", "is", "set"} {
		rest, ok := strings.CutPrefix(c.name, start)
		if !ok || rest == "" {
			continue
		}
		for _, name := range []string{strings.ToLower(rest[:1]) + rest[1:], rest} {
			if _, field := m.fieldOf(class, name); field != nil && start == "set" {
				m.setProperty(a, c.node, name, c.arg(0))
				return nothing
			} else if field != nil {
				return m.getProperty(a, c.node, name)
			}
		}
	}
	if class.script {
		return m.callBuiltIn(c)
	}
	m.read(value{a}, inspected)
	m.readEach(c.args, exposedIf(class.foreigns))
	return m.join(m.callData(c), m.reached(value{a}))
}

// releaseMethods runs the methods of an object that other code has got hold of.
func (m *machine) releaseMethods(a atom) {
	for _, owner := range m.lineage(a.ref.class) {
		for _, code := range owner.members {
			if code.Kind == syntax.Function && code.Text != owner.name && !code.Has(syntax.Static) {
				m.callBack(code, func() value {
					return m.callAny([]method{{owner, code}}, value{a}, call{node: code, wanted: true, unknown: true})
				})
			}
		}
	}
}

// holder returns the thing in which a field lies.
func (m *machine) holder(a atom, name string) (*thing, *syntax.Node) {
	owner, field := m.fieldOf(a.ref.class, name)
	if field != nil && field.Has(syntax.Static) {
		return m.staticOf(owner)[0].ref, field
	}
	return a.ref, field
}

// direct reports whether an access goes to the field, and not through a getter or setter.
func (m *machine) direct(a atom, n, field *syntax.Node) bool {
	inside := n.Kind == syntax.Name || n.Kind == syntax.Field && n.Kids[0].Kind == syntax.Name && n.Kids[0].Text == "this"
	return n.Has(syntax.Direct) || field != nil && inside && m.frame.class.fields[field.Text] == field && m.frame.home.self.has(a.kind)
}

func (m *machine) getProperty(a atom, n *syntax.Node, name string) value {
	class := a.ref.class
	t, field := m.holder(a, name)
	getters := append(m.methods(class, accessorName("get", name), 0), m.methods(class, accessorName("is", name), 0)...)
	switch {
	case getters != nil && !m.direct(a, n, field):
		return m.callAny(getters, m.valueFrom(a), call{node: n, wanted: true})
	case field != nil:
		return m.at(t, name)
	case name == "class":
		return m.valueFrom(a)
	case class.file.classes[name] != nil:
		return m.staticOf(class.file.classes[name])
	case class.script && !strings.Contains(name, gap) && name != "binding" && name != "properties":
		return m.loadBinding(name)
	}
	m.read(value{a}, inspected)
	return m.join(anyData, m.reached(value{a}))
}

func (m *machine) setProperty(a atom, n *syntax.Node, name string, v value) {
	t, field := m.holder(a, name)
	setters := m.methods(a.ref.class, accessorName("set", name), 1)
	switch {
	case setters != nil && !m.direct(a, n, field):
		m.callAny(setters, m.valueFrom(a), call{node: n, args: []value{v}})
	case field != nil:
		m.put(t, name, m.convert(field.Type, v))
	case a.ref.class.script && !strings.Contains(name, gap):
		m.storeBinding(name, v)
	default:
		m.read(value{a}, inspected)
		m.read(v, inspected)
	}
}
