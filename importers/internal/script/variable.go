package script

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/reco/reco/importers/internal/script/syntax"
	"github.com/reco/reco/ipcg"
)

func (m *machine) declare(n *syntax.Node, v value) value {
	at := place{frame: m.frame, node: n}
	c := m.cells[at]
	if c == nil {
		c = m.cellRoom.one(cell{name: n.Text, typ: n.Type, lasting: m.initialising})
		m.cells[at] = c
	}
	m.link(c)
	c.home, c.depth, c.change = m.frame.home, m.regions, 0
	m.assign(c, m.convert(n.Type, v))
	return c.now
}

func (m *machine) valueOf(c *cell) value {
	if c.home == m.frame.home && !c.shared {
		return c.now
	}
	c.peeked = true // a closure may run long after it was made
	return c.ever
}

func (m *machine) load(n *syntax.Node) value {
	if c := m.local(n.Text); c != nil {
		return m.valueOf(c)
	}
	switch n.Text {
	case "this", "super", "thisObject":
		return m.frame.self
	case "binding", "metaClass":
		m.refuse("%s gives access to any variable or method", n.Text)
	case "delegate", "owner":
		return m.join(m.join(anyData, m.frame.delegate), m.frame.self)
	}
	if code := m.scriptFunction(n.Text); code != nil {
		at := place{node: code}
		if m.things[at] == nil {
			m.things[at] = &thing{node: code, frame: m.frame}
		}
		return value{{kind: closure, ref: m.things[at]}}
	}
	class, sure := m.resolveClass(n.Text)
	var delegate value
	if m.frame.delegate != nil {
		delegate = m.delegateFor(accessorName("get", n.Text))
	}
	v, found := m.member(n)
	switch {
	case delegate.only(message) || delegate.only(exchange):
		return m.field(delegate, n, literal(n.Text))
	case found:
	case sure:
		return m.valueFrom(class)
	case m.bindings[n.Text] != nil:
		v = m.loadBinding(n.Text)
	case delegate != nil:
	case capitalised(n.Text):
		return m.valueFrom(class)
	default:
		v = m.loadBinding(n.Text)
	}
	if delegate != nil {
		v = m.join(v, m.field(delegate, n, literal(n.Text)))
	}
	return v
}

// scriptFunction returns the function that a name stands for in JavaScript, or nil.
func (m *machine) scriptFunction(name string) *syntax.Node {
	if all := m.frame.class.methods[name]; all != nil && m.frame.class.file.language == syntax.JavaScript {
		return all[len(all)-1]
	}
	return nil
}

// delegateFor returns the objects of the enclosing `with` blocks that may have a method.
func (m *machine) delegateFor(method string) value {
	return m.frame.delegate.keep(func(a atom) bool {
		return a.kind != message && a.kind != exchange || accessors[method] != accessor{}
	})
}

// member returns a field of the enclosing class, a static import or something that the engine supplies.
func (m *machine) member(n *syntax.Node) (value, bool) {
	if owner := m.ownerOf(n.Text); owner != nil {
		return m.field(owner, n, literal(n.Text)), true
	}
	if owner, name := m.staticImport(n.Text); owner != nil {
		return m.field(owner, n, literal(name)), true
	}
	v, found := m.given[n.Text]
	if v.has(body) {
		m.reads.add(document)
	} else if v.has(held) {
		m.reads.add(element(v[0].of, v[0].text))
	}
	if c := m.bindings[n.Text]; found && c != nil {
		v = m.join(v, m.loadBinding(n.Text))
	}
	return v, found
}

// ownerOf returns the object or class in which a bare name is a property, or nil.
func (m *machine) ownerOf(name string) value {
	for c := m.frame.class; c != nil; c = c.outer {
		if _, field := m.fieldOf(c, name); field != nil || m.methods(c, accessorName("get", name), 0) != nil {
			if c == m.frame.class {
				return m.frame.self
			}
			return m.staticOf(c)
		}
	}
	return nil
}

func (m *machine) bindingOf(name string) *cell {
	if m.bindingUses++; m.bindings[name] == nil {
		m.bindings[name] = &cell{name: name}
	}
	return m.bindings[name]
}

// loadBinding reads an undeclared variable. Until it is set, it has what the last message left in it.
func (m *machine) loadBinding(name string) value {
	c := m.bindingOf(name)
	isSet := m.isSet(ipcg.Named(binding, name))
	if isSet && !m.recursed && !c.shared {
		return c.now
	}
	c.peeked, c.stale = true, c.stale || !isSet
	switch {
	case c.stale && c.written:
		m.keepsState()
		m.read(c.ever.keep(func(a atom) bool { return a.isNode() || a.kind == body }), stored)
		return m.join(c.ever, anyData)
	case len(c.ever) > 0:
		return c.ever
	case name == "message": // in case the engine supplies it
		return value{{kind: message, flags: indirect}}
	}
	return m.valueFrom(atom{kind: prefix, text: name})
}

func (m *machine) assignment(n *syntax.Node) value {
	target := n.Kids[0]
	var v value
	switch n.Text {
	case "":
		v = m.eval(n.Kids[1])
	case "delete":
		v = nothing
	case "?":
		v = m.lazy("?:", m.eval(target), n.Kids[1])
	default:
		v = m.operate(n, m.eval(target), m.eval(n.Kids[1]))
	}
	m.line = n.Line
	m.store(target, v)
	return v
}

func (m *machine) store(target *syntax.Node, v value) {
	switch target.Kind {
	case syntax.Name:
		m.storeName(target, v)
	case syntax.Field, syntax.Index:
		receiver := m.receiver(target)
		if target.Has(syntax.Spreading) {
			m.maybe(func() { m.setField(m.members(receiver), target, m.memberName(target), v) })
			return
		}
		m.unless(target, receiver, func() value {
			m.setField(receiver, target, m.memberName(target), v)
			return nothing
		})
	case syntax.List:
		for _, part := range target.Kids {
			m.store(part, m.join(m.members(v), nothing))
		}
	default:
		m.read(m.eval(target), exposed)
		m.read(v, exposed)
	}
}

func (m *machine) storeName(n *syntax.Node, v value) {
	if c := m.local(n.Text); c != nil {
		if c.home != m.frame.home && !c.shared {
			c.shared = true
			m.grown++
		}
		if c.lasting && !m.initialising {
			m.keepsState()
			m.read(v, stored)
			v = m.join(v, anyData)
		}
		m.assign(c, m.convert(c.typ, v))
		return
	}
	if reflective[n.Text] || m.scriptFunction(n.Text) != nil {
		m.refuse("%s changes what names mean", n.Text)
	}
	delegate := m.delegateFor(accessorName("set", n.Text))
	if delegate != nil {
		m.setField(delegate, n, literal(n.Text), v)
	}
	switch owner := m.ownerOf(n.Text); {
	case delegate.only(message):
	case owner != nil:
		m.setField(owner, n, literal(n.Text), v)
	case delegate != nil:
		m.maybe(func() { m.storeBinding(n.Text, v) })
	default:
		m.storeBinding(n.Text, v)
	}
}

func (m *machine) storeBinding(name string, v value) {
	c := m.bindingOf(name)
	if !m.initialising && !c.written {
		c.written = true
		if c.stale {
			m.keepsState()
			m.grown++
		}
	}
	if m.escaping > 0 {
		c.shared = true
		m.read(v, inspected) // the name may be a property of a builder
	}
	m.assign(c, v)
	m.establish(ipcg.Named(binding, name))
}

// accessorName returns the name of the getter or setter of a property.
func accessorName(verb, name string) string {
	const capitals = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	if name == "" {
		return verb
	}
	if i := name[0] - 'a'; int(i) < len(capitals) {
		return verb + capitals[i:i+1] + name[1:]
	}
	return verb + strings.ToUpper(name[:1]) + name[1:]
}

func capitalised(name string) bool {
	r, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(r)
}
