package script

import (
	"strings"

	"github.com/reco/reco/importers/internal/script/syntax"
	"github.com/reco/reco/ipcg"
)

// field reads a property of whatever the receiver may be.
func (m *machine) field(receiver value, n *syntax.Node, names value) value {
	spellings := m.spellings(names)
	if len(spellings) == 0 {
		return nothing
	}
	if !n.Has(syntax.Safe) {
		m.markAll(receiver, used)
	}
	m.descend()
	defer func() { m.nesting-- }()
	return m.either(receiver, func(a atom) value {
		var out value
		for _, name := range spellings {
			out = m.join(out, m.fieldOn(a, n, name))
		}
		return out
	})
}

// checkName refuses the properties that lead to reflection. Maps and nodes take them as keys.
func (m *machine) checkName(a atom, name string) {
	isData := a.isNode() || a.kind == view || a.kind == object && a.ref.isMap
	if reflective[name] && (!isData || name == "metaClass" || m.frame.class.file.language == syntax.JavaScript) {
		m.refuse("%s changes what names mean", name)
	}
}

func (m *machine) fieldOn(a atom, n *syntax.Node, name string) value {
	m.checkName(a, name)
	getter := func() call { return call{node: n, name: accessorName("get", name), wanted: true} }
	switch a.kind {
	case message, exchange, engine:
		return m.messageField(a, getter(), name)
	case view:
		return m.get(a, a.of, []string{name})
	case held:
		m.lookInto(a)
		return m.valueFrom(a)
	case slurped, parsed:
		return m.xmlChild(a, name)
	case decoded:
		return m.jsonChild(a, name)
	case object, static:
		if a.ref.class != nil {
			return m.getProperty(a, n, strings.TrimPrefix(name, "@"))
		}
		return m.collectionField(a, n, name)
	case prefix:
		if len(a.text) > maxText {
			return anyData
		}
		if capitalised(name) {
			class, _ := m.resolveClass(a.text + "." + name)
			return m.valueFrom(class)
		}
		return m.valueFrom(atom{kind: prefix, text: a.text + "." + name})
	case foreign:
		if name == "class" {
			return m.valueFrom(a)
		}
		if capitalised(name) && len(a.text) < maxText { // a constant or a nested class
			return m.valueFrom(atom{kind: foreign, text: a.text + "." + name})
		}
	}
	if name == ".." {
		return m.callOn(a, call{node: n, name: "parent", wanted: true})
	}
	if name == "length" && a.kind != body {
		return anyNumber
	}
	return m.callOn(a, getter())
}

func (m *machine) index(receiver value, n *syntax.Node, key value) value {
	m.markAll(receiver, used)
	positional := key.keep(func(a atom) bool { return a.kind == number || a.kind == object && !a.ref.isMap })
	names := key.keep(func(a atom) bool { return a.kind != number && a.kind != trace && (a.kind != object || a.ref.isMap) })
	return m.either(receiver, func(a atom) value {
		switch {
		case a.kind == object && a.ref.class == nil && !a.ref.isMap:
			return m.listIndex(a, n, key)
		case a.isNode():
			out := m.field(value{a}, n, names)
			if len(names) == 0 {
				out = nil
			}
			if m.read(positional, compared); len(positional) > 0 {
				out = m.join(out, m.nodeAt(a, positional.has(object)))
			}
			return out
		case (a.kind == object || a.kind == static) && a.ref.class != nil && m.methods(a.ref.class, "getAt", 1) != nil:
			return m.callMethod(a, call{node: n, name: "getAt", args: []value{key}, wanted: true})
		case a.kind == text || a.kind == plain || a.kind == body || a.kind == foreign:
			return m.callOn(a, call{node: n, name: "getAt", args: []value{key}, wanted: true})
		}
		return m.field(value{a}, n, key)
	})
}

// setField sets a property, or what lies at an index.
func (m *machine) setField(receiver value, n *syntax.Node, key, v value) {
	names := m.spellings(key)
	m.either(receiver, func(a atom) value {
		for _, name := range names {
			m.checkName(a, name)
		}
		switch a.kind {
		case message, exchange, engine:
			m.named(key, func(name string) value {
				return m.setMessageField(a, call{node: n, name: accessorName("set", name), args: []value{v}}, name)
			})
		case view:
			m.set(byKey(a, key), a.of, names, v)
		case object, static:
			m.setThingField(a, n, names, v)
		case held:
			m.change(a, true)
			m.read(v, stored)
		case slurped, parsed, decoded:
			m.readNode(a, true)
			m.read(v, stored)
		case foreign:
			m.callLibrary(a, call{node: n, name: "set", args: []value{v}})
		case body:
			m.reads.add(ipcg.All(ipcg.Payload).Perhaps())
			m.read(v, stored)
		default:
			m.read(v, inspected)
		}
		return nothing
	})
}

func (m *machine) setThingField(a atom, n *syntax.Node, names []string, v value) {
	switch t := a.ref; {
	case t.class != nil && n.Kind == syntax.Index && m.methods(t.class, "putAt", 2) != nil:
		m.callMethod(a, call{node: n, name: "putAt", args: []value{anyData, v}})
	case t.class != nil:
		for _, name := range names {
			m.maybe(func() { m.setProperty(a, n, strings.TrimPrefix(name, "@"), v) })
		}
	case t.isMap && !a.has(single):
		m.putAll(t, names, v)
	default:
		m.put(t, gap, v)
	}
}
